# Two gateways on their nodes' networks, with all the monitoring, which needs the Prometheus Operator.
mgcp: {allow: [192.0.2.2]}
signalling: {enabled: true, allow: [192.0.2.2]}
http: {address: "${POD_IP}"}
drainSeconds: 600
serviceMonitor: {enabled: true, labels: {release: prometheus}}
prometheusRule: {enabled: true, labels: {release: prometheus}}
dashboard: {enabled: true}
instances:
  north:
    address: 192.0.2.10
    node: worker-1
    tunnels:
      - {line: 1, type: octoi, account: site-1, timeslots: [2-15], lapd: [1], port: 10013}
      - line: 2
        type: octoi
        account: site-2
        timeslots: [2-15]
        port: 10013
        bsc: {type: octoi, account: site-2, port: 10015, peer: "192.0.2.2:10014"}
  south:
    address: 192.0.2.11
    node: worker-2
    tunnels:
      - {line: 3, type: cesopsn, timeslots: [2, 3, 4], lapd: [1], port: 4010, peer: "198.51.100.7:4010"}
