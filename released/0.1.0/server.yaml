# This gateway has every part that brings metrics. HTTP is at PORT+0 and MGCP at PORT+1.
http: {listen: "127.0.0.1:PORT+0"}
mgcp: {listen: "127.0.0.1:PORT+1"}
threads: 1
state: {directory: "FOLDER"}
rtp: {ports: PORT+8-PORT+15}
tunnels:
  - {line: 1, type: clearmode, timeslots: [2], listen: "127.0.0.1:PORT+2", peer: "127.0.0.1:PORT+3"}
  - {line: 2, type: octoi, account: site-2, timeslots: [2], listen: "127.0.0.1:PORT+4"}
