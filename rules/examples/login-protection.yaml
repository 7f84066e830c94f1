# yaml-language-server: $schema=../rules.schema.json
#
# Slows password guessing and the abuse of mail, and leaves the rest of a site nearly alone.

fallback: { limit: 1200, window: 1m, algorithm: token_bucket, on_failure: allow }

rules:
  # A sliding window has no edge at which twice the limit gets through.
  - name: login
    target: ip
    endpoint: /login
    methods: [POST]
    algorithm: sliding_window
    limit: 5
    window: 1m
    also: [{ limit: 50, window: 1d }] # for the guesser who stays under 5 a minute
    on_failure: deny # an outage of Redis must not be a chance to guess

  # By user, so that more addresses buy no more guesses at a six-digit code.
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
