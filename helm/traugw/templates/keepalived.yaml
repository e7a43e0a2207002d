{{- /*
keepalived is a DaemonSet beside a pair's gateways, and not part of their pods. So a node never has two, and it outlasts an
upgrade and a drain. Nothing in its template may follow the gateway's version or configuration.
*/ -}}
{{- range $name, $instance := .Values.instances }}
{{- with $pair := $instance.pair }}
{{- $suffix := printf "%s-keepalived" $name }}
{{- $keepalived := $.Values.standby.keepalived }}
{{- $conf := $.Files.Get "files/keepalived.conf"
    | replace "interface eth0" (printf "interface %s" $pair.interface)
    | replace "virtual_router_id 94" (printf "virtual_router_id %d" (int $pair.routerId))
    | replace "192.0.2.100/24" $instance.address }}
{{- $files := dict "keepalived.conf" $conf "watch-lease" ($.Files.Get "files/watch-lease") }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "traugw.metadata" (list $ $suffix dict) | nindent 2 }}
data:
  {{- toYaml $files | nindent 2 }}
---
apiVersion: apps/v1
kind: DaemonSet
metadata:
  {{- include "traugw.metadata" (list $ $suffix dict) | nindent 2 }}
  annotations:
    traugw/router: {{ include "traugw.router" $instance | quote }}
spec:
  updateStrategy:
    type: RollingUpdate
    rollingUpdate: {maxSurge: 0, maxUnavailable: 1}
  {{- /* Time for a gateway that has just lost the address to show as unfit, and for a warm one to catch up. */}}
  minReadySeconds: 5
  selector:
    matchLabels:
      {{- include "traugw.partSelector" (list $ $name "keepalived") | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "traugw.partSelector" (list $ $name "keepalived") | nindent 8 }}
      annotations:
        checksum/config: {{ toJson $files | sha256sum | quote }}
    spec:
      {{- include "traugw.pod" (list $ "") | nindent 6 }}
      tolerations: {{ toJson $.Values.tolerations }}
      affinity:
        nodeAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            nodeSelectorTerms:
              - matchExpressions:
                  - {key: kubernetes.io/hostname, operator: In, values: {{ keys $pair.nodes | sortAlpha | toJson }}}
      containers:
        - name: keepalived
          image: {{ quote $keepalived.image }}
          imagePullPolicy: IfNotPresent
          {{- /* After a crash, its old process number is its own again, and it would take that for another keepalived. */}}
          command: [/bin/sh, -c, 'rm -f /run/*.pid; exec keepalived --dont-fork --log-console --no-syslog --vrrp']
          securityContext:
            runAsNonRoot: false
            runAsUser: 0
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL], add: [NET_ADMIN, NET_RAW]}
          resources:
            {{- toYaml $keepalived.resources | nindent 12 }}
          volumeMounts:
            - {name: config, mountPath: /etc/keepalived, readOnly: true}
            - {name: run, mountPath: /run}
        - name: watch-lease
          image: {{ quote $keepalived.image }}
          imagePullPolicy: IfNotPresent
          {{- /* As a container's first process, bash would ignore SIGTERM. */}}
          command: [/bin/bash, -c, 'trap exit TERM; . /etc/keepalived/watch-lease /var/lib/traugw /run/traugw-weight']
          {{- /* The next node's keepalived is replaced only when this node's gateway is warm. */}}
          readinessProbe:
            exec: {command: [/bin/sh, -c, 'read -r weight </run/traugw-weight && [ "$weight" -gt -254 ]']}
            periodSeconds: 3
            timeoutSeconds: 5
            failureThreshold: 1
          {{- /* Only root can replace the file that keepalived has made. */}}
          securityContext:
            runAsNonRoot: false
            runAsUser: 0
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          resources:
            {{- toYaml $keepalived.resources | nindent 12 }}
          volumeMounts:
            - {name: config, mountPath: /etc/keepalived, readOnly: true}
            - {name: run, mountPath: /run}
            - {name: state, mountPath: /var/lib/traugw, readOnly: true}
      volumes:
        - name: config
          configMap: {name: {{ include "traugw.name" $ }}-{{ $suffix }}}
        - name: run
          emptyDir: {medium: Memory}
        {{- include "traugw.sharedState" (list $ $name) | nindent 8 }}
{{- end }}
{{- end }}
