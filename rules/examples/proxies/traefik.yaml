# Puts ratectl in front of an application: traefik --configFile=traefik.yaml
# Run it in the folder that has traefik-routes.yaml.
# Ports: Traefik 8000, the application 3000, `ratectl serve` 8080.

global:
  checkNewVersion: false
  sendAnonymousUsage: false

entryPoints:
  web:
    address: 127.0.0.1:8000
    # Traefik drops the X-Forwarded headers of every peer that is not listed here. Behind a load
    # balancer, list it here and in --trusted-hop. Never set `insecure`.
    forwardedHeaders:
      trustedIPs: [127.0.0.200]

providers:
  file:
    filename: traefik-routes.yaml
