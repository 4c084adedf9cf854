name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: ${{ matrix.part }}
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        part: [lint, test, outside, proofs, package]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/YoWASP
            ~/.cargo/registry
            ~/.local/share/rsfec/tools
            target
          key: ${{ runner.os }}-${{ matrix.part }}-${{ hashFiles('Cargo.lock', 'scripts/install-tools') }}
      - run: .ci/run ${{ matrix.part }}
