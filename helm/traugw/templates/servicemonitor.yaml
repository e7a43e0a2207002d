{{- if .Values.serviceMonitor.enabled -}}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "traugw.metadata" (list . "" .Values.serviceMonitor.labels) | nindent 2 }}
spec:
  {{- /* The alerts look for job="traugw". */}}
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels:
      {{- include "traugw.selector" . | nindent 6 }}
      app.kubernetes.io/component: http
  endpoints:
    - port: http
      interval: {{ .Values.serviceMonitor.interval }}
      {{- /* The pod's name outlasts a restart; its IP address may not. */}}
      relabelings:
        - {action: replace, sourceLabels: [__meta_kubernetes_pod_name], targetLabel: instance}
{{- end }}
