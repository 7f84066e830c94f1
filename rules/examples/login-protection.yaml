# yaml-language-server: $schema=../rules.schema.json
#
# Slows down password guessing and email abuse, and barely limits the rest of the site.

fallback: { limit: 1200, window: 1m, algorithm: token_bucket, on_failure: allow }

rules:
  # Unlike a fixed window, a sliding window has no boundary where twice the limit can get through.
  - name: login
    target: ip
    endpoint: /login
    methods: [POST]
    algorithm: sliding_window
    limit: 5
    window: 1m
    also: [{ limit: 50, window: 1d }] # stops an attacker who stays under 5 per minute
    on_failure: deny # a Redis outage must not allow extra guesses

  # Counts per user, so that using more addresses gives no extra guesses at a six-digit code.
  - name: second-factor
    target: user
    endpoint: /login/code
    methods: [POST]
    algorithm: sliding_window
    limit: 5
    window: 15m
    on_failure: deny

  - name: password-reset
    target: ip
    endpoint: /password/**
    methods: [POST]
    algorithm: sliding_window
    limit: 3
    window: 1h

  - name: sign-up
    target: ip
    endpoint: /signup
    methods: [POST]
    limit: 10
    window: 1d
