name: CI

on:
  # A version tag gets these checks through publish.yml.
  push:
    branches: ["**"]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 20
      - run: .ci/run
        env:
          # The runner's Chromium cannot start its sandbox. Its Chrome can.
          CHROMIUM: google-chrome
