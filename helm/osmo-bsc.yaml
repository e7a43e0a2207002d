# osmo-bsc with bsc-link as its sidecar, for the gateway of helm/traugw/ci/pair-values.yaml. It needs Kubernetes 1.29 or later.
# Put in your images, and give it its configuration: kubectl create configmap osmo-bsc --from-file=osmo-bsc.cfg
apiVersion: apps/v1
kind: Deployment
metadata:
  name: osmo-bsc
spec:
  # A line has one BSC at a time.
  strategy: {type: Recreate}
  selector:
    matchLabels: {app.kubernetes.io/name: osmo-bsc}
  template:
    metadata:
      labels: {app.kubernetes.io/name: osmo-bsc}
    spec:
      # The gateway knows it by its address, so `mgcp.allow` and `signalling.allow` must list this node's.
      hostNetwork: true
      nodeSelector: {kubernetes.io/hostname: YOUR-NODE}
      automountServiceAccountToken: false
      # One user for both, as the sockets are closed to others.
      securityContext: {runAsNonRoot: true, runAsUser: 10001, runAsGroup: 10001, fsGroup: 10001}
      initContainers:
        # osmo-bsc crashes if nothing listens on a socket. A sidecar starts before it, and stops after it.
        - name: bsc-link
          restartPolicy: Always
          image: YOUR-REGISTRY/traugw:0.2.0
          args: [bsc-link, --gateway, "192.0.2.100:2429", --http, "0.0.0.0:9461", 0=/run/traugw/line0.sock]
          startupProbe:
            httpGet: {path: /readyz, port: 9461}
            periodSeconds: 1
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: 9461}
            timeoutSeconds: 3
          resources:
            requests: {cpu: 100m, memory: 128Mi}
            limits: {memory: 128Mi}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: sockets, mountPath: /run/traugw}
            - {name: tmp, mountPath: /tmp}
      containers:
        - name: osmo-bsc
          image: YOUR-REGISTRY/osmo-bsc
          command: [osmo-bsc, -c, /etc/osmocom/osmo-bsc.cfg]
          volumeMounts:
            - {name: sockets, mountPath: /run/traugw}
            - {name: config, mountPath: /etc/osmocom, readOnly: true}
      volumes:
        - {name: sockets, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
        - {name: config, configMap: {name: osmo-bsc}}
