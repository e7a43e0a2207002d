# A gateway whose address and calls move between two nodes. helm/osmo-bsc.yaml is its BSC.
standby:
  enabled: true
  replication: {secret: {name: traugw-replication}}
mgcp: {allow: [192.0.2.2]}
signalling: {enabled: true, allow: [192.0.2.2]}
instances:
  north:
    address: 192.0.2.100
    pair:
      nodes: {worker-1: 192.0.2.10, worker-2: 192.0.2.11}
      interface: eth0
      routerId: 94
    tunnels:
      - {line: 0, type: octoi, account: site-1, timeslots: [2-15], lapd: [1], port: 10013}
