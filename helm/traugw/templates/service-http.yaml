{{- /* Gives each pod a name, and Prometheus its targets, also while they drain. */ -}}
apiVersion: v1
kind: Service
metadata:
  {{- include "traugw.metadata" (list . "" (dict "app.kubernetes.io/component" "http")) | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "traugw.selector" . | nindent 4 }}
  ports:
    - {name: http, port: {{ int .Values.http.port }}, targetPort: {{ include "traugw.standby" . | empty | ternary "http" (int .Values.http.port) }}}
