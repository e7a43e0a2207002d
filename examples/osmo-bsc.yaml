# In place of osmo-mgw's E1 trunk. All on loopback; docs/osmo-bsc.md has the BSC's and the site's settings.
http:
  hosts: [localhost, 127.0.0.1]  # the names that requests may use; add the one that Prometheus scrapes
mgcp:
  listen: 127.0.0.1:2427
  allow: [127.0.0.1]         # osmo-bsc
signalling:
  listen: 127.0.0.1:2429
  allow: [127.0.0.1]         # bsc-link, beside osmo-bsc
rtp:
  address: 127.0.0.1
  ports: 16000-19999
tunnels:
  - line: 0
    type: octoi
    account: site-7
    allow: [127.0.0.1]       # the site's osmo-e1d
    listen: 127.0.0.1:10013
    lapd: [1]                # OML and RSL
    timeslots: [2-15]        # traffic channels
