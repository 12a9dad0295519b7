"""The built wheel, installed and used away from the clone."""

import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from cmsc_app.components.frame import PAGES
from tests.browser.driving import ROOT, running_app, visit
from tests.browser.explore_driving import blobs_csv, verdict
from tests.browser.tree_driving import TreeView


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT]
    subprocess.run(build, check=True)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def cmsc(wheel):
    """The command, in an environment that borrows the dependencies but not the clone."""
    home = wheel.parent / "environment"
    venv.create(home)
    paths = sysconfig.get_paths("venv", {"base": home, "platbase": home})
    python = Path(paths["scripts"], "python")
    install = [sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", wheel]
    subprocess.run(install, check=True)
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return str(python.with_name("cmsc"))


def test_the_wheel_holds_two_packages_and_nothing_else(wheel):
    tops = {name.split("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert {top for top in tops if not top.endswith(".dist-info")} == {"cmsc_core", "cmsc_app"}


def test_both_commands_work_from_any_folder(cmsc, page, tmp_path):
    (tmp_path / "mine.csv").write_bytes(blobs_csv([(0, 0), (20, 0)]))
    solve = [cmsc, "solve", "mine.csv", "-k", "2"]
    printed = subprocess.run(solve, cwd=tmp_path, capture_output=True, check=True).stdout
    assert printed.startswith(b"id,cluster,") and printed.count(b"\n") == 81
    subprocess.run([*solve, "-o", "mine.cmsc"], cwd=tmp_path, check=True)

    with running_app([cmsc, "app", "mine.cmsc", "--no-browser"], "--port", tmp_path) as url:
        visit(page, url)
        assert TreeView(page).count("clusters") == 2
        visit(page, f"{url}/?sample=rings")
        expect(verdict(page)).to_contain_text("3 clusters")
        # The theme's file applies.
        expect(page.get_by_role("button", name="Deploy")).to_have_count(0)
        for name in list(PAGES)[1:]:
            visit(page, f"{url}/{name}")
            expect(page).to_have_title(f"{name} · CMSC Explorer")
