# Puts ratectl in front of an application behind Kubernetes' ingress-nginx: kubectl apply -f ingress-nginx.yaml
# It expects two Services in the namespace "default": the application on 3000, and ratectl on 8080.
# Run `ratectl serve --trusted-proxy CIDR` with the addresses of the controller's pods.
#
# ingress-nginx answers every refused request with a bare 403, and passes on no quota headers.
# Never set auth-cache-key: a cached answer is not counted.

apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: application
  namespace: default
  annotations:
    nginx.ingress.kubernetes.io/auth-url: http://ratectl.default.svc.cluster.local:8080/v1/auth-request
    nginx.ingress.kubernetes.io/auth-proxy-set-headers: default/ratectl-headers
spec:
  ingressClassName: nginx
  rules:
    - host: www.shop.example
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: application
                port: { number: 3000 }

---
# ingress-nginx sets X-Forwarded-For, X-Original-Method and X-Original-URL, and forwards every other
# header that the client sent. So overwrite or remove the rest of those that the gateway trusts.
apiVersion: v1
kind: ConfigMap
metadata:
  name: ratectl-headers
  namespace: default
data:
  # What nginx routes by. A crafted request can make X-Original-URL differ, and is then refused.
  X-Forwarded-Host: $host
  X-Forwarded-Uri: $request_uri
  X-Forwarded-Method: ""
  X-Original-URI: ""
  # If you use --user-header or --plan-header, list them here.
  X-User-Id: ""
  X-User-Plan: ""
