# A manual workflow that pauses the chain plane. The guardian's key can only pause and block.
name: Pause

on:
  workflow_dispatch:
    inputs:
      reason:
        description: The reason for the pause. It is stored on chain, where anyone can read it.
        required: true

permissions:
  contents: read

jobs:
  pause:
    runs-on: ubuntu-latest
    environment: production
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/ratectl
        env:
          RATECTL_URL: ${{ secrets.RATECTL_URL }}
          RATECTL_PROGRAM_ID: ${{ vars.RATECTL_PROGRAM_ID }}
          RATECTL_KEYPAIR: env:GUARDIAN_KEY
          GUARDIAN_KEY: ${{ secrets.GUARDIAN_KEY }}
          RATECTL_REASON: ${{ inputs.reason }}
        with:
          script: pause
