{{- range $name, $instance := .Values.instances }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "traugw.metadata" (list $ (printf "%s-config" $name) dict) | nindent 2 }}
data:
  traugw.yaml: |
    {{- include "traugw.config" (list $ $instance) | nindent 4 }}
{{- end }}
