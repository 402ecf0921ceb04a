# The health port needs no rule: a pod's own node can always reach it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: tailrace-simulation
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: tailrace-simulation
  # With no egress rule, a replica can open no connection.
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: tailrace-optimizer
      ports: [{port: 7401}]
    - from:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports: [{port: 7402}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: tailrace-optimizer
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: tailrace-optimizer
  policyTypes: [Ingress, Egress]
  ingress:
    # Any pod of this namespace, and of those labelled tailrace-client=true.
    - from:
        - podSelector: {}
        - namespaceSelector:
            matchLabels:
              tailrace-client: "true"
      ports: [{port: 7400}, {port: 8400}]
    - from:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports: [{port: 7402}]
  egress:
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: tailrace-simulation
      ports: [{port: 7401}]
    # DNS, wherever the cluster runs it.
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
