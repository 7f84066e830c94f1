# The routes that traefik.yaml loads.

http:
  routers:
    application:
      rule: PathPrefix(`/`)
      middlewares: [ratectl-clear-headers, ratectl]
      service: application

  middlewares:
    # Traefik forwards every header that the client sent, so remove those that the gateway trusts.
    # A load balancer passes the first three on. If you use --user-header or --plan-header, list them here.
    # The check gets those three from the request itself. The application reads its host from Host.
    ratectl-clear-headers:
      headers:
        customRequestHeaders:
          X-Forwarded-Host: ""
          X-Forwarded-Method: ""
          X-Forwarded-Uri: ""
          X-User-Id: ""
          X-User-Plan: ""
          # It could name another host to the application than the one that was counted.
          Forwarded: ""

    # A refusal reaches the client whole. Traefik cannot send the quota headers to an allowed client.
    ratectl:
      forwardAuth:
        address: http://127.0.0.1:8080/v1/forward-auth
        # Keeps the X-Forwarded-For of the entry point's trustedIPs.
        trustForwardHeader: true
        maxResponseBodySize: 65536

  services:
    application:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:3000
