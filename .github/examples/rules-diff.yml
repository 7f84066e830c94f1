# Shows on a pull request what its rule file would change. Give it read-only credentials.
name: Diff rules

on:
  pull_request:
    paths: [rules.yaml]

permissions:
  contents: read

jobs:
  diff:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/ratectl
        env:
          RATECTL_REDIS: ${{ secrets.RATECTL_REDIS_READ_ONLY }}
          RATECTL_MONGO: ${{ secrets.RATECTL_MONGO_READ_ONLY }}
        with:
          script: |
            rules validate rules.yaml
            rules diff rules.yaml
          accept-exit-codes: 0 2
