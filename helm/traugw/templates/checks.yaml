{{- /* Renders nothing. It refuses the values that cannot work and that the schema cannot tell. */ -}}
{{- $host := eq .Values.network "host" -}}
{{- $standby := include "traugw.standby" . -}}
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
{{- if and $standby (not $host) -}}
  {{- fail "standby needs 'network: host', where two pods can have one address" -}}
{{- end -}}
{{- if and $standby (eq .Values.updateStrategy "OnDelete") -}}
  {{- fail "standby needs 'updateStrategy: RollingUpdate', which starts the new pod first and ends no call" -}}
{{- end -}}

{{- $owners := dict -}}
{{- range $name, $instance := .Values.instances -}}
  {{- $at := printf "instances.%s" $name -}}
  {{- /* A StatefulSet's name goes into a label of 63 characters, with a hash of 11. */ -}}
  {{- if gt (len (printf "%s-%s" (include "traugw.name" $) $name)) 52 -}}
    {{- fail (printf "%s: with the release's name, the name is longer than 52 characters" $at) -}}
  {{- end -}}
  {{- if .pair -}}
    {{- if not $standby }}{{ fail (printf "%s.pair needs 'standby.enabled: true'" $at) }}{{ end -}}
    {{- if .node }}{{ fail (printf "%s: give either node or pair" $at) }}{{ end -}}
    {{- if not $.Values.standby.replication.secret.name -}}
      {{- fail (printf "%s.pair needs standby.replication.secret.name, with which its nodes know each other" $at) -}}
    {{- end -}}
    {{- if eq (int $.Values.standby.replication.port) (int $.Values.http.port) -}}
      {{- fail "standby.replication.port must differ from http.port" -}}
    {{- end -}}
    {{- if ne (len (append (values .pair.nodes) .address | uniq)) 3 -}}
      {{- fail (printf "%s.pair.nodes: each node needs an address of its own, which is not the floating one" $at) -}}
    {{- end -}}
    {{- /* While keepalived's pods were replaced, each would be the master of a router of its own. */ -}}
    {{- $running := dict -}}
    {{- if $.Release.IsUpgrade -}}
      {{- $running = lookup "apps/v1" "DaemonSet" $.Release.Namespace (printf "%s-%s-keepalived" (include "traugw.name" $) $name) -}}
    {{- end -}}
    {{- $router := dig "metadata" "annotations" "traugw/router" "" $running -}}
    {{- if and $router (ne $router (include "traugw.router" .)) -}}
      {{- fail (printf "%s: a running pair (%s) cannot change these; to end its calls and start anew, rename the instance" $at $router) -}}
    {{- end -}}
  {{- else if and $host (not .node) -}}
    {{- fail (printf "%s.node is required on the host's network, to keep the pod where its address is" $at) -}}
  {{- end -}}
  {{- if and .service $host -}}
    {{- fail (printf "%s.service needs 'network: pod'" $at) -}}
  {{- end -}}
  {{- if and .service (ge (sub $last $first) 1000) -}}
    {{- fail (printf "%s.service lists ports one by one, so the RTP range may have at most 1000" $at) -}}
  {{- end -}}

  {{- $claims := list (printf "address %s" .address) -}}
  {{- if .pair -}}
    {{- range keys .pair.nodes | sortAlpha }}{{ $claims = append $claims (printf "node %s" .) }}{{ end -}}
    {{- $claims = append $claims (printf "routerId %d" (int .pair.routerId)) -}}
  {{- else if $host -}}
    {{- $claims = append $claims (printf "node %s" .node) -}}
  {{- end -}}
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
