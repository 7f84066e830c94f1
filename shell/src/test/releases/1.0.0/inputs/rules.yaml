version: 1
fallback: { limit: 100, window: 1d, algorithm: sliding_window, on_failure: allow }
allow: [10.0.0.0/8]
deny: [198.51.100.0/24]
ipv6_prefix: 56
rules:
  - name: login
    target: ip
    endpoint: /login
    methods: [POST]
    limit: 3
    window: 1d
    on_failure: deny
    also: [{ limit: 20, window: 7d }]
  - { name: search, target: ip, endpoint: /search/*, limit: 10, window: 1d, algorithm: sliding_window }
  - name: export
    target: user
    plan: pro
    endpoint: /export/**
    limit: 5
    window: 1d
    algorithm: token_bucket
    burst: 8
  - { name: watcher, target: ip, endpoint: /login, limit: 1, window: 1d, shadow: true }
  - { name: retired, target: user, limit: 1, window: 1m, active: false }
