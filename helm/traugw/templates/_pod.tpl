{{/* What the spec of every pod has. Takes (list $ node), where the node may be empty. */}}
{{- define "traugw.pod" -}}
{{- $values := (first .).Values -}}
{{- $host := eq $values.network "host" -}}
hostNetwork: {{ $host }}
dnsPolicy: {{ $host | ternary "ClusterFirstWithHostNet" "ClusterFirst" }}
automountServiceAccountToken: false
enableServiceLinks: false
securityContext:
  {{- toYaml $values.podSecurityContext | nindent 2 }}
{{- with merge (last . | empty | ternary dict (dict "kubernetes.io/hostname" (last .))) $values.nodeSelector }}
nodeSelector:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- with $values.priorityClassName }}
priorityClassName: {{ quote . }}
{{- end }}
{{- with $values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- end }}

{{/* The rest of a gateway's placement. */}}
{{- define "traugw.placement" -}}
tolerations: {{ toJson .Values.tolerations }}
{{- with .Values.affinity }}
affinity: {{ toJson . }}
{{- end }}
{{- end }}

{{/* What a container needs to read an instance's configuration, ending in its mounts. Takes (list $ instance). */}}
{{- define "traugw.container" -}}
{{- $values := (first .).Values -}}
image: {{ include "traugw.image" (first .) | quote }}
imagePullPolicy: {{ $values.image.pullPolicy }}
env:
  - name: POD_IP
    valueFrom:
      fieldRef: {fieldPath: status.podIP}
  - name: JAVA_OPTS
    value: {{ quote $values.javaOpts }}
securityContext:
  {{- toYaml $values.securityContext | nindent 2 }}
volumeMounts:
  - {name: config, mountPath: /etc/traugw, readOnly: true}
  - {name: state, mountPath: /var/lib/traugw}
  - {name: tmp, mountPath: /tmp}
  {{- if $values.http.tokenSecret.name }}
  - {name: token, mountPath: /run/secrets/traugw, readOnly: true}
  {{- end }}
  {{- if (last .).pair }}
  - {name: replication, mountPath: /run/secrets/replication, readOnly: true}
  {{- end }}
{{- end }}

{{/* That container's volumes, but for the state. Takes (list $ instance ConfigMap). */}}
{{- define "traugw.volumes" -}}
{{- $values := (first .).Values -}}
- name: config
  configMap: {name: {{ last . }}}
- name: tmp
  emptyDir: {}
{{- with $values.http.tokenSecret }}{{ if .name }}
- name: token
  secret:
    secretName: {{ quote .name }}
    items: [{key: {{ quote .key }}, path: token}]
{{- end }}{{ end }}
{{- if (index . 1).pair }}{{ with $values.standby.replication.secret }}
- name: replication
  secret:
    secretName: {{ quote .name }}
    items: [{key: {{ quote .key }}, path: secret}]
{{- end }}{{ end }}
{{- end }}

{{/* The folder that an instance's pods share on a node. Takes (list $ name). */}}
{{- define "traugw.sharedState" -}}
{{- $root := first . -}}
- name: state
  hostPath:
    path: {{ printf "%s/%s/%s-%s" $root.Values.standby.hostPath $root.Release.Namespace (include "traugw.name" $root) (last .) | quote }}
    type: DirectoryOrCreate
{{- end }}
