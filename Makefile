PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)

PYTEST := "$(BIN)/pytest" --numprocesses auto --maxprocesses 8 --dist worksteal
COMPILED := $(CURDIR)/.cache/compiled
WITH_COMPILED := PYTHONSAFEPATH=1 PYTHONPATH="$(COMPILED):$(CURDIR)"

.PHONY: demo test test-slow test-compiled compiled lint test-vscode bench fuzz

demo: .venv/demo.stamp
	@"$(BIN)/python" editors/nvim/demo.py

test: lint
	$(PYTEST) -m "not slow"

test-slow: .venv/dev.stamp
	$(PYTEST) -m slow

# The same tests on the compiled modules, as users who have a C compiler get them.
test-compiled: compiled
	$(WITH_COMPILED) $(PYTEST) tests/engine tests/gig tests/features tests/server

compiled: .venv/dev.stamp
	rm -rf "$(COMPILED)"
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --no-deps --target "$(COMPILED)" .

lint: .venv/dev.stamp
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/lint-imports"

test-vscode: .venv/dev.stamp
	editors/vscode/test/run.sh

bench: compiled
	@$(WITH_COMPILED) "$(BIN)/python" -m benchmarks $(SUITES)

fuzz: .venv/dev.stamp
	GIG_FUZZ=50 $(PYTEST) tests/engine/test_edits.py tests/gig/test_tree.py

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gig-lsp needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv || { rm -f $@; exit 1; }

# One stamp for each extra in pyproject.toml.
.venv/%.stamp: pyproject.toml .venv/pyvenv.cfg
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
