"""The project's own rules: the docs run, links lead somewhere, and imports go one way."""

import ast
import re
import shlex
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

from cmsc_app.cli import main
from cmsc_core._lazy import interface_of

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
STAGES = [
    "_reading",
    "_spanning",
    "_weighting",
    "_solving",
    "_explaining",
    "_describing",
    "_drawing",
    "_writing",
]
LAYERS = ["study", "visitor", "components", "pages", "cli"]
SOURCES = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("cmsc_*/**/*.py")]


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


def test_links_to_sections_name_a_heading():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
        return {re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings}

    links = [
        (page.parent / target if target else page, anchor)
        for page in PAGES
        for target, anchor in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", page.read_text("utf-8"))
    ]
    assert links
    assert [(page.name, anchor) for page, anchor in links if anchor not in anchors(page)] == []


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_run_one_way():
    for path in ROOT.glob("cmsc_core/**/*.py"):
        stage = path.relative_to(ROOT).parts[1]
        later = STAGES[STAGES.index(stage) + 1 :] if stage in STAGES else []
        barred = ("streamlit", "cmsc_app", *(f"cmsc_core.{name}" for name in later))
        assert [name for name in imports_of(path) if name.startswith(barred)] == [], path


def test_the_app_imports_only_lower_layers():
    for path in ROOT.glob("cmsc_app/*/**/*.py"):
        layer = path.relative_to(ROOT).parts[1]
        barred = [f"cmsc_app.{name}" for name in LAYERS[LAYERS.index(layer) + 1 :]]
        barred += ["streamlit"] * (layer == "study")
        assert [name for name in imports_of(path) if name.startswith(tuple(barred))] == [], path


@pytest.mark.parametrize("stage", STAGES)
def test_a_stage_is_used_only_through_its_interface(stage):
    package = f"cmsc_core.{stage}"
    used = {
        name.removeprefix(f"{package}.")
        for path in SOURCES
        if stage not in path.parts
        for name in imports_of(path)
        if name.startswith(f"{package}.")
    }
    assert used - set(interface_of(package)) == set()


@pytest.mark.parametrize("stage", STAGES)
def test_an_interface_loads(stage):
    package = import_module(f"cmsc_core.{stage}")
    for name in interface_of(package.__name__):
        # A module of the same name would take its place once it is imported.
        assert find_spec(f"{package.__name__}.{name}") is None, name
        getattr(package, name)
