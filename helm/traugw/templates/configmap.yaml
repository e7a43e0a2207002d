{{- range $name, $instance := .Values.instances }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- $current := include "traugw.configName" (list $ $name) }}
  {{- $prefix := printf "%s-" (include "traugw.name" $) }}
  {{- include "traugw.metadata" (list $ (trimPrefix $prefix $current) (dict "traugw/instance" $name)) | nindent 2 }}
data:
  traugw.yaml: |
    {{- include "traugw.config" (list $ $name $instance) | nindent 4 }}

{{- /* A pod that outlives this upgrade keeps its file: without it, it could not start again after a reboot or an eviction. */}}
{{- $mounted := list }}
{{- if $.Release.IsUpgrade }}{{ range (lookup "v1" "Pod" $.Release.Namespace "").items }}
  {{- range .spec.volumes }}{{ with .configMap }}{{ $mounted = append $mounted .name }}{{ end }}{{ end }}
{{- end }}{{ end }}
{{- range without (uniq $mounted) $current }}
{{- if regexMatch (printf "^%s%s-config(-[0-9a-f]{8})?$" $prefix $name) . }}
{{- with lookup "v1" "ConfigMap" $.Release.Namespace . }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "traugw.metadata" (list $ (trimPrefix $prefix .metadata.name) dict) | nindent 2 }}
data:
  {{- toYaml .data | nindent 2 }}
{{- end }}
{{- end }}
{{- end }}
{{- end }}
