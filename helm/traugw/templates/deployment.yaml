{{- /* With standbys, two pods for each instance: both on its node, or one on each node of its pair. */ -}}
{{- if include "traugw.standby" . }}
{{- $values := .Values }}
{{- /* The pods of a node have one address, so an HTTP probe would reach the other pod. */}}
{{- $alive := `[ -n "$(find /tmp/status -mmin -0.05)" ]` }}
{{- range $name, $instance := .Values.instances }}
{{- $nodes := list $instance.node }}
{{- with $instance.pair }}{{ $nodes = keys .nodes | sortAlpha }}{{ end }}
{{- range $node := $nodes }}
{{- /* Each node's own pod is replaced beside it, so an upgrade needs no move of the address. */}}
{{- $suffix := $name }}
{{- $selector := include "traugw.instanceSelector" (list $ $name) | fromYaml }}
{{- if $instance.pair }}
{{- $suffix = printf "%s-%s" $name $node }}
{{- $_ := set $selector "traugw/node" $node }}
{{- end }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "traugw.metadata" (list $ $suffix dict) | nindent 2 }}
spec:
  replicas: {{ div 2 (len $nodes) }}
  {{- /* An old pod ends only when a new one is warm and waits, which a bad one never does. */}}
  strategy:
    type: RollingUpdate
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels:
      {{- toYaml $selector | nindent 6 }}
  template:
    metadata:
      labels:
        {{- toYaml $selector | nindent 8 }}
      {{- $annotations := dict "kubectl.kubernetes.io/default-container" "traugw" }}
      {{- if $instance.pair }}
      {{- $_ := set $annotations "traugw/http" (include "traugw.socket" (list $instance.address $values.http.port)) }}
      {{- end }}
      annotations:
        {{- merge $annotations ($instance.podAnnotations | default dict) $values.podAnnotations | toYaml | nindent 8 }}
    spec:
      {{- include "traugw.pod" (list $ $node) | nindent 6 }}
      {{- include "traugw.placement" $ | nindent 6 }}
      terminationGracePeriodSeconds: {{ add $values.drainSeconds 15 }}
      initContainers:
        - name: prepare
          image: {{ include "traugw.image" $ | quote }}
          imagePullPolicy: {{ $values.image.pullPolicy }}
          command:
            - /bin/sh
            - -ec
            - |
              # The kubelet makes the folder for root, and fsGroup does not apply to it.
              chown {{ $values.podSecurityContext.runAsUser | default 10001 | int }} /var/lib/traugw
              # When standby has just been turned on, the gateway from before may still drain, and has the ports.
              while [ ! -e /var/lib/traugw/lock ] && grep -qsE ':{{ printf "%04X" (int $values.http.port) }} 0+:0000 0A' /proc/net/tcp /proc/net/tcp6; do
                  echo "waiting for another process to give up port {{ int $values.http.port }}"
                  sleep 1
              done
          securityContext:
            runAsNonRoot: false
            runAsUser: 0
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL], add: [CHOWN]}
          resources:
            {{- toYaml $values.resources | nindent 12 }}
          volumeMounts:
            - {name: state, mountPath: /var/lib/traugw}
      containers:
        {{- /* No ports: on the host's network they would keep a second pod off the node. */}}
        - name: traugw
          terminationMessagePolicy: FallbackToLogsOnError
          {{- include "traugw.container" (list $ $instance) | nindent 10 }}
            {{- if ($values.history).volume }}
            - {name: history, mountPath: /var/log/traugw}
            {{- end }}
          args: [run, --status-file, /tmp/status, /etc/traugw/traugw.yaml]
          startupProbe:
            exec: {command: [/bin/sh, -c, {{ quote $alive }}]}
            {{- /* By then the file of a killed process is more than 3 s old, and no longer counts. */}}
            initialDelaySeconds: 4
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 60
          livenessProbe:
            exec: {command: [/bin/sh, -c, {{ quote $alive }}]}
            periodSeconds: 3
            timeoutSeconds: 5
            failureThreshold: 2
            terminationGracePeriodSeconds: 1
          readinessProbe:
            exec: {command: [grep, -qxE, active|standby, /tmp/status]}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            {{- toYaml $values.resources | nindent 12 }}
      volumes:
        {{- include "traugw.volumes" (list $ $instance (include "traugw.configName" (list $ $name))) | nindent 8 }}
        {{- with ($values.history).volume }}
        - {{ merge (dict "name" "history") . | toJson }}
        {{- end }}
        {{- include "traugw.sharedState" (list $ $name) | nindent 8 }}
{{- end }}
{{- end }}
{{- end }}
