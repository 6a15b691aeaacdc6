name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: Python ${{ matrix.python }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.12", "3.13", "3.14", "3.15"]
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: pyproject.toml
      # .ci/run installs it only for root.
      - name: Install zsh, for the tests of its prompt
        run: sudo apt-get update -qq && sudo apt-get install -y -qq zsh
      - name: Lint and test
        run: .ci/run
        env:
          PYTHON: python${{ matrix.python }}
