{{/* The release's name for things. An instance's objects add a dash and its own name. */}}
{{- define "traugw.name" -}}
{{- contains .Chart.Name .Release.Name | ternary .Release.Name (printf "%s-%s" .Release.Name .Chart.Name) -}}
{{- end }}

{{- define "traugw.selector" -}}
app.kubernetes.io/name: {{ .Chart.Name }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "traugw.labels" -}}
{{ include "traugw.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end }}

{{/* Takes (list $ name). */}}
{{- define "traugw.instanceSelector" -}}
{{ include "traugw.selector" (first .) }}
traugw/instance: {{ last . | quote }}
{{- end }}

{{/* Takes (list $ suffix labels). */}}
{{- define "traugw.metadata" -}}
{{- $root := first . -}}
name: {{ list (include "traugw.name" $root) (index . 1) | compact | join "-" }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- merge (include "traugw.labels" $root | fromYaml) (last .) | toYaml | nindent 2 }}
{{- end }}

{{/* Labels for the pods beside a gateway, which its Services and budgets must not select. Takes (list $ name part). */}}
{{- define "traugw.partSelector" -}}
app.kubernetes.io/name: {{ (first .).Chart.Name }}-{{ last . }}
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
traugw/instance: {{ index . 1 | quote }}
{{- end }}

{{- define "traugw.image" -}}
{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}
{{- end }}

{{/* What makes a pair's VRRP router the same one. Takes the instance. */}}
{{- define "traugw.router" -}}
address {{ .address }}, interface {{ .pair.interface }}, routerId {{ int .pair.routerId }}
{{- end }}
