PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready
OLDEST := 3.11
NEWEST := 3.15

.PHONY: run test test-oldest test-newest test-windows test-install site pictures lint fuzz bench \
	tables accept clean

run: $(READY)
	$(BIN)/scriptlangs run corpora/gsc/examples/redact_log.gsc < corpora/gsc/examples/redact_log.in

# For each of the test targets, TESTS="tests/gsc -k csv" replaces the arguments of pytest.
test: $(READY)
	$(BIN)/pytest -q $(or $(TESTS),-n auto)

# With the lowest version of each dependency that pyproject.toml allows.
test-oldest: .venv-pythons/$(OLDEST)/bin/python
	grep -oE '"[[:alnum:]_.-]+>=[0-9.]+' pyproject.toml | sed 's/"//; s/>=/==/' > .venv-pythons/lowest.txt
	$(MAKE) test PYTHON=$< VENV=.venv-oldest PIP_OPTIONS='--only-binary :all: -c .venv-pythons/lowest.txt'

test-newest: .venv-pythons/$(NEWEST)/bin/python
	$(MAKE) test PYTHON=$< VENV=.venv-newest PIP_OPTIONS='--only-binary :all: --upgrade --upgrade-strategy eager'

test-windows:
	tests/windows/wine-python -m pytest -q $(or $(TESTS),tests/windows tests/test_corpus.py)

test-install: $(READY)
	$(BIN)/pytest -q -n auto tests/installers.py

site: $(READY)-docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build

pictures: $(READY)-docs
	$(BIN)/python -m tools.pictures

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# The seeded random tests, with FACTOR times as many examples.
FACTOR ?= 20
fuzz: $(READY)
	FUZZ_FACTOR=$(FACTOR) $(BIN)/pytest -q -n auto $$(grep -rl fuzz_examples tests --include='test_*.py')

# ONLY="gsc pascal" picks languages; ONLY=growth times operations at ten times the size.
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
	rm -rf $(VENV) .venv-oldest .venv-newest .venv-pythons
	rm -rf build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check $(PIP_OPTIONS) --editable '.[dev]'
	$(BIN)/pip check
	$(BIN)/python -m compileall -q scriptlangs
	touch $@

$(READY)-docs: $(READY)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[docs]'
	touch $@

.venv-pythons/%/bin/python:
	micromamba create --quiet --yes --prefix "$(CURDIR)/.venv-pythons/$*" --channel conda-forge python=$*
