# Syncs the chain file on the main branch, with an admin key that never leaves AWS KMS.
name: Sync the chain

on:
  push:
    branches: [main]
    paths: [chain.yaml]

permissions:
  contents: read
  id-token: write

concurrency: chain-sync

jobs:
  sync:
    runs-on: ubuntu-latest
    environment: production
    steps:
      - uses: actions/checkout@v4
      - uses: aws-actions/configure-aws-credentials@v4
        with:
          role-to-assume: ${{ vars.ADMIN_ROLE_ARN }}
          aws-region: ${{ vars.AWS_REGION }}
      - uses: ./.github/actions/ratectl
        env:
          RATECTL_URL: ${{ secrets.RATECTL_URL }}
          RATECTL_PROGRAM_ID: ${{ vars.RATECTL_PROGRAM_ID }}
          RATECTL_KEYPAIR: exec:onchain-program/examples/signers/aws-kms
          KMS_KEY_ID: ${{ vars.ADMIN_KMS_KEY_ID }}
          RATECTL_REASON: commit ${{ github.sha }}
        with:
          # With --yes alone, an unrelated merge would restore a guardian that was cleared after a
          # theft. With --prune, it would lift the blocks that were made during an incident.
          script: chain sync chain.yaml --yes --refuse-new-guardian
