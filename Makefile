PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
# The test tools are installed without bytecode, which is slow to make for all of them: it is kept as it is needed.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: report lint kernels test docs repro pins lowest

report: .venv/.installed
	$(BIN)/panelbench run

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

# Compile `collapse` once, so that the test processes do not each do it.
kernels: .venv/.installed-dev
	$(BIN)/panelbench assess examples/panels.csv --method collapse >/dev/null 2>&1

test: lint kernels
	OMP_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadgroup

# The pages of docs/ that are generated from the field dictionary, the registry and the errata.
docs: .venv/.installed
	$(BIN)/python docs/generate.py
	$(BIN)/python docs/transcripts.py

repro: .venv/.installed-dev
	PATH="$(CURDIR)/$(BIN):$$PATH" dvc repro

# Record the installed versions as the ones that `make` installs. An Intel Mac has no wheels of the newest of these,
# so it is left to find its own.
NOT_ON_AN_INTEL_MAC := cryptography|llvmlite|numba|numpy
pins: .venv/.installed-dev
	$(BIN)/python -m pip freeze --exclude-editable \
		| sed -E "s/^($(NOT_ON_AN_INTEL_MAC))==.*/&; sys_platform != 'darwin' or platform_machine != 'x86_64'/" > constraints.txt

# Install the lowest version of each dependency that pyproject.toml allows, and do the main jobs with them.
LOWEST ?= .venv-lowest
lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	sed -nE 's/.*"([a-z_-]+)(\[.*\])?>=([0-9.]+).*/\1==\3/p' pyproject.toml > $(LOWEST)/lowest.txt
	$(LOWEST)/bin/python -m pip install --quiet --no-compile --constraint $(LOWEST)/lowest.txt '.[dask,dvc,tdms]'
	PATH="$(abspath $(LOWEST))/bin:$$PATH" tests/end_to_end/main_jobs.sh

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --constraint constraints.txt --editable '.[dev]'
	touch $@ .venv/.installed
