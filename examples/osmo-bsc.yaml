# In place of osmo-mgw's E1 trunk. All on loopback; docs/osmo-mgw.md has the BSC's and the site's settings.
mgcp:
  listen: 127.0.0.1:2427
  allow: [127.0.0.1]         # osmo-bsc
rtp:
  address: 127.0.0.1
  ports: 16000-19999
tunnels:
  - line: 0
    type: octoi
    account: site-7
    allow: [127.0.0.1]       # the site's osmo-e1d
    listen: 127.0.0.1:10013
    timeslots: [2-15]        # traffic channels
    bsc:                     # all other timeslots
      type: octoi
      account: site-7
      listen: 127.0.0.1:10015
      peer: 127.0.0.1:10014  # the osmo-e1d beside the BSC
