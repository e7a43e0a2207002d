tunnels:
  - {line: 1, type: cesopsn, timeslots: [1-12], listen: "127.0.0.1:4000", peer: "127.0.0.1:4002"}
calls:
  - {endpoint: ds/e1-1/s-1/su16-0, listen: "127.0.0.1:5000", mgw: "127.0.0.1:6000", codec: fr, payload: pcma, telephone-event: 101}
  - {endpoint: ds/e1-1/s-2/su16-0, listen: "127.0.0.1:5002", mgw: "127.0.0.1:6002", codec: amr, payload: pcmu}
