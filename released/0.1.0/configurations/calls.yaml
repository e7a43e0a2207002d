tunnels:
  - {line: 1, type: cesopsn, timeslots: [1-12], listen: "127.0.0.1:4000", peer: "127.0.0.1:4002"}
calls:
  - {endpoint: ds/e1-1/s-1/su16-0, listen: "127.0.0.1:5000", mgw: "127.0.0.1:6000", codec: fr, payload: tw-ts-001, idle-frames: true}
  - {endpoint: ds/e1-1/s-2/su16-0, listen: "127.0.0.1:5002", mgw: "127.0.0.1:6002", codec: efr, payload: iuup, payload-type: 96}
  - {endpoint: ds/e1-1/s-3/su8-1, listen: "127.0.0.1:5004", mgw: "127.0.0.1:6004", codec: hr, payload: tw-ts-002}
  - {endpoint: ds/e1-1/s-4/su16-0, listen: "127.0.0.1:5006", mgw: "127.0.0.1:6006", codec: amr, payload: octet-aligned,
     amr-mode-set: [0, 2], amr-max-mode: 2, amr-bad-frames: true, amr-homing-frames: true}
  - {endpoint: ds/e1-1/s-5/su16-0, listen: "127.0.0.1:5008", mgw: "127.0.0.1:6008", codec: amr, payload: tw-ts-006}
  - {endpoint: ds/e1-1/s-6/su16-0, listen: "127.0.0.1:5010", mgw: "127.0.0.1:6010", codec: data4800, payload: tw-ts-007}
  - {endpoint: ds/e1-1/s-7/su16-0, listen: "127.0.0.1:5012", mgw: "127.0.0.1:6012", codec: data4800-hr}
  - {endpoint: ds/e1-1/s-8/su16-0, listen: "127.0.0.1:5014", mgw: "127.0.0.1:6014", codec: data14400}
  - {endpoint: [ds/e1-1/s-9/su16-0, ds/e1-1/s-9/su16-2], listen: "127.0.0.1:5016", mgw: "127.0.0.1:6016", codec: data9600,
     payload: standard}
