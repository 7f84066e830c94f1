rules:
  - { name: login, target: ip, limit: many, window: 1m }
