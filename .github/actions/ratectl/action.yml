name: ratectl
description: Runs ratectl commands, and adds their output to the job's summary.

inputs:
  script:
    description: >-
      Commands, one per line. Use only fixed text here, and pass any user input through the
      RATECTL_* variables, such as RATECTL_REASON.
    required: true
  title:
    description: A heading for the output in the job's summary.
    default: ""
  accept-exit-codes:
    description: The exit codes that count as success, separated by spaces. A diff exits 2 on a difference.
    default: "0"

outputs:
  exit-code:
    description: ratectl's exit code.
    value: ${{ steps.run.outputs.exit-code }}
  output:
    description: What ratectl wrote to standard output.
    value: ${{ steps.run.outputs.output }}

runs:
  using: composite
  steps:
    - uses: actions/setup-java@v4
      with:
        distribution: temurin
        java-version: "17"
    - id: source
      shell: bash
      run: '"$GITHUB_ACTION_PATH/run.sh" fingerprint'
    - uses: actions/cache@v4
      with:
        path: ${{ runner.temp }}/ratectl
        key: ratectl-${{ runner.os }}-${{ steps.source.outputs.fingerprint }}
    - id: run
      shell: bash
      env:
        SCRIPT: ${{ inputs.script }}
        TITLE: ${{ inputs.title }}
        ACCEPTED: ${{ inputs.accept-exit-codes }}
      run: '"$GITHUB_ACTION_PATH/run.sh" run'
