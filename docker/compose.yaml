# A gateway under simulated calls, watched by Prometheus and Grafana. From the project's root:
#   mvn -DskipTests package
#   docker compose -f docker/compose.yaml up --build
name: traugw

x-traugw: &traugw
  image: traugw:compose
  pull_policy: never
  read_only: true
  tmpfs: ["/tmp:exec,mode=1777"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["./compose/traugw.yaml:/etc/traugw/traugw.yaml:ro"]

services:
  gateway:
    <<: *traugw
    build: {context: .., dockerfile: docker/Dockerfile}
    ports: ["127.0.0.1:9460:9460"]
    stop_grace_period: 30s # longer than drain-s
    healthcheck:
      test: [CMD, traugw, status, "127.0.0.1:9460"]
      interval: 10s

  simulators:
    <<: *traugw
    command: [load, /etc/traugw/traugw.yaml, --calls, "24", --codec, "amr,efr,amr,fr", --seconds, "3600"]
    # They share the gateway's loopback, so one configuration serves both.
    network_mode: service:gateway
    restart: unless-stopped
    depends_on:
      gateway: {condition: service_healthy}

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./compose/prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ../metrics/alerts.yaml:/etc/prometheus/alerts.yaml:ro

  grafana:
    image: grafana/grafana:12.1.0
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/traugw.json
    volumes:
      - ./compose/grafana-datasource.yaml:/etc/grafana/provisioning/datasources/traugw.yaml:ro
      - ./compose/grafana-dashboards.yaml:/etc/grafana/provisioning/dashboards/traugw.yaml:ro
      - ../metrics/dashboard.json:/etc/grafana/dashboards/traugw.json:ro
