{{- if .Values.dashboard.enabled -}}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "traugw.metadata" (list . "dashboard" .Values.dashboard.labels) | nindent 2 }}
data:
  traugw.json: |
    {{- .Files.Get "files/dashboard.json" | nindent 4 }}
{{- end }}
