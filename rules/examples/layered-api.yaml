# yaml-language-server: $schema=../rules.schema.json
#
# An API with keys and tenants. Each layer picks its own best rule, and a request must pass them all.

# Applies where no rule of the default layer matches, which includes API requests without a key.
fallback: { limit: 60, window: 1m }

rules:
  - { name: preflight, methods: [OPTIONS], exempt: true }
  - { name: health, endpoint: /healthz, exempt: true }

  # Between rules with the same endpoint, the more exact host wins.
  - { name: login, target: ip, endpoint: /login, limit: 5, window: 1m }
  - { name: shop-login, target: ip, host: "*.shop.example", endpoint: /login, limit: 2, window: 1m }

  # A client can invent a key for each request, so another layer limits its address too.
  - { name: api-key, target: "header:X-Api-Key", endpoint: /api/**, limit: 600, window: 1m }
  - { name: address, layer: address, target: ip, endpoint: /api/**, limit: 1200, window: 1m }

  # The claim comes from a verified token, so it cannot be invented.
  - { name: tenant, layer: tenant, target: "claim:org_id", endpoint: /api/**, limit: 5000, window: 1m }

  # One counter for all callers together: the most that the servers can take.
  - { name: ceiling, layer: site, target: all, endpoint: /api/**, limit: 50000, window: 1m }
