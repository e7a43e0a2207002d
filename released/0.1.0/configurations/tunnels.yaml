tunnels:
  - line: 1
    type: clearmode
    timeslots: [2]
    listen: 127.0.0.1:4000
    peer: 127.0.0.1:4002
    payload-type: 120
    packet-frames: 160
    dscp: 46
    reorder-ms: 50
    round-trip-ms: 200
    time-alignment: false
  - {line: 1, type: trau-rtp, timeslots: [3], subslot: su16-0, listen: "127.0.0.1:4004", peer: "127.0.0.1:4006"}
  - line: 2
    type: cesopsn
    timeslots: [1-4, 17]
    rtp-header: true
    listen: 127.0.0.1:4010
    peer: 127.0.0.1:4012
    bsc:
      type: cesopsn
      timeslots: [1, 17]
      listen: 127.0.0.1:4014
      peer: 127.0.0.1:4016
      rtp-header: true
      payload-type: 100
      packet-frames: 8
      dscp: 46
      reorder-ms: 50
  - line: 3
    type: octoi
    account: site-3
    allow: [127.0.0.0/8]
    timeslots: [2-15]
    listen: 127.0.0.1:10013
    bsc: {type: octoi, account: site-3, allow: [127.0.0.1], listen: "127.0.0.1:10015"}
  - line: 4
    type: octoi
    account: site-4
    timeslots: [2]
    listen: 127.0.0.1:10017
    peer: 127.0.0.1:10018
    bsc: {type: clearmode, timeslots: [1], listen: "127.0.0.1:4020", peer: "127.0.0.1:4022"}
