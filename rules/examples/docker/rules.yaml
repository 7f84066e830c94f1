# A first rule set for compose.yaml.
rules:
  - name: everyone
    target: ip
    limit: 3
    window: 1m
