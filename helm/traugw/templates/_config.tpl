{{/* An instance's configuration file. Takes (list $ instance). */}}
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
{{- $translated := $instance.service | empty | ternary dict (dict "any-source-port" true) -}}
{{- range $instance.tunnels -}}
  {{- range compact (list . .bsc) -}}
    {{- if not (hasKey . "any-source-port") }}{{ $_ := merge . $translated }}{{ end -}}
  {{- end -}}
{{- end -}}

{{- $config := pick $instance "tunnels" "calls" -}}
{{- $_ := set $config "threads" $values.threads -}}
{{- $_ := set $config "drain-s" $values.drainSeconds -}}
{{- $_ := set $config "log" $values.log -}}
{{- $_ := set $config "speech" $values.speech -}}
{{- $_ := set $config "state" (dict "directory" "/var/lib/traugw") -}}
{{- $_ := set $config "http" (dict "listen" (printf "%s:%d" $values.http.address (int $values.http.port))) -}}
{{- with $values.http.hosts -}}
  {{- /* Prometheus scrapes a pod by its address. */ -}}
  {{- $_ := set $config.http "hosts" (append . "${POD_IP}" | uniq) -}}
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

{{/* An instance's UDP ports outside the RTP range, as a JSON array. Takes (list $ instance). */}}
{{- define "traugw.udpPorts" -}}
{{- $mgcp := (first .).Values.mgcp -}}
{{- $instance := last . -}}
{{- $links := $instance.tunnels -}}
{{- range $instance.tunnels }}{{ with .bsc }}{{ $links = append $links . }}{{ end }}{{ end -}}
{{- $ports := $mgcp.enabled | ternary (list (int $mgcp.port)) list -}}
{{- with (first .).Values.signalling }}{{ if .enabled }}{{ $ports = append $ports (int .port) }}{{ end }}{{ end -}}
{{- $servers := list -}}
{{- range $links -}}
  {{- /* OCTOI servers may share a port. Any other repetition stays in, to be reported. */ -}}
  {{- if .peer }}{{ $ports = append $ports (int .port) }}{{ else }}{{ $servers = append $servers (int .port) }}{{ end -}}
{{- end -}}
{{- range $instance.calls }}{{ $ports = concat $ports (list (int .port) (add1 .port)) }}{{ end -}}
{{- concat $ports (uniq $servers) | toJson -}}
{{- end }}
