PYTHON ?= python3
CALLS ?= 20000
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
RUNS := .venv/runs
READY := .venv/ready
NODE := .venv/node/ready

.PHONY: run test test-browser lint bench agreement generated picture

$(RUNS): pyproject.toml
	$(PYTHON) -m venv .venv
	$(PIP) --editable .
	touch $@

$(READY): $(RUNS)
	$(PIP) --editable '.[dev]'
	touch $@

# ARGS is read by the shell, as on a command line: make run ARGS='2 \* 3'
run: $(RUNS)
ifeq ($(value ARGS),)
	@EXPR_DEBUG_TOKENS=1 EXPR_DEBUG_SYA_STEP=1 EXPR_DEBUG_RPN=1 EXPR_DEBUG_AST=1 \
		$(BIN)/expr 2 + 3 '*' '(' 4 - 1 ')'
else
	@set -f; $(BIN)/expr $(value ARGS) || test $$? = 1
endif

# THOROUGH=1 tries all the random cases, and starts each command afresh.
test: $(READY)
	$(BIN)/pytest -n auto --dist worksteal

# The page's linter, and the browser tests' two packages. Pyodide is the release that an exported site loads.
$(NODE): Makefile | $(READY)
	npm install --silent --no-audit --no-fund --no-save --prefix .venv/node \
		@biomejs/biome@2.6.11 axe-core@4.14.1 pyodide@314.0.8
	touch $@

test-browser: $(READY) $(NODE)
	$(BIN)/pytest -m browser

picture: $(READY)
	$(BIN)/python -m tools.picture

bench: $(READY)
	$(BIN)/python -m benchmarks $(SCRIPTS)

agreement: $(READY)
	$(BIN)/python -m benchmarks.agreement $(CALLS) $(SEED)

generated: $(READY)
	$(BIN)/python -m tools.generate

lint: $(READY) $(NODE)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	.venv/node/node_modules/.bin/biome ci --error-on-warnings
