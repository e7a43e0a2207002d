{{/* An instance's configuration file. Takes (list $ name instance). */}}
{{- define "traugw.config" -}}
{{- $values := (first .).Values -}}
{{- $instance := deepCopy (last .) -}}
{{- $ipv6 := contains ":" $instance.address -}}
{{- $bind := eq $values.network "host" | ternary $instance.address ($ipv6 | ternary "::" "0.0.0.0") -}}
{{- $host := $ipv6 | ternary (printf "[%s]" $bind) $bind -}}

{{- $listeners := concat $instance.tunnels ($instance.calls | default list) -}}
{{- range $instance.tunnels }}{{ with .bsc }}{{ $listeners = append $listeners . }}{{ end }}{{ end -}}
{{- range $listeners -}}
  {{- $_ := set . "listen" (printf "%s:%d" $host (int .port)) -}}
  {{- $_ := unset . "port" -}}
{{- end -}}

{{- /* Behind a Service, the kernel changes a peer's source port whenever the gateway has sent first. */ -}}
{{- $translated := dict -}}
{{- if and $instance.service (not (include "traugw.held" (first .))) }}{{ $translated = dict "any-source-port" true }}{{ end -}}
{{- range $instance.tunnels -}}
  {{- range compact (list . .bsc) -}}
    {{- if not (or (hasKey . "any-source-port") (hasKey . "peer-label")) }}{{ $_ := merge . $translated }}{{ end -}}
  {{- end -}}
{{- end -}}

{{- $config := pick $instance "tunnels" "calls" -}}
{{- $_ := set $config "threads" $values.threads -}}
{{- $_ := set $config "drain-s" $values.drainSeconds -}}
{{- $_ := set $config "log" $values.log -}}
{{- $_ := set $config "speech" $values.speech -}}
{{- $_ := set $config "state" (dict "directory" "/var/lib/traugw") -}}
{{- if include "traugw.standby" (first .) }}{{ $_ := set $config.state "standby" true }}{{ end -}}
{{- with $instance.pair -}}
  {{- $replication := $values.standby.replication -}}
  {{- $peers := list -}}
  {{- range .nodes }}{{ $peers = append $peers (include "traugw.socket" (list . $replication.port)) }}{{ end -}}
  {{- $any := hasPrefix "[" (first $peers) | ternary "::" "0.0.0.0" -}}
  {{- $_ := set $config.state "replication" (dict
      "address" $instance.address
      "listen" (include "traugw.socket" (list $any $replication.port))
      "peers" $peers
      "secret" "${file:/run/secrets/replication/secret}") -}}
{{- end -}}
{{- $history := dict -}}
{{- if not (kindIs "invalid" ($values.history).calls) }}{{ $_ := set $history "calls" (int $values.history.calls) }}{{ end -}}
{{- if ($values.history).volume }}{{ $_ := set $history "file" (printf "/var/log/traugw/%s.jsonl" (index . 1)) }}{{ end -}}
{{- if $history }}{{ $_ := set $config "history" $history }}{{ end -}}
{{- if include "traugw.reloads" (first .) }}{{ $_ := set $config "reload-on-change" true }}{{ end -}}

{{- /* A pair is reached at its floating address, whichever pod is active. */ -}}
{{- $own := $instance.pair | empty | ternary "${POD_IP}" $instance.address -}}
{{- $http := replace "${POD_IP}" $own $values.http.address -}}
{{- $_ := set $config "http" (dict "listen" (printf "%s:%d" $http (int $values.http.port))) -}}
{{- with $values.http.hosts -}}
  {{- /* Prometheus scrapes a pod by its address. */ -}}
  {{- $_ := set $config.http "hosts" (append . $own | uniq) -}}
{{- end -}}
{{- if $values.http.tokenSecret.name -}}
  {{- $_ := set $config.http "token" "${file:/run/secrets/traugw/token}" -}}
{{- end -}}
{{- with $values.mgcp }}{{ if .enabled -}}
  {{- $_ := set $config "mgcp" (dict "listen" (printf "%s:%d" $host (int .port)) "allow" .allow "evict" .evict) -}}
{{- end }}{{ end -}}
{{- with $values.signalling }}{{ if .enabled -}}
  {{- $_ := set $config "signalling" (dict "listen" (printf "%s:%d" $host (int .port)) "allow" .allow) -}}
{{- end }}{{ end -}}
{{- with $values.rtp -}}
  {{- $ports := printf "%d-%d" (int .firstPort) (int .lastPort) -}}
  {{- $_ := set $config "rtp" (merge (dict "address" $bind "advertise" $instance.address "ports" $ports) .options) -}}
  {{- if not (hasKey $config.rtp "any-source-port") }}{{ $_ := merge $config.rtp $translated }}{{ end -}}
{{- end -}}
{{- mergeOverwrite (deepCopy $values.extraConfig) $config | toYaml -}}
{{- end }}

