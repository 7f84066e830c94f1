# Fails when the chain differs from the file on the main branch. It needs no key.
name: Check the chain for drift

on:
  schedule:
    - cron: "17 * * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  drift:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/ratectl
        env:
          RATECTL_URL: ${{ secrets.RATECTL_URL }}
          RATECTL_PROGRAM_ID: ${{ vars.RATECTL_PROGRAM_ID }}
        with:
          title: Drift on chain
          # --prune also finds blocks that the file does not list. Leave it out if your provider
          # refuses getProgramAccounts.
          script: chain diff chain.yaml --prune
