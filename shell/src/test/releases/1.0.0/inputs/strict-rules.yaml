fallback: { limit: 1, window: 1h }
rules:
  - { name: login, target: ip, endpoint: /login, limit: 1, window: 1h }
  - { name: upload, target: ip, endpoint: /upload, limit: 1, window: 1h }
