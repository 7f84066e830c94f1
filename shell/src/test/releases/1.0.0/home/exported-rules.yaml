version: 1
fallback: { limit: 100, window: 1d, algorithm: sliding_window, on_failure: allow }
allow:
  - 10.0.0.0/8
deny:
  - 198.51.100.0/24
ipv6_prefix: 56
rules:
  - name: login
    target: ip
    endpoint: /login
    methods: [POST]
    limit: 3
    window: 1d
    algorithm: fixed_window
    also: [{ limit: 20, window: 7d }]
    on_failure: deny
  - name: search
    target: ip
    endpoint: /search/*
    limit: 12
    window: 1d
    algorithm: sliding_window
  - name: export
    target: user
    endpoint: /export/**
    plan: pro
    limit: 5
    window: 1d
    burst: 8
    algorithm: token_bucket
  - name: watcher
    target: ip
    endpoint: /login
    limit: 1
    window: 1d
    algorithm: fixed_window
    shadow: true
  - name: retired
    target: user
    limit: 1
    window: 1m
    algorithm: fixed_window
    active: false
