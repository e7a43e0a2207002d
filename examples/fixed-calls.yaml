# One timeslot over RTP, and two calls that stand without a controller.
http:
  hosts: [localhost, 127.0.0.1]  # the names that requests may use; add the one that Prometheus scrapes
tunnels:
  - {line: 1, type: clearmode, timeslots: [2], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002}
calls:
  - endpoint: ds/e1-1/s-2/su16-2  # no codec: follows the BTS's frame type
    listen: 127.0.0.1:5000
    mgw: 127.0.0.1:6000
  - endpoint: ds/e1-1/s-2/su16-4
    codec: amr
    payload: octet-aligned
    amr-mode-set: [0, 2, 4, 7]
    listen: 127.0.0.1:5002
    mgw: 127.0.0.1:6002