{{/* Takes (list address port). */}}
{{- define "traugw.socket" -}}
{{- printf (contains ":" (first .) | ternary "[%s]:%d" "%s:%d") (first .) (int (last .)) -}}
{{- end }}

{{/* Not empty if there are standbys. After `helm upgrade --reuse-values` from 0.1.0, the section is missing. */}}
{{- define "traugw.standby" -}}
{{- if (.Values.standby).enabled }}true{{ end -}}
{{- end }}

{{/* Not empty if the values hold the image at 0.1.0, which refuses later keys. The chart then adds none by itself. */}}
{{- define "traugw.held" -}}
{{- if and (eq .Values.image.tag "0.1.0") (not (include "traugw.standby" .)) }}true{{ end -}}
{{- end }}

{{/* Not empty if the gateways reload their files by themselves. */}}
{{- define "traugw.reloads" -}}
{{- if and (eq .Values.updateStrategy "RollingUpdate") (not (include "traugw.held" .)) }}true{{ end -}}
{{- end }}

{{/*
The name of an instance's ConfigMap. It changes with the image, and with the keys that only a restart applies. So a running pod
sees the changes that it can reload, and never a file that is meant for its successor. Takes (list $ name).
*/}}
{{- define "traugw.configName" -}}
{{- $root := first . -}}
{{- $config := include "traugw.config" (list $root (last .) (get $root.Values.instances (last .))) | fromYaml -}}
{{- $fixed := list (include "traugw.image" $root) $root.Values.http.tokenSecret
    (pick $config "threads" "io-uring" "state") ($config.log).format
    (pick $config.rtp "address" "advertise" "ports" "multiplex" "osmux")
    $config.http.listen ($config.mgcp).listen ($config.signalling).listen ($config.transcoding).threads -}}
{{- with ($root.Values.history).volume }}{{ $fixed = append $fixed . }}{{ end -}}
{{- include "traugw.name" $root }}-{{ last . }}-config-{{ toJson $fixed | sha256sum | trunc 8 -}}
{{- end }}

{{/* An instance's UDP ports outside the RTP range, as a JSON array. Takes (list $ instance). */}}
{{- define "traugw.udpPorts" -}}
{{- $mgcp := (first .).Values.mgcp -}}
{{- $instance := last . -}}
{{- $links := $instance.tunnels -}}
{{- range $instance.tunnels }}{{ with .bsc }}{{ $links = append $links . }}{{ end }}{{ end -}}
{{- $ports := $mgcp.enabled | ternary (list (int $mgcp.port)) list -}}
{{- with (first .).Values.signalling }}{{ if .enabled }}{{ $ports = append $ports (int .port) }}{{ end }}{{ end -}}
{{- $values := (first .).Values -}}
{{- /* Each loop has a port for the datagrams that calls share. Those within the RTP range are open already. */ -}}
{{- range $format := compact (list $values.rtp.options.multiplex $values.rtp.options.osmux) -}}
  {{- range $loop := until (int $values.threads) -}}
    {{- $port := int (add $format.port (mul 2 $loop)) -}}
    {{- if or (lt $port (int $values.rtp.firstPort)) (gt $port (int $values.rtp.lastPort)) }}{{ $ports = append $ports $port }}{{ end -}}
  {{- end -}}
{{- end -}}
{{- $servers := list -}}
{{- range $links -}}
  {{- /* OCTOI servers may share a port, and so may pseudowires with labels. Any other repetition stays in, to be reported. */ -}}
  {{- if and .peer (not (hasKey . "peer-label")) }}{{ $ports = append $ports (int .port) }}{{ else }}{{ $servers = append $servers (int .port) }}{{ end -}}
{{- end -}}
{{- range $instance.calls }}{{ $ports = concat $ports (list (int .port) (add1 .port)) }}{{ end -}}
{{- concat $ports (uniq $servers) | toJson -}}
{{- end }}
