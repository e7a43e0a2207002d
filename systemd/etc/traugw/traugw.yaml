# The gateway's configuration. /usr/share/traugw/docs/configuration.md has every key.
# "traugw check" validates it. "systemctl restart traugw" applies any change, and "systemctl reload traugw" most.
# "traugw import /etc/osmocom/osmo-bsc.cfg" prints one for the sites that osmo-bsc already has.

http:
  listen: 127.0.0.1:9460
  hosts: [localhost, 127.0.0.1]    # the names that requests may use; add the one that Prometheus scrapes

tunnels: []

# For one OCTOI site under an osmo-bsc on this host, put this in place of the line above, with your own addresses:
#
# mgcp: {listen: 127.0.0.1:2427}         # osmo-mgw's default too; move one of them
# signalling: {listen: 127.0.0.1:2429}   # for traugw-bsc-link.service
# rtp: {address: 192.0.2.10}             # where the core network's MGW reaches this host
# tunnels:
#   - line: 0                            # osmo-bsc's e1_line
#     type: octoi
#     account: site-7
#     allow: [198.51.100.7]              # the site
#     listen: 192.0.2.10:10013
#     lapd: [1]                          # OML and RSL
#     timeslots: [2-15]                  # traffic channels
