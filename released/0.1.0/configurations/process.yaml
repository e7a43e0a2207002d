http: {listen: "127.0.0.1:9460", token: secret}
mgcp: {listen: "127.0.0.1:2427", allow: [127.0.0.0/8, "::1"], evict: false}
threads: 2
io-uring: false
drain-s: 60
state: {directory: state}
log: {format: text, level: debug}
rtp:
  address: 127.0.0.1
  advertise: 127.0.0.2
  ports: 16000-19999
  max-calls: 100
  timeout-s: 0
  dscp: 46
  rtcp: false
  iuup-initiator: false
  jitter-buffer: {min-ms: 20, max-ms: 200, data-ms: 100}
transcoding: {threads: 1, max-calls: 10}
speech: {amr-mode-set: [0, 2, 4, 7], amr-max-mode: 4, amr-bad-frames: true, amr-homing-frames: true, idle-frames: true}
tunnels: []
---
log: {format: json, level: info}
tunnels: []
---
log: {level: warn}
tunnels: []
---
log: {level: error}
tunnels: []
