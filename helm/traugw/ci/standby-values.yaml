# A gateway with a standby on its node.
standby: {enabled: true}
mgcp: {allow: [192.0.2.2]}
instances:
  north:
    address: 192.0.2.10
    node: worker-1
    tunnels:
      - {line: 1, type: octoi, account: site-1, timeslots: [2-15], port: 10013}
