PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin

.PHONY: report test docs repro pins

report: .venv/.installed
	$(BIN)/panelbench run

test: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	OMP_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadgroup

# The pages of docs/ that are generated from the field dictionary, the registry and the errata.
docs: .venv/.installed
	$(BIN)/python docs/generate.py

repro: .venv/.installed-dev
	PATH="$(CURDIR)/$(BIN):$$PATH" dvc repro

# Record the installed versions as the ones that `make` installs.
pins: .venv/.installed-dev
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@ .venv/.installed
