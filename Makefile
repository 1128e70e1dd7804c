PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready

.PHONY: run test test-windows lint fuzz bench tables accept clean

run: $(READY)
	$(BIN)/scriptlangs run corpora/gsc/examples/redact_log.gsc < corpora/gsc/examples/redact_log.in

test: $(READY)
	$(BIN)/pytest -q -n auto

# Under Wine. TESTS="tests/windows -k pipe" picks others.
TESTS ?= tests/windows tests/test_corpus.py
test-windows:
	tests/windows/wine-python -m pytest -q $(TESTS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# The seeded random tests, with FACTOR times as many examples.
FACTOR ?= 20
fuzz: $(READY)
	FUZZ_FACTOR=$(FACTOR) $(BIN)/pytest -q -n auto $$(grep -rl fuzz_examples tests --include='test_*.py')

# ONLY="gsc pascal" picks languages.
bench: $(READY)
	$(BIN)/python -m benchmarks $(ONLY)

# Run after changing a grammar.
tables: $(READY)
	$(BIN)/python -m scriptlangs.core.syntax.tables $$(find scriptlangs -name parser.py)

# Takes today's messages as the expected ones, and rewrites the docs' tables of built-ins.
# Read the diff before you commit it.
accept: $(READY)
	ACCEPT=1 $(BIN)/pytest -q tests/test_messages.py tests/test_corpus.py tests/test_reference.py

clean:
	rm -rf $(VENV) build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	$(BIN)/python -m compileall -q scriptlangs
	touch $@
