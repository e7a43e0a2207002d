{{- /* Renders nothing. It refuses the values that cannot work and that the schema cannot tell. */ -}}
{{- $host := eq .Values.network "host" -}}
{{- $first := int .Values.rtp.firstPort -}}
{{- $last := int .Values.rtp.lastPort -}}

{{- if not .Values.instances -}}
  {{- fail "instances: at least one is required" -}}
{{- end -}}
{{- if le $last $first -}}
  {{- fail "rtp.lastPort must be above rtp.firstPort" -}}
{{- end -}}
{{- if and .Values.mgcp.enabled (not .Values.mgcp.allow) -}}
  {{- fail "mgcp.allow must list the BSC, or MGCP would answer nobody" -}}
{{- end -}}
{{- with .Values.signalling }}{{ if and .enabled (not .allow) -}}
  {{- fail "signalling.allow must list bsc-link, or the gateway would answer nobody" -}}
{{- end }}{{ end -}}
{{- if and .Values.networkPolicy.enabled $host -}}
  {{- fail "networkPolicy needs 'network: pod', as policies do not apply to the host's network" -}}
{{- end -}}
{{- if and .Values.networkPolicy.enabled (not .Values.networkPolicy.udpPeers) -}}
  {{- fail "networkPolicy.udpPeers must list the sites, the BSC and the MGW" -}}
{{- end -}}

{{- $owners := dict -}}
{{- range $name, $instance := .Values.instances -}}
  {{- $at := printf "instances.%s" $name -}}
  {{- /* A StatefulSet's name goes into a label of 63 characters, with a hash of 11. */ -}}
  {{- if gt (len (printf "%s-%s" (include "traugw.name" $) $name)) 52 -}}
    {{- fail (printf "%s: with the release's name, the name is longer than 52 characters" $at) -}}
  {{- end -}}
  {{- if and $host (not .node) -}}
    {{- fail (printf "%s.node is required on the host's network, to keep the pod where its address is" $at) -}}
  {{- end -}}
  {{- if and .service $host -}}
    {{- fail (printf "%s.service needs 'network: pod'" $at) -}}
  {{- end -}}
  {{- if and .service (ge (sub $last $first) 1000) -}}
    {{- fail (printf "%s.service lists ports one by one, so the RTP range may have at most 1000" $at) -}}
  {{- end -}}

  {{- $claims := list (printf "address %s" .address) -}}
  {{- if $host }}{{ $claims = append $claims (printf "node %s" .node) }}{{ end -}}
  {{- range .tunnels }}{{ $claims = append $claims (printf "line %d" (int .line)) }}{{ end -}}
  {{- range uniq $claims -}}
    {{- if hasKey $owners . }}{{ fail (printf "%s: %s already belongs to %s" $at . (get $owners .)) }}{{ end -}}
    {{- $_ := set $owners . $name -}}
  {{- end -}}

  {{- $taken := list -}}
  {{- range include "traugw.udpPorts" (list $ .) | fromJsonArray -}}
    {{- $port := int . -}}
    {{- if has $port $taken }}{{ fail (printf "%s: port %d is used twice" $at $port) }}{{ end -}}
    {{- if and (ge $port $first) (le $port $last) }}{{ fail (printf "%s: port %d is in the RTP range" $at $port) }}{{ end -}}
    {{- $taken = append $taken $port -}}
  {{- end -}}
{{- end -}}
