# One E1 site under osmo-bsc, as "traugw lab" runs it. Beside osmo-bsc runs:
#   traugw bsc-link --gateway 127.0.0.1:2429 --http 127.0.0.1:9461 0=abis.sock
http:
  listen: 127.0.0.1:9460
  hosts: [localhost, 127.0.0.1]
mgcp:
  listen: 127.0.0.1:2427
signalling:
  listen: 127.0.0.1:2429
rtp:
  address: 127.0.0.1
  ports: 16000-16099
  # Generous and nearly fixed, so that a busy machine costs no frame. Leave it out in service: it adds that much delay.
  jitter-buffer: {min-ms: 460, max-ms: 500}
tunnels:
  - line: 0                  # osmo-bsc's e1_line
    type: octoi
    account: lab
    listen: 127.0.0.1:10013
    lapd: [1]                # OML and RSL
    timeslots: [2, 3]        # traffic channels
