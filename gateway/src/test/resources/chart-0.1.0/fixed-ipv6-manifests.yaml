---
# Source: traugw/templates/statefulset.yaml
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: bss-traugw-lab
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
    type: OnDelete
  selector:
    matchLabels:
      app.kubernetes.io/name: traugw
      app.kubernetes.io/instance: "bss"
      traugw/instance: "lab"
  template:
    metadata:
      labels:
        app.kubernetes.io/name: traugw
        app.kubernetes.io/instance: "bss"
        traugw/instance: "lab"
      annotations:
        checksum/config: "b41bb8ca858c1273585d2ea196b2b9018c47dde6f8a60648464913911a8d11f2"
        cni.projectcalico.org/ipAddrs: '["2001:db8::10"]'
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
          configMap: {name: bss-traugw-lab-config}
        - name: state
          emptyDir: {}
        - name: tmp
          emptyDir: {}

---
# Source: traugw/templates/configmap.yaml
apiVersion: v1
kind: ConfigMap
metadata:
  name: bss-traugw-lab-config
  namespace: "ran"
  labels:
    app.kubernetes.io/instance: bss
    app.kubernetes.io/managed-by: Helm
    app.kubernetes.io/name: traugw
    app.kubernetes.io/version: 0.1.0
    helm.sh/chart: traugw-0.1.0
data:
  traugw.yaml: |
    calls:
    - codec: amr
      endpoint: ds/e1-1/s-2/su16-0
      listen: '[::]:5000'
      mgw: '[2001:db8::30]:5002'
    drain-s: 300
    http:
      listen: 0.0.0.0:9460
    log:
      format: json
      level: info
    rtp:
      address: '::'
      advertise: 2001:db8::10
      ports: 16000-19999
    speech:
      amr-mode-set:
      - 0
      - 2
      - 4
      - 7
    state:
      directory: /var/lib/traugw
    threads: 2
    tunnels:
    - line: 1
      listen: '[::]:4000'
      peer: '[2001:db8::20]:4000'
      timeslots:
      - 2
      type: clearmode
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
