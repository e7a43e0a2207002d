# A fixed call without a BSC, on an IPv6 address that the CNI gives the pod.
network: pod
mgcp: {enabled: false}
speech: {amr-mode-set: [0, 2, 4, 7]}
updateStrategy: OnDelete
disruptionBudget: {enabled: false}
instances:
  lab:
    address: "2001:db8::10"
    podAnnotations: {cni.projectcalico.org/ipAddrs: '["2001:db8::10"]'}
    tunnels:
      - {line: 1, type: clearmode, timeslots: [2], port: 4000, peer: "[2001:db8::20]:4000"}
    calls:
      - {endpoint: ds/e1-1/s-2/su16-0, codec: amr, port: 5000, mgw: "[2001:db8::30]:5002"}
