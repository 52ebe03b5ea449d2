PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: demo install test lint format prove simulate slips docs bench faults screenshots

demo: $(INSTALLED)
	@exec $(BIN)/tagbok demo $(ARGS)

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	@touch $@

test: $(INSTALLED)
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: $(INSTALLED)
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format --quiet .

prove: $(INSTALLED)
	$(BIN)/python -m prover $(ARGS)

simulate: $(INSTALLED)
	$(BIN)/python -m simulation $(ARGS)

slips: $(INSTALLED)
	$(BIN)/python -m tools.slips $(ARGS)

docs: $(INSTALLED)
	$(BIN)/python -m tools.reference
	$(BIN)/python -m tools.translations
	$(BIN)/tagbok spectacular --format openapi-json --file docs/openapi.json

screenshots: $(INSTALLED)
	$(BIN)/python -m tools.screenshots

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks $(ARGS)

faults: $(INSTALLED)
	$(BIN)/python -m benchmarks.faults $(ARGS)
