{{- range $name, $instance := .Values.instances }}
{{- with .service }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "traugw.metadata" (list $ $name dict) | nindent 2 }}
  annotations:
    {{- .annotations | default dict | toYaml | nindent 4 }}
spec:
  type: {{ .type }}
  {{- if eq .type "LoadBalancer" }}
  loadBalancerIP: {{ quote $instance.address }}
  {{- /* The gateway knows its peers by their source addresses. */}}
  externalTrafficPolicy: Local
  allocateLoadBalancerNodePorts: false
  {{- else }}
  clusterIP: {{ quote $instance.address }}
  {{- end }}
  ipFamilies: [{{ contains ":" $instance.address | ternary "IPv6" "IPv4" }}]
  {{- /* A draining gateway is unready, but still carries its calls. */}}
  publishNotReadyAddresses: true
  selector:
    {{- include "traugw.instanceSelector" (list $ $name) | nindent 4 }}
  ports:
    {{- $rtp := untilStep (int $.Values.rtp.firstPort) (int (add1 $.Values.rtp.lastPort)) 1 }}
    {{- range concat (include "traugw.udpPorts" (list $ $instance) | fromJsonArray) $rtp }}
    - {name: udp-{{ int . }}, port: {{ int . }}, protocol: UDP}
    {{- end }}
{{- end }}
{{- end }}
