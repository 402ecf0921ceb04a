apiVersion: v1
kind: Service
metadata:
  name: tailrace-simulation
spec:
  # Headless: the name resolves to every ready pod, and the optimizer balances.
  clusterIP: None
  selector:
    app.kubernetes.io/name: tailrace-simulation
  ports:
    - {name: grpc, port: 7401, targetPort: grpc}
    - {name: metrics, port: 7402, targetPort: metrics}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: tailrace-simulation
spec:
  # No replica count: the autoscaler owns it.
  selector:
    matchLabels:
      app.kubernetes.io/name: tailrace-simulation
  template:
    metadata:
      labels:
        app.kubernetes.io/name: tailrace-simulation
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # Longer than --drain-timeout.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: tailrace-simulation
      containers:
        - name: simulation
          image: tailrace-simulation
          env:
            - {name: TAILRACE_LISTEN, value: ":7401"}
            - {name: TAILRACE_METRICS_LISTEN, value: ":7402"}
            - {name: TAILRACE_HEALTH_LISTEN, value: ":7403"}
            - {name: TAILRACE_TLS_CERT, value: /secrets/simulation.crt}
            - {name: TAILRACE_TLS_KEY, value: /secrets/simulation.key}
            - {name: TAILRACE_TOKEN_FILE, value: /secrets/simulation.token}
            # Go would round a limit of one processor up to two threads.
            - name: GOMAXPROCS
              valueFrom:
                resourceFieldRef: {resource: limits.cpu}
          ports:
            - {name: grpc, containerPort: 7401}
            - {name: metrics, containerPort: 7402}
            - {name: health, containerPort: 7403}
          # Only recent kubelets can probe over TLS, so health has its own port.
          readinessProbe:
            grpc: {port: 7403}
            periodSeconds: 2
            timeoutSeconds: 2
          livenessProbe:
            grpc: {port: 7403}
            timeoutSeconds: 5
          resources:
            requests: {cpu: "1", memory: 128Mi}
            limits: {cpu: "1", memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: secrets, mountPath: /secrets, readOnly: true}
      volumes:
        - name: secrets
          secret:
            secretName: tailrace
            defaultMode: 0440
            items:
              - {key: simulation.crt, path: simulation.crt}
              - {key: simulation.key, path: simulation.key}
              - {key: simulation.token, path: simulation.token}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: tailrace-simulation
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: tailrace-simulation}
  minReplicas: 2
  maxReplicas: 16
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 60}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: tailrace-simulation
spec:
  maxUnavailable: 50%
  selector:
    matchLabels:
      app.kubernetes.io/name: tailrace-simulation
