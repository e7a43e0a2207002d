# The gateways, by name. Each owns its lines; at least one is required.
instances: {}
#  north:
#    address: 192.0.2.10   # what the sites, the BSC and the MGW send to
#    node: worker-1        # its kubernetes.io/hostname; required on the host's network, unless there is a pair
#    pair:                 # in place of `node`, with `standby`: two nodes, between which keepalived moves `address`
#      nodes: {worker-1: 192.0.2.10, worker-2: 192.0.2.11}   # each with its own address
#      interface: eth0     # on both, that of the LAN that carries the media
#      routerId: 94        # 1 to 255; no other VRRP router on that LAN may have it
#    tunnels:              # as in the gateway's configuration, with `port` in place of `listen`
#      - {line: 1, type: octoi, account: site-7, timeslots: [2-15], port: 10013}
#    calls: []             # fixed calls, likewise
#    podAnnotations: {}    # such as those with which the CNI gives the pod its address
#    service:              # on the pod network: a Service at `address`, with every UDP port; turns on any-source-port
#      type: LoadBalancer  # or ClusterIP
#      annotations: {}

# host: bind `address` on the node. pod: bind every address of the pod, and advertise `address`.
network: host

# Two pods for each instance, of which one waits to take over the calls. Needs the host's network.
standby:
  enabled: false
  hostPath: /run/traugw    # on the nodes; the pods of an instance share a folder below it
  replication:             # between the nodes of a pair
    port: 9462
    secret:                # an existing Secret, of 16 characters or more; required for a pair
      name: ""
      key: secret
  keepalived:              # beside a pair; it restarts, one node at a time, only if these change
    image: traugw-keepalived:1
    resources:
      requests: {cpu: 100m, memory: 32Mi}
      limits: {memory: 64Mi}

image:
  repository: traugw
  tag: ""                  # empty: the chart's appVersion
  pullPolicy: IfNotPresent
  pullSecrets: []          # names

http:
  address: 0.0.0.0         # or ${POD_IP}, or [${POD_IP}] for IPv6
  port: 9460
  hosts: []                # the names that requests may use, such as localhost, beside the pod's address; empty for any
  tokenSecret:             # an existing Secret; without one, the API changes nothing
    name: ""
    key: token

mgcp:
  enabled: true
  port: 2427
  allow: []                # the BSC's addresses or ranges; required
  evict: true

signalling:                # for bsc-link, which carries the tunnels' `lapd` timeslots to osmo-bsc
  enabled: false
  port: 2429
  allow: []                # bsc-link's addresses or ranges; required if enabled

rtp:
  firstPort: 16000
  lastPort: 19999
  options: {}              # the configuration's other `rtp` keys, such as max-calls or multiplex

# The records of ended calls.
history:
  calls: null              # how many can be searched; null for the gateway's default
  volume: {}               # such as {persistentVolumeClaim: {claimName: records}}; each instance appends to NAME.jsonl on it

speech: {}                 # the configuration's `speech` keys
threads: 2                 # set here because, without a CPU limit, the JVM counts all of the node's processors
drainSeconds: 300
log: {format: json, level: info}
extraConfig: {}            # merged into each configuration, unchecked; the keys above win
javaOpts: ""               # added to the launcher's options

# OnDelete neither restarts nor reloads anything: you do, for each instance. Not with `standby`.
updateStrategy: RollingUpdate

# No CPU limit: being throttled for one period costs several frames of every call.
resources:
  requests: {cpu: "1", memory: 512Mi}
  limits: {memory: 512Mi}

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  seccompProfile: {type: RuntimeDefault}
securityContext:
  readOnlyRootFilesystem: true
  allowPrivilegeEscalation: false
  capabilities: {drop: [ALL]}

podAnnotations: {}
priorityClassName: ""
nodeSelector: {}
tolerations: []
affinity: {}

disruptionBudget:
  enabled: true
  maxUnavailable: 1        # of all instances, or with `standby` one pod of each; 0 forbids evictions

# Needs the pod network. The lists hold NetworkPolicy peers.
networkPolicy:
  enabled: false
  udpPeers: []             # the sites, the BSC and the MGW; required
  httpPeers: []            # Prometheus and the API's users

serviceMonitor: {enabled: false, labels: {}, interval: 15s}
prometheusRule: {enabled: false, labels: {}}
dashboard:
  enabled: false
  labels: {grafana_dashboard: "1"}
