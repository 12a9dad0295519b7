PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test quick lint browser

run: .venv/run.stamp
	$(BIN)/cmsc app

test: lint browser
	$(BIN)/pytest

quick: lint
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
