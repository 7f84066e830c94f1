# yaml-language-server: $schema=../rules.schema.json
#
# One API sold in three plans. The plan comes from the caller's token.

# Callers with no token, and paths outside the API.
fallback: { limit: 30, window: 1m, algorithm: sliding_window }

rules:
  # No plan is named, so this also holds for a plan that has no rule.
  - name: free
    target: user
    endpoint: /api/**
    algorithm: token_bucket
    limit: 60
    window: 1m
    burst: 10
    also: [{ limit: 1000, window: 1d }]

  - name: pro
    target: user
    plan: pro
    endpoint: /api/**
    algorithm: token_bucket
    limit: 600
    window: 1m
    burst: 50
    also: [{ limit: 100000, window: 1d }]

  - name: enterprise
    target: user
    plan: enterprise
    endpoint: /api/**
    algorithm: token_bucket
    limit: 6000
    window: 1m
    burst: 500
    on_failure: allow

  # The more exact pattern wins before plans are compared, so this holds on every plan.
  - name: exports
    target: user
    endpoint: /api/projects/*/export
    limit: 5
    window: 1h
