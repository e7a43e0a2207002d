{{- with .Values.disruptionBudget }}{{ if .enabled }}
{{- $most := int .maxUnavailable }}
{{- if include "traugw.standby" $ }}
{{- /* A budget for each instance, so that one node's maintenance holds up no other's. */}}
{{- range $name, $_ := $.Values.instances }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "traugw.metadata" (list $ $name dict) | nindent 2 }}
spec:
  maxUnavailable: {{ min $most 1 }}
  selector:
    matchLabels:
      {{- include "traugw.instanceSelector" (list $ $name) | nindent 6 }}
{{- end }}
{{- else }}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "traugw.metadata" (list $ "" dict) | nindent 2 }}
spec:
  maxUnavailable: {{ $most }}
  selector:
    matchLabels:
      {{- include "traugw.selector" $ | nindent 6 }}
{{- end }}
{{- end }}{{ end }}
