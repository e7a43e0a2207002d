# Read by the gateway, and by the simulators that play its peers.
http: {listen: "0.0.0.0:9460"}
mgcp: {listen: "127.0.0.1:2427"}
drain-s: 20
tunnels:
  - {line: 1, type: octoi, account: site-1, timeslots: [2-4], listen: "127.0.0.1:10013"}
  - {line: 2, type: cesopsn, timeslots: [2-5], listen: "127.0.0.1:4010", peer: "127.0.0.1:4012"}
