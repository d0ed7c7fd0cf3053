name: Publish

on:
  push:
    tags: ["v[0-9]*"]

permissions:
  contents: read

jobs:
  # It is a job of its own, so that a wrong tag fails before the long checks.
  release:
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: npm run --silent deno -- task release:check "$GITHUB_REF_NAME"

  check:
    needs: release
    uses: ./.github/workflows/ci.yml

  # Only this job can get a token, and it runs none of the tests' packages.
  publish:
    needs: check
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      # Deno uses the token to sign in to JSR, and to sign the provenance.
      - run: npm run --silent deno -- publish
