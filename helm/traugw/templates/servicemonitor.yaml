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
      relabelings:
        {{- if include "traugw.standby" . }}
        {{- /* Only the active pod answers. With the same address and labels, an instance's pods are one lasting target. */}}
        - {action: replace, sourceLabels: [__meta_kubernetes_pod_annotation_traugw_http], regex: (.+), targetLabel: __address__}
        - {action: replace, sourceLabels: [__meta_kubernetes_pod_label_traugw_instance], replacement: {{ include "traugw.name" . }}-$1, targetLabel: instance}
        - {action: labeldrop, regex: pod|container}
        {{- else }}
        {{- /* The pod's name outlasts a restart; its IP address may not. */}}
        - {action: replace, sourceLabels: [__meta_kubernetes_pod_name], targetLabel: instance}
        {{- end }}
{{- end }}
