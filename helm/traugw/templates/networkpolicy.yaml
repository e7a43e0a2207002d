{{- with .Values.networkPolicy }}{{ if .enabled }}
{{- $policy := . }}
{{- range $name, $instance := $.Values.instances }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "traugw.metadata" (list $ $name dict) | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "traugw.instanceSelector" (list $ $name) | nindent 6 }}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        {{- toYaml $policy.udpPeers | nindent 8 }}
      ports:
        {{- range include "traugw.udpPorts" (list $ $instance) | fromJsonArray }}
        - {protocol: UDP, port: {{ int . }}}
        {{- end }}
        - {protocol: UDP, port: {{ int $.Values.rtp.firstPort }}, endPort: {{ int $.Values.rtp.lastPort }}}
    {{- /* A rule with no peers would admit everybody. */}}
    {{- with $policy.httpPeers }}
    - from:
        {{- toYaml . | nindent 8 }}
      ports:
        - {protocol: TCP, port: {{ int $.Values.http.port }}}
    {{- end }}
  egress:
    - to:
        {{- toYaml $policy.udpPeers | nindent 8 }}
      ports:
        - {protocol: UDP}
    {{- /* Peers may be given by name. */}}
    - ports:
        - {protocol: UDP, port: 53}
        - {protocol: TCP, port: 53}
{{- end }}
{{- end }}{{ end }}
