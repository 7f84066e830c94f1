# yaml-language-server: $schema=../rules.schema.json
#
# One API sold in three plans. The plan comes from the caller's token.

# Applies to callers without a token, and to paths outside the API.
fallback: { limit: 30, window: 1m, algorithm: sliding_window }

rules:
  # This rule names no plan, so it also applies to any plan that has no rule of its own.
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

  # The more specific pattern wins before plans are compared, so this rule applies to every plan.
  - name: exports
    target: user
    endpoint: /api/projects/*/export
    limit: 5
    window: 1h

  # A layer of its own applies on top of the plans, so a customer gains nothing by adding users.
  - name: organisation
    layer: organisation
    target: claim:org_id
    endpoint: /api/**
    limit: 20000
    window: 1m
