name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The install check refuses a shallow clone.
      - uses: actions/setup-python@v5
        with:
          # The last is the default, and the other is for `make test-newer`.
          python-version: |
            3.13
            3.11
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: .ci/run
