# An example, which the kustomization leaves out. It prices the job in the ConfigMap "book" every weekday evening.
apiVersion: batch/v1
kind: CronJob
metadata: { name: nightly, namespace: creditcluster }
spec:
  schedule: "0 20 * * 1-5"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 3
      template:
        spec:
          restartPolicy: Never
          enableServiceLinks: false
          securityContext: { runAsNonRoot: true }
          containers:
            - name: submit
              image: creditcluster

              # The id is the Kubernetes job's name, so a pod that is tried again waits for the same job.
              args: [submit, /book/book.json, --server, "https://api:4080", --ca, /ca/ca.crt, --id, $(JOB_NAME), --wait]
              env:
                - name: JOB_NAME
                  valueFrom: { fieldRef: { fieldPath: "metadata.labels['batch.kubernetes.io/job-name']" } }
              envFrom:
                - secretRef: { name: token }
              volumeMounts: [{ name: book, mountPath: /book }, { name: ca, mountPath: /ca }]
          volumes:
            - name: book
              configMap: { name: book }
            - name: ca
              secret: { secretName: tls, items: [{ key: ca.crt, path: ca.crt }] }
