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

  other-systems:
    name: ${{ matrix.system }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
        python: ["3.11", "3.14"]
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: pyproject.toml
      - name: Install
        run: python -m pip install --editable ".[test]"
      - name: Run the demo
        run: rocreg examples/study.dta "d y1 y2, pauc(.5) bseed(1) bootcc"
      - name: Run a single-quoted line under cmd.exe
        if: runner.os == 'Windows'
        shell: cmd
        run: roctab examples\study.dta 'd y1 if site == "east", level(90)'
      - name: Test
        run: python -m pytest -n auto -rs
