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
        checksum/config: "8fa6b22d9bd28f0f968b54a1251f71224482791bc7be5b842b8e13ce7030d590"
    spec:
      hostNetwork: true
      dnsPolicy: ClusterFirstWithHostNet
      terminationGracePeriodSeconds: 615
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        fsGroup: 10001
        runAsGroup: 10001
        runAsNonRoot: true
        runAsUser: 10001
        seccompProfile:
          type: RuntimeDefault
      nodeSelector:
        kubernetes.io/hostname: worker-1
      containers:
        - name: traugw
          image: "traugw:0.1.0"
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
      volumes:
        - name: config
          configMap: {name: bss-traugw-north-config}
        - name: state
          emptyDir: {}
        - name: tmp
          emptyDir: {}
---
# Source: traugw/templates/statefulset.yaml
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: bss-traugw-south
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
      traugw/instance: "south"
  template:
    metadata:
      labels:
        app.kubernetes.io/name: traugw
        app.kubernetes.io/instance: "bss"
        traugw/instance: "south"
      annotations:
        checksum/config: "0df1946f29d6cee71ba35529111faf845054560e5f7045eec97285cc63db03c7"
    spec:
      hostNetwork: true
      dnsPolicy: ClusterFirstWithHostNet
      terminationGracePeriodSeconds: 615
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        fsGroup: 10001
        runAsGroup: 10001
        runAsNonRoot: true
        runAsUser: 10001
        seccompProfile:
          type: RuntimeDefault
      nodeSelector:
        kubernetes.io/hostname: worker-2
      containers:
        - name: traugw
          image: "traugw:0.1.0"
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
      volumes:
        - name: config
          configMap: {name: bss-traugw-south-config}
        - name: state
          emptyDir: {}
        - name: tmp
          emptyDir: {}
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
    drain-s: 600
    http:
      listen: ${POD_IP}:9460
    log:
      format: json
      level: info
    mgcp:
      allow:
      - 192.0.2.2
      evict: true
      listen: 192.0.2.10:2427
    rtp:
      address: 192.0.2.10
      advertise: 192.0.2.10
      ports: 16000-19999
    speech: {}
    state:
      directory: /var/lib/traugw
    threads: 2
    tunnels:
    - account: site-1
      line: 1
      listen: 192.0.2.10:10013
      timeslots:
      - 2-15
      type: octoi
    - account: site-2
      bsc:
        account: site-2
        listen: 192.0.2.10:10015
        peer: 192.0.2.2:10014
        type: octoi
      line: 2
      listen: 192.0.2.10:10013
      timeslots:
      - 2-15
      type: octoi
---
# Source: traugw/templates/configmap.yaml
apiVersion: v1
kind: ConfigMap
metadata:
  name: bss-traugw-south-config
  namespace: "ran"
  labels:
    app.kubernetes.io/instance: bss
    app.kubernetes.io/managed-by: Helm
    app.kubernetes.io/name: traugw
    app.kubernetes.io/version: 0.1.0
    helm.sh/chart: traugw-0.1.0
data:
  traugw.yaml: |
    drain-s: 600
    http:
      listen: ${POD_IP}:9460
    log:
      format: json
      level: info
    mgcp:
      allow:
      - 192.0.2.2
      evict: true
      listen: 192.0.2.11:2427
    rtp:
      address: 192.0.2.11
      advertise: 192.0.2.11
      ports: 16000-19999
    speech: {}
    state:
      directory: /var/lib/traugw
    threads: 2
    tunnels:
    - line: 3
      listen: 192.0.2.11:4010
      peer: 198.51.100.7:4010
      timeslots:
      - 2
      - 3
      - 4
      type: cesopsn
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
