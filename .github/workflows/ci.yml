name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  CARGO_INCREMENTAL: 0
  # The pinned messages are those of this version.
  RUSTUP_TOOLCHAIN: 1.95.0

jobs:
  all:
    runs-on: ubuntu-24.04
    # The packages that `.ci/run` pins are those of Debian 12.
    container: rust:1.95.0-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20.20.2
      - run: apt-get update -qq && apt-get install -y -qq python3-venv
      # The checkout belongs to another user than the container's, and `.ci/distribution` clones it.
      - run: git config --global --add safe.directory '*'
      - run: .ci/run

  minimum-rust:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    env:
      RUSTUP_TOOLCHAIN: 1.88.0
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.88.0 --profile minimal
      - run: cargo check --workspace --locked
      - run: cargo test --locked --package dectab --doc

  windows:
    runs-on: windows-2022
    timeout-minutes: 60
    steps:
      # Tests compare files byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95.0 --profile minimal --component clippy
      - run: cargo test --workspace --locked

  bare-metal:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    env:
      DECTAB_TARGET: thumbv7em-none-eabihf
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95.0 --profile minimal --component clippy --target "$DECTAB_TARGET"
      - run: cargo test --locked --package dectab --test suite cargo::expansions_need_no_std
