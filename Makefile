# Every target sets up what it needs. ARGS goes to the command: make test ARGS="-k sheets"
PYTHON ?= python3
BIN := .venv/bin
BOOTSTRAP := $(PYTHON) deploy/bootstrap
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadgroup
# Many tests start processes, and without its bytecode each would compile the whole project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run quick test lint bench versions

run:
	@$(BOOTSTRAP) run
	$(BIN)/techmap serve --demo $(ARGS)

# The tests start many Python processes, and without bytecode each would compile the project anew.
quick test: export PYTHONDONTWRITEBYTECODE =

quick:
	@$(BOOTSTRAP) quick
	$(PYTEST) -m "not (browser or libreoffice or server or slow)" $(ARGS)

test:
	@$(BOOTSTRAP) test
	$(PYTEST) $(ARGS)

lint:
	@$(BOOTSTRAP) lint
	$(BIN)/ruff check . deploy/bootstrap
	$(BIN)/ruff format --check . deploy/bootstrap
	$(BIN)/python .ci/lint_scripts.py
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

bench:
	@$(BOOTSTRAP) bench
	$(BIN)/python -m tests.benchmarks $(ARGS)

versions:
	@$(BOOTSTRAP) versions
