apiVersion: 1
providers:
  - name: traugw
    type: file
    options: {path: /etc/grafana/dashboards}
