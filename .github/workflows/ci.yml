name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/YoWASP
            ~/.cargo/registry
            ~/.local/share/rsfec/tools
            target
          key: ${{ runner.os }}-${{ hashFiles('Cargo.lock', 'scripts/install-tools') }}
      - run: .ci/run
