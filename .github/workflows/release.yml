name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  release:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: "17" }
      - uses: actions/setup-node@v4
        with: { node-version: "20" }
      - run: mvn -B verify
      - name: Collect the archive, the libraries and the programs
        run: |
          mkdir release
          cp "shell/target/ratectl-${GITHUB_REF_NAME#v}.tar.gz" onchain-program/dist/* release/
          cp {onchain-program/client,rules/engine,rules/spring-boot-starter}/target/*.jar release/
          rm -f release/*-tests.jar
          (cd release && sha256sum -- * >../SHA256SUMS)
      - run: gh release create "$GITHUB_REF_NAME" release/* SHA256SUMS --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
