# Shows in one job summary what a pull request would change on both planes. It needs no key, and
# credentials that can only read. A pull request from a fork gets no secrets, so its files are
# compared and checked without a server.
name: Diff

on:
  pull_request:
    paths: [rules.yaml, chain.yaml]

permissions:
  contents: read

jobs:
  live:
    if: github.event.pull_request.head.repo.full_name == github.repository
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/ratectl
        env:
          RATECTL_REDIS: ${{ secrets.RATECTL_REDIS_READ_ONLY }}
          RATECTL_MONGO: ${{ secrets.RATECTL_MONGO_READ_ONLY }}
        with:
          title: Web2 rules
          script: rules diff rules.yaml
          accept-exit-codes: 0 2
      - uses: ./.github/actions/ratectl
        if: ${{ !cancelled() }}
        env:
          RATECTL_URL: ${{ secrets.RATECTL_URL }}
          RATECTL_PROGRAM_ID: ${{ vars.RATECTL_PROGRAM_ID }}
        with:
          title: Chain
          script: chain diff chain.yaml
          accept-exit-codes: 0 2

  fork:
    if: github.event.pull_request.head.repo.full_name != github.repository
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2
      # The checkout is a merge commit, whose first parent is the target branch.
      - run: |
          git show HEAD^:rules.yaml >old-rules.yaml || echo 'rules: []' >old-rules.yaml
      - uses: ./.github/actions/ratectl
        with:
          title: Web2 rules, compared with the target branch
          script: rules diff rules.yaml --against old-rules.yaml
          accept-exit-codes: 0 2
      - uses: ./.github/actions/ratectl
        if: ${{ !cancelled() }}
        with:
          title: Chain, checked but not compared
          script: chain validate chain.yaml
