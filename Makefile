# Each target makes the virtual environment that it needs.
PYTHON ?= python3
VENV ?= .venv
SEED ?= 1
BIN = $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test test-slow lint mutants bench reference
.DELETE_ON_ERROR:

demo: $(VENV)/has-package
	$(BIN)/rocreg examples/study.dta 'd y1 y2, pauc(.5) bseed(1) bootcc'

test: $(VENV)/has-test
	$(BIN)/python -m pytest -n auto

test-slow: $(VENV)/has-test
	$(BIN)/python -m pytest -n auto -m slow

lint: $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

mutants: $(VENV)/has-test $(VENV)/has-mutants
	$(BIN)/python -m tests.mutants --seed $(SEED)

bench: $(VENV)/has-bench
	$(BIN)/python -m benchmarks $(ONLY)

reference: $(VENV)/has-package
	$(BIN)/python docs/make_reference.py

$(VENV)/has-package: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/has-%: $(VENV)/has-package
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@
