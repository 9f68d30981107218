# Runs the README's first two commands as they are typed there, each in a fresh clone.
name: README

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  readme:
    name: ${{ matrix.system.os }}, ${{ matrix.system.shell }}, ${{ matrix.command.name }}
    strategy:
      fail-fast: false
      matrix:
        system:
          - { os: ubuntu-latest, shell: bash }
          - { os: macos-latest, shell: bash }
          - { os: windows-latest, shell: cmd }
          - { os: windows-latest, shell: pwsh }
        command:
          - name: example
            line: npm install && npx cnav ut1 test-vectors/constellation.ubx --from 2016-12-31T23:59:59Z --to 2017-01-01T00:00:00Z --step 1
          - name: tests
            line: npm install && npm test
    runs-on: ${{ matrix.system.os }}
    timeout-minutes: 20
    defaults:
      run:
        shell: ${{ matrix.system.shell }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: ${{ matrix.command.line }}
