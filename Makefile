# Every target sets up what it needs. ARGS goes to the command: make test ARGS="-k sheets"
PYTHON ?= python3
BIN := .venv/bin
BOOTSTRAP := $(PYTHON) deploy/bootstrap

.PHONY: run test lint bench versions

run:
	@$(BOOTSTRAP) run
	$(BIN)/techmap serve --demo $(ARGS)

test:
	@$(BOOTSTRAP) test
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint:
	@$(BOOTSTRAP) lint
	$(BIN)/ruff check . deploy/bootstrap
	$(BIN)/ruff format --check . deploy/bootstrap
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

bench:
	@$(BOOTSTRAP) bench
	$(BIN)/python -m tests.benchmarks $(ARGS)

versions:
	@$(BOOTSTRAP) versions
