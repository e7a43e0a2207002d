{{- if .Values.disruptionBudget.enabled -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "traugw.metadata" (list . "" dict) | nindent 2 }}
spec:
  maxUnavailable: {{ int .Values.disruptionBudget.maxUnavailable }}
  selector:
    matchLabels:
      {{- include "traugw.selector" . | nindent 6 }}
{{- end }}
