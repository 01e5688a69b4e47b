PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint typing

demo: $(VENV)/.installed
	$(BIN)/gearopt optimize speed-reducer --out build/demo

test: $(VENV)/.dev-installed
	$(BIN)/pytest -n 2

lint: $(VENV)/.dev-installed typing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Type checkers cannot follow the package-dir mapping, so they get the four folders as one tree of links.
typing:
	@rm -rf build/typing && mkdir -p build/typing/gearopt
	@for part in optimizer/* problems results solvers; do ln -s "$(CURDIR)/$$part" build/typing/gearopt/; done

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	@touch $@

$(VENV)/.dev-installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	@touch $@ $(VENV)/.installed
