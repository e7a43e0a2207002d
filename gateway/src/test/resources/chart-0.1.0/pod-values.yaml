# A gateway on the pod network, behind a load balancer and a network policy.
network: pod
mgcp: {allow: [192.0.2.0/28]}
http: {tokenSecret: {name: traugw-api}}
rtp: {firstPort: 16000, lastPort: 16199, options: {max-calls: 90, jitter-buffer: {min-ms: 40}}}
image: {tag: "1", pullSecrets: [pull]}
priorityClassName: media
tolerations: [{key: media, operator: Exists}]
networkPolicy:
  enabled: true
  udpPeers: [{ipBlock: {cidr: 192.0.2.0/24}}]
  httpPeers: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}}]
instances:
  north:
    address: 192.0.2.20
    service: {type: LoadBalancer}
    tunnels:
      - {line: 1, type: octoi, account: site-1, timeslots: [2-15], port: 10013}
      - {line: 2, type: octoi, account: site-2, timeslots: [2-8], port: 10013}
