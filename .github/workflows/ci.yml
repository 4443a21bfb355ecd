name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        part: [tests, drills]
    # .ci/run installs Debian's packages, as root.
    container: node:22-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      # For the programs that Debian does not have.
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run ${{ matrix.part }}
