# From the project's root:
#   mvn -DskipTests package
#   docker build -f docker/Dockerfile -t traugw:0.2.0 .

ARG JDK_IMAGE=eclipse-temurin:25-jdk
ARG BASE_IMAGE=debian:trixie-slim

FROM ${JDK_IMAGE} AS assembly
# jcmd and JFR are for looking into a gateway in service; the program needs the rest.
RUN jlink --no-header-files --no-man-pages --output /opt/java \
        --add-modules java.logging,java.naming,java.xml,jdk.management,jdk.unsupported,jdk.jcmd,jdk.jfr
ADD gateway/target/traugw-0.2.0.tar.gz /unpacked/

FROM ${BASE_IMAGE}
# The speech codecs for G.711 transcoding. Leave it empty for a base image without apt.
ARG CODEC_PACKAGES="libopencore-amrnb0 libgsm1"
RUN if [ -n "$CODEC_PACKAGES" ]; then \
        apt-get update \
        && apt-get install -y --no-install-recommends $CODEC_PACKAGES \
        && rm -rf /var/lib/apt/lists/*; \
    fi
COPY --from=assembly /opt/java /opt/java
COPY --from=assembly /unpacked/*/lib /opt/traugw/lib
COPY --from=assembly /unpacked/*/bin /opt/traugw/bin
COPY --from=assembly /unpacked/*/THIRD-PARTY.txt /unpacked/*/sbom.cdx.json /opt/traugw/

LABEL org.opencontainers.image.title="traugw" \
      org.opencontainers.image.description="An Abis-over-IP TRAU gateway"
ENV JAVA_HOME=/opt/java \
    PATH=/opt/traugw/bin:/opt/java/bin:/usr/bin:/bin
# By number, so that Kubernetes can tell that it is not root.
USER 10001:10001
EXPOSE 9460/tcp 2427/udp

# Native libraries are unpacked to /tmp, so under a read-only root it must be a mount that allows execution.
# The launcher holds the JVM's options and execs it, so signals reach the gateway.
ENTRYPOINT ["/opt/traugw/bin/traugw"]
CMD ["run", "/etc/traugw/traugw.yaml"]
