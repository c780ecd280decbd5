# docs/operations.md says which secrets to make first. Then:  kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: creditcluster
resources: [coordinators.yaml, workers.yaml]

# Point this at the image that you have built and pushed.
images:
  - { name: creditcluster, newName: creditcluster, newTag: latest }

configMapGenerator:
  - name: cluster
    literals:
      - CREDITCLUSTER_JOIN=coordinator-0.coordinator:4053,coordinator-1.coordinator:4053,coordinator-2.coordinator:4053
      - CREDITCLUSTER_TLS=/tls
