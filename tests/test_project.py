"""The project's own rules: the docs run, links lead somewhere, and imports go one way."""

import ast
import re
import shlex
from pathlib import Path

import pytest

from cmsc_app.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
STAGES = ["_reading", "_spanning", "_weighting", "_solving", "_explaining", "_drawing"]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{index}")
        for page in PAGES
        for index, block in enumerate(
            re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.S)
        )
    ]


@pytest.fixture
def beside_the_samples(tmp_path, monkeypatch):
    (tmp_path / "sample_data").symlink_to(ROOT / "sample_data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("program", blocks("python"))
def test_python_examples_run(program, beside_the_samples):
    exec(program, {})


@pytest.mark.parametrize("commands", blocks("console"))
def test_command_examples_run(commands, beside_the_samples):
    lines = re.findall(r"^\$ cmsc (.*)", commands, re.M)
    assert lines
    assert [main(shlex.split(line)) for line in lines] == [0] * len(lines)


def test_links_between_pages_lead_somewhere():
    targets = [
        page.parent / target
        for page in PAGES
        for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text("utf-8"))
    ]
    assert set(PAGES[1:]) <= set(targets)
    assert [target for target in targets if not target.exists()] == []


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def test_imports_run_one_way():
    for path in ROOT.glob("cmsc_core/**/*.py"):
        stage = path.relative_to(ROOT).parts[1]
        later = STAGES[STAGES.index(stage) + 1 :] if stage in STAGES else []
        barred = ("streamlit", "cmsc_app", *(f"cmsc_core.{name}" for name in later))
        assert [name for name in imports_of(path) if name.startswith(barred)] == [], path
