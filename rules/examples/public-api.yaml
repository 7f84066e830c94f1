# yaml-language-server: $schema=../rules.schema.json
#
# A public API that anyone may call, and that is more generous to callers who sign in.

# Your own services and monitors. List only networks that no outside request can come from.
allow: [10.0.0.0/8]

rules:
  # A browser sends a preflight before a cross-origin call, which should not cost the caller twice.
  - { name: preflight, methods: [OPTIONS], exempt: true }
  - { name: health, endpoint: /healthz, exempt: true }

  # A token bucket lets a page send its first requests at once, and then allows one per second.
  - name: anonymous
    target: ip
    algorithm: token_bucket
    limit: 60
    window: 1m
    burst: 20

  - name: signed-in
    target: user
    algorithm: token_bucket
    limit: 600
    window: 1m
    burst: 100
    also: [{ limit: 100000, window: 1d }]

  # An endpoint rule takes precedence over every global rule, so search needs a rule for each kind
  # of caller.
  - name: search-anonymous
    target: ip
    endpoint: /api/search/**
    algorithm: sliding_window
    limit: 10
    window: 1m

  - name: search-signed-in
    target: user
    endpoint: /api/search/**
    algorithm: sliding_window
    limit: 60
    window: 1m

  # A shadow rule denies nobody. Watch what it would deny before you enforce it.
  - name: writes-trial
    target: user
    methods: [POST, PUT, PATCH, DELETE]
    limit: 30
    window: 1m
    shadow: true
