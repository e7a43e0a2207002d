{{- /* A StatefulSet of one for each instance: two pods never own a line at once, and no instance restarts for another. */ -}}
{{- range $name, $instance := .Values.instances }}
{{- $values := $.Values }}
{{- $host := eq $values.network "host" }}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "traugw.metadata" (list $ $name dict) | nindent 2 }}
spec:
  replicas: 1
  serviceName: {{ include "traugw.name" $ }}
  {{- /* Otherwise a pod that never gets ready would hold up the upgrade that repairs it. */}}
  podManagementPolicy: Parallel
  updateStrategy:
    type: {{ $values.updateStrategy }}
  selector:
    matchLabels:
      {{- include "traugw.instanceSelector" (list $ $name) | nindent 6 }}
  template:
    metadata:
      {{- /* Without the chart's version, which would restart the pod for nothing. */}}
      labels:
        {{- include "traugw.instanceSelector" (list $ $name) | nindent 8 }}
      annotations:
        checksum/config: {{ include "traugw.config" (list $ $instance) | sha256sum | quote }}
        {{- with merge dict ($instance.podAnnotations | default dict) $values.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      hostNetwork: {{ $host }}
      dnsPolicy: {{ $host | ternary "ClusterFirstWithHostNet" "ClusterFirst" }}
      {{- /* The gateway ends its calls at the deadline itself, and then needs a moment to write their records. */}}
      terminationGracePeriodSeconds: {{ add $values.drainSeconds 15 }}
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        {{- toYaml $values.podSecurityContext | nindent 8 }}
      {{- with merge ($instance.node | empty | ternary dict (dict "kubernetes.io/hostname" $instance.node)) $values.nodeSelector }}
      nodeSelector:
        {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- range $key := list "priorityClassName" "tolerations" "affinity" }}
      {{- with get $values $key }}
      {{- dict $key . | toYaml | nindent 6 }}
      {{- end }}
      {{- end }}
      {{- with $values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      containers:
        - name: traugw
          image: "{{ $values.image.repository }}:{{ $values.image.tag | default $.Chart.AppVersion }}"
          imagePullPolicy: {{ $values.image.pullPolicy }}
          args: [run, /etc/traugw/traugw.yaml]
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - name: JAVA_OPTS
              value: {{ quote $values.javaOpts }}
          ports:
            - {name: http, containerPort: {{ int $values.http.port }}, protocol: TCP}
            {{- if $values.mgcp.enabled }}
            - {name: mgcp, containerPort: {{ int $values.mgcp.port }}, protocol: UDP}
            {{- end }}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 1
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
            {{- /* A gateway that is stuck cannot drain, so it is not waited for. */}}
            terminationGracePeriodSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
          resources:
            {{- toYaml $values.resources | nindent 12 }}
          securityContext:
            {{- toYaml $values.securityContext | nindent 12 }}
          volumeMounts:
            - {name: config, mountPath: /etc/traugw, readOnly: true}
            - {name: state, mountPath: /var/lib/traugw}
            - {name: tmp, mountPath: /tmp}
            {{- if $values.http.tokenSecret.name }}
            - {name: token, mountPath: /run/secrets/traugw, readOnly: true}
            {{- end }}
      volumes:
        - name: config
          configMap: {name: {{ include "traugw.name" $ }}-{{ $name }}-config}
        - name: state
          emptyDir: {}
        - name: tmp
          emptyDir: {}
        {{- with $values.http.tokenSecret }}{{ if .name }}
        - name: token
          secret:
            secretName: {{ quote .name }}
            items: [{key: {{ quote .key }}, path: token}]
        {{- end }}{{ end }}
{{- end }}
