# A manual workflow that pauses the chain plane, with no stored secret. GitHub proves the job's
# identity to AWS, and the guardian's key never leaves KMS.
name: Pause with KMS

on:
  workflow_dispatch:
    inputs:
      reason:
        description: The reason for the pause. It is stored on chain, where anyone can read it.
        required: true

permissions:
  contents: read
  id-token: write

jobs:
  pause:
    runs-on: ubuntu-latest
    environment: production
    steps:
      - uses: actions/checkout@v4
      # The role needs only kms:GetPublicKey and kms:Sign on the guardian's key.
      - uses: aws-actions/configure-aws-credentials@v4
        with:
          role-to-assume: ${{ vars.GUARDIAN_ROLE_ARN }}
          aws-region: ${{ vars.AWS_REGION }}
      - uses: ./.github/actions/ratectl
        env:
          # A URL that holds a provider's key belongs in a secret instead.
          RATECTL_URL: ${{ vars.RATECTL_URL }}
          RATECTL_PROGRAM_ID: ${{ vars.RATECTL_PROGRAM_ID }}
          RATECTL_KEYPAIR: exec:onchain-program/examples/signers/aws-kms
          KMS_KEY_ID: ${{ vars.GUARDIAN_KMS_KEY_ID }}
          RATECTL_REASON: ${{ inputs.reason }}
        with:
          script: pause
