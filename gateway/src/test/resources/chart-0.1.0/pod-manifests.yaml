---
# Source: traugw/templates/statefulset.yaml
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: bss-traugw-north
  namespace: "ran"
  labels:
    app.kubernetes.io/instance: bss
    app.kubernetes.io/managed-by: Helm
    app.kubernetes.io/name: traugw
    app.kubernetes.io/version: 0.1.0
    helm.sh/chart: traugw-0.1.0
spec:
  replicas: 1
  serviceName: bss-traugw
  podManagementPolicy: Parallel
  updateStrategy:
    type: RollingUpdate
  selector:
    matchLabels:
      app.kubernetes.io/name: traugw
      app.kubernetes.io/instance: "bss"
      traugw/instance: "north"
  template:
    metadata:
      labels:
        app.kubernetes.io/name: traugw
        app.kubernetes.io/instance: "bss"
        traugw/instance: "north"
      annotations:
        checksum/config: "7f1c4d0a58e820dbfb25e19355c1237f285f97d2a5be021ea45e952174175336"
    spec:
      hostNetwork: false
      dnsPolicy: ClusterFirst
      terminationGracePeriodSeconds: 315
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        fsGroup: 10001
        runAsGroup: 10001
        runAsNonRoot: true
        runAsUser: 10001
        seccompProfile:
          type: RuntimeDefault
      priorityClassName: media
      tolerations:
      - key: media
        operator: Exists
      imagePullSecrets:
        - name: "pull"
      containers:
        - name: traugw
          image: "traugw:1"
          imagePullPolicy: IfNotPresent
          args: [run, /etc/traugw/traugw.yaml]
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - name: JAVA_OPTS
              value: ""
          ports:
            - {name: http, containerPort: 9460, protocol: TCP}
            - {name: mgcp, containerPort: 2427, protocol: UDP}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 1
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
            terminationGracePeriodSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: "1"
              memory: 512Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
              - ALL
            readOnlyRootFilesystem: true
          volumeMounts:
            - {name: config, mountPath: /etc/traugw, readOnly: true}
            - {name: state, mountPath: /var/lib/traugw}
            - {name: tmp, mountPath: /tmp}
            - {name: token, mountPath: /run/secrets/traugw, readOnly: true}
      volumes:
        - name: config
          configMap: {name: bss-traugw-north-config}
        - name: state
          emptyDir: {}
        - name: tmp
          emptyDir: {}
        - name: token
          secret:
            secretName: "traugw-api"
            items: [{key: "token", path: token}]

---
# Source: traugw/templates/configmap.yaml
apiVersion: v1
kind: ConfigMap
metadata:
  name: bss-traugw-north-config
  namespace: "ran"
  labels:
    app.kubernetes.io/instance: bss
    app.kubernetes.io/managed-by: Helm
    app.kubernetes.io/name: traugw
    app.kubernetes.io/version: 0.1.0
    helm.sh/chart: traugw-0.1.0
data:
  traugw.yaml: |
    drain-s: 300
    http:
      listen: 0.0.0.0:9460
      token: ${file:/run/secrets/traugw/token}
    log:
      format: json
      level: info
    mgcp:
      allow:
      - 192.0.2.0/28
      evict: true
      listen: 0.0.0.0:2427
    rtp:
      address: 0.0.0.0
      advertise: 192.0.2.20
      jitter-buffer:
        min-ms: 40
      max-calls: 90
      ports: 16000-16199
    speech: {}
    state:
      directory: /var/lib/traugw
    threads: 2
    tunnels:
    - account: site-1
      line: 1
      listen: 0.0.0.0:10013
      timeslots:
      - 2-15
      type: octoi
    - account: site-2
      line: 2
      listen: 0.0.0.0:10013
      timeslots:
      - 2-8
      type: octoi
---
# Source: traugw/templates/service-http.yaml
apiVersion: v1
kind: Service
metadata:
  name: bss-traugw
  namespace: "ran"
  labels:
    app.kubernetes.io/component: http
    app.kubernetes.io/instance: bss
    app.kubernetes.io/managed-by: Helm
    app.kubernetes.io/name: traugw
    app.kubernetes.io/version: 0.1.0
    helm.sh/chart: traugw-0.1.0
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: traugw
    app.kubernetes.io/instance: "bss"
  ports:
    - {name: http, port: 9460, targetPort: http}
---
# Source: traugw/templates/poddisruptionbudget.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: bss-traugw
  namespace: "ran"
  labels:
    app.kubernetes.io/instance: bss
    app.kubernetes.io/managed-by: Helm
    app.kubernetes.io/name: traugw
    app.kubernetes.io/version: 0.1.0
    helm.sh/chart: traugw-0.1.0
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: traugw
      app.kubernetes.io/instance: "bss"
