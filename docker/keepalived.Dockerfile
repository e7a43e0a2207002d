# keepalived for the chart's pairs of nodes. It has a tag of its own, so that a gateway's upgrade leaves it running:
#   docker build -f docker/keepalived.Dockerfile -t traugw-keepalived:1 docker

ARG BASE_IMAGE=debian:trixie-slim

FROM ${BASE_IMAGE}
# Leave it empty for a base image that has keepalived, bash, mv and rm.
ARG PACKAGES=keepalived
RUN if [ -n "$PACKAGES" ]; then \
        apt-get update \
        && apt-get install -y --no-install-recommends $PACKAGES \
        && rm -rf /var/lib/apt/lists/*; \
    fi

LABEL org.opencontainers.image.title="traugw-keepalived" \
      org.opencontainers.image.description="Moves a TRAU gateway's address between two nodes"
ENV PATH=/usr/sbin:/usr/bin:/bin
CMD ["keepalived", "--dont-fork", "--log-console"]
