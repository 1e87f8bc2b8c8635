PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo runtime test wheel

demo: $(VENV)/installed
	$(BIN)/grader demo

test: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest --numprocesses auto

# The tests of `grader page` skip without this. Building a page also caches the wheels that they need.
runtime: $(VENV)/installed-dev
	npm install --prefix . --no-save --no-package-lock --ignore-scripts --no-audit --no-fund \
		pyodide@$$($(BIN)/python -c "from grader.web.offline.runtime import VERSION; print(VERSION)")
	$(BIN)/grader page --runtime node_modules/pyodide --out out/check.html

wheel: $(VENV)/installed-dev
	$(BIN)/pytest -m installation

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	echo done > $@

$(VENV)/installed-dev: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	echo done > $@
