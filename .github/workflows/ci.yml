name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        include:
          - mongo: ""
          - mongo: mongodb://127.0.0.1:27017
    name: mvn verify (${{ matrix.mongo && 'real MongoDB' || 'embedded servers' }})
    services:
      mongo:
        image: mongo:8
        ports: ["27017:27017"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: "17", cache: maven }
      - uses: actions/setup-node@v4
        with: { node-version: "20" }
      - run: mvn -B verify
        env:
          RATECTL_TEST_MONGO_URI: ${{ matrix.mongo }}

  system:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    container:
      image: rust:1.95-bookworm
      # The validator runs in a network namespace of its own, which takes these rights.
      options: --init --cap-add SYS_ADMIN --cap-add NET_ADMIN
    steps:
      - uses: actions/checkout@v4
        # The compatibility tests build the released commits.
        with: { fetch-depth: 0 }
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: |
            25
            17
      - uses: actions/setup-node@v4
        with: { node-version: "20" }
      - uses: actions/setup-go@v5
        with: { go-version: stable, cache: false }
      - uses: actions/cache@v4
        with:
          path: ~/.cache/ratectl/tools
          key: tools-${{ hashFiles('scripts/install-tools') }}
      - run: apt-get update -qq && apt-get install -qq -y maven
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: scripts/install-tools
      - run: scripts/system-test
        env:
          RATECTL_TEST_NEWEST_JAVA: ${{ env.JAVA_HOME_25_X64 }}

  compose:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: "17", cache: maven }
      - run: mvn -B -DskipTests package
      - run: rules/examples/docker/smoke-test
