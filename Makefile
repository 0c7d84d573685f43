PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)

.PHONY: demo test lint test-vscode bench fuzz

demo: .venv/demo.stamp
	@"$(BIN)/python" editors/nvim/demo.py

test: lint
	"$(BIN)/pytest"

lint: .venv/dev.stamp
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/lint-imports"

test-vscode: .venv/dev.stamp
	editors/vscode/test/run.sh

bench: .venv/dev.stamp
	"$(BIN)/python" -m benchmarks

fuzz: .venv/dev.stamp
	GIG_FUZZ=50 "$(BIN)/pytest" tests/engine/test_edits.py

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gig-lsp needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv || { rm -f $@; exit 1; }

# One stamp for each extra in pyproject.toml.
.venv/%.stamp: pyproject.toml .venv/pyvenv.cfg
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
