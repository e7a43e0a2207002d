{{- /*
Before an upgrade changes anything, the new image checks the new configuration. That also catches the mistakes that start no
new pod, and those for which a gateway without a standby would first have ended.
*/ -}}
{{- range $name, $instance := .Values.instances }}
{{- $check := printf "%s-check" $name }}
{{- /* On the host's network it runs on each node, and so finds a node that does not exist or lacks its address. */}}
{{- $places := dict "" "" }}
{{- if $instance.pair }}{{ $places = $instance.pair.nodes }}
{{- else if eq $.Values.network "host" }}{{ $places = dict $instance.node $instance.address }}{{ end }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "traugw.metadata" (list $ $check dict) | nindent 2 }}
  annotations:
    helm.sh/hook: pre-upgrade
    helm.sh/hook-weight: "-1"
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
data:
  traugw.yaml: |
    {{- include "traugw.config" (list $ $name $instance) | nindent 4 }}
{{- range $index, $node := keys $places | sortAlpha }}
{{- $address := get $places $node }}
---
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "traugw.metadata" (list $ (printf "%s-%d" $check $index) dict) | nindent 2 }}
  annotations:
    helm.sh/hook: pre-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
    helm.sh/hook-output-log-policy: hook-failed
spec:
  backoffLimit: 0
  activeDeadlineSeconds: 300
  template:
    metadata:
      labels:
        {{- include "traugw.partSelector" (list $ $name "check") | nindent 8 }}
    spec:
      {{- include "traugw.pod" (list $ $node) | nindent 6 }}
      {{- /* A cordoned node does not hold an upgrade up. */}}
      tolerations: {{ append $.Values.tolerations (dict "key" "node.kubernetes.io/unschedulable" "operator" "Exists") | toJson }}
      restartPolicy: Never
      containers:
        - name: check
          terminationMessagePolicy: FallbackToLogsOnError
          {{- include "traugw.container" (list $ $instance) | nindent 10 }}
          command:
            - /bin/sh
            - -ec
            - |
              {{- if contains "." $address }}
              while read -r _ address; do
                  [ "$address" != {{ $address }} ] || found=yes
              done </proc/net/fib_trie
              if [ -z "$found" ]; then
                  echo "instances.{{ $name }}: {{ $node }} does not have the address {{ $address }}" >&2
                  exit 2
              fi
              {{- end }}
              exec traugw check /etc/traugw/traugw.yaml
          {{- /* Little, since it must fit beside the gateway. */}}
          resources:
            requests: {cpu: 10m, memory: 128Mi}
            limits: {{ $.Values.resources.limits | default dict | toJson }}
      volumes:
        {{- include "traugw.volumes" (list $ $instance (printf "%s-%s" (include "traugw.name" $) $check)) | nindent 8 }}
        - name: state
          emptyDir: {}
{{- end }}
{{- end }}
