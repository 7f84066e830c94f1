# Syncs the rule file on the main branch to MongoDB and Redis.
name: Sync rules

on:
  push:
    branches: [main]
    paths: [rules.yaml]

permissions:
  contents: read

concurrency: rules-sync

jobs:
  sync:
    runs-on: ubuntu-latest
    environment: production
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/ratectl
        env:
          RATECTL_REDIS: ${{ secrets.RATECTL_REDIS }}
          RATECTL_MONGO: ${{ secrets.RATECTL_MONGO }}
          RATECTL_REASON: commit ${{ github.sha }}
        with:
          script: rules sync rules.yaml --yes
