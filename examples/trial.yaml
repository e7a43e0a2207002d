# Two lines on loopback, to try the gateway with. "traugw load" plays their sites, the BSC and the MGW.
http:
  hosts: [localhost, 127.0.0.1]
mgcp:
  listen: 127.0.0.1:2427
drain-s: 0
tunnels:
  - &site {line: 1, name: Harbour, type: octoi, account: harbour, timeslots: [2-5], listen: 127.0.0.1:10013}
  - {<<: *site, line: 2, name: Hill, account: hill}
