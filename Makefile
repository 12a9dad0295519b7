PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test quick test-pages test-rest lint browser

run: .venv/run.stamp
	$(BIN)/cmsc app

# The browser tests mostly wait, so the others run beside them.
test: lint browser
	$(MAKE) --jobs=2 --keep-going test-pages test-rest

quick: lint test-rest

test-pages: browser
	$(BIN)/pytest tests/browser

test-rest: .venv/test.stamp
	$(BIN)/pytest --ignore=tests/browser

lint: .venv/test.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

browser: .venv/test.stamp
	$(BIN)/python -m tests.browser.chromium

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run.stamp: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/test.stamp: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[test]"
	touch $@
