{{- /* With no standby, a StatefulSet of one for each instance: two pods never own a line at once. */ -}}
{{- if not (include "traugw.standby" .) }}
{{- range $name, $instance := .Values.instances }}
{{- $values := $.Values }}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "traugw.metadata" (list $ $name dict) | nindent 2 }}
spec:
  replicas: 1
  serviceName: {{ include "traugw.name" $ }}
  {{- /* Otherwise a pod that never gets ready would hold up the upgrade that repairs it. */}}
  podManagementPolicy: Parallel
  updateStrategy:
    type: {{ $values.updateStrategy }}
  selector:
    matchLabels:
      {{- include "traugw.instanceSelector" (list $ $name) | nindent 6 }}
  template:
    metadata:
      {{- /* Without the chart's version, which would restart the pod for nothing. */}}
      labels:
        {{- include "traugw.instanceSelector" (list $ $name) | nindent 8 }}
      {{- $annotations := merge dict ($instance.podAnnotations | default dict) $values.podAnnotations }}
      {{- if not (include "traugw.reloads" $) }}
      {{- $_ := set $annotations "checksum/config" (include "traugw.config" (list $ $name $instance) | sha256sum) }}
      {{- end }}
      annotations:
        {{- toYaml $annotations | nindent 8 }}
    spec:
      {{- include "traugw.pod" (list $ $instance.node) | nindent 6 }}
      {{- include "traugw.placement" $ | nindent 6 }}
      {{- /* The gateway ends its calls at the deadline itself, and then needs a moment to write their records. */}}
      terminationGracePeriodSeconds: {{ add $values.drainSeconds 15 }}
      containers:
        - name: traugw
          {{- include "traugw.container" (list $ $instance) | nindent 10 }}
            {{- if ($values.history).volume }}
            - {name: history, mountPath: /var/log/traugw}
            {{- end }}
          args: [run, /etc/traugw/traugw.yaml]
          ports:
            - {name: http, containerPort: {{ int $values.http.port }}, protocol: TCP}
            {{- if $values.mgcp.enabled }}
            - {name: mgcp, containerPort: {{ int $values.mgcp.port }}, protocol: UDP}
            {{- end }}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 1
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
            {{- /* A gateway that is stuck cannot drain, so it is not waited for. */}}
            terminationGracePeriodSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
          resources:
            {{- toYaml $values.resources | nindent 12 }}
      volumes:
        {{- include "traugw.volumes" (list $ $instance (include "traugw.configName" (list $ $name))) | nindent 8 }}
        {{- with ($values.history).volume }}
        - {{ merge (dict "name" "history") . | toJson }}
        {{- end }}
        - name: state
          emptyDir: {}
{{- end }}
{{- end }}
