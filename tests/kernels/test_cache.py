"""Where compiled code comes from, seen from small programs in processes of their own."""

import os
import subprocess
import sys

import pytest

from tests.kernels.cache import wait_for_compiler

FACTOR = """
from cmsc_core._kernels import inline

@inline
def factor():
    return 2
"""
MODULE = """
from cmsc_core._kernels import kernel
from factor import factor

@kernel
def scaled(values):
    return factor() * values[0]

def report(size=1):
    import numpy
    result = scaled(numpy.full(size, 21))
    is_loaded = scaled.stats.cache_hits
    print(result, "loaded" if is_loaded else "compiled" if scaled.signatures else "interpreted")
"""
START = "from cmsc_core._kernels import *; start_without_compiling()"


@pytest.fixture
def run(tmp_path):
    (tmp_path / "factor.py").write_text(FACTOR)
    (tmp_path / "module.py").write_text(MODULE)
    settings = os.environ | {
        "XDG_CACHE_HOME": str(tmp_path / "cache"),
        "NUMBA_CACHE_DIR": "",
        "PYTHONDONTWRITEBYTECODE": "1",
    }

    def run(*lines):
        program = "\n".join([f"import sys; sys.path.append({str(tmp_path)!r})", *lines])
        command = [sys.executable, "-c", program.replace("\n", "\nfrom module import *\n", 1)]
        done = subprocess.run(command, env=settings, text=True, capture_output=True)
        assert not done.stderr
        return done.stdout.splitlines()

    return run


def test_code_is_kept_until_a_file_that_it_reaches_changes_or_it_is_damaged(run, tmp_path):
    assert run("report()") + run("report()") == ["42 compiled", "42 loaded"]
    (tmp_path / "factor.py").write_text(FACTOR.replace("2", "3"))
    assert run("report()") == ["63 compiled"]
    (kept,) = tmp_path.rglob("*.nbc")
    kept.write_bytes(kept.read_bytes()[:100])
    assert run("report()") == ["63 compiled"]


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux honours XDG_CACHE_HOME.")
def test_a_first_start_leaves_the_code_for_the_next_even_in_a_read_only_install(run, tmp_path):
    # A file in a folder's place stops even root, which permissions would not.
    (tmp_path / "__pycache__").touch()
    assert run(START, "report()") == ["42 interpreted"]
    wait_for_compiler(tmp_path / "cache")
    assert run(START, "report()") == ["42 loaded"]


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux honours XDG_CACHE_HOME.")
def test_kernels_work_where_nothing_can_be_written(run, tmp_path):
    (tmp_path / "__pycache__").touch()
    (tmp_path / "cache").touch()
    is_warming_up = "print(is_warming_up())"
    printed = run(START, is_warming_up, "report()", is_warming_up, "report(10**6)")
    assert printed == ["False", "42 interpreted", "True", "42 compiled"]


def test_a_running_program_takes_up_the_code_and_the_other_process_ends(run):
    printed = run(
        START,
        "from cmsc_core._kernels.first_start import _compiler",
        "report()",
        "_compiler._process.wait()",
        "report()",
    )
    assert printed == ["42 interpreted", "42 loaded"]


def test_announced_work_is_compiled_for_good(run):
    assert run(START, "expect_steps(1e9)", START, "report()") == ["42 compiled"]
