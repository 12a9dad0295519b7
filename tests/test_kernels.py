import os
import subprocess
import sys

import pytest

from cmsc_core._kernels import in_chunks

PROGRAM = """
from cmsc_core._kernels import kernel

@kernel
def double(x):
    return 2 * x

print(double(21), sum(double.stats.cache_hits.values()))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux honours XDG_CACHE_HOME.")
@pytest.mark.parametrize(("has_user_cache", "hits"), [(True, [0, 1]), (False, [0, 0])])
def test_kernels_work_where_their_own_folder_cannot_be_written(tmp_path, has_user_cache, hits):
    (tmp_path / "program.py").write_text(PROGRAM)
    # A file in a folder's place stops even root, which permissions would not.
    (tmp_path / "__pycache__").touch()
    if not has_user_cache:
        (tmp_path / "cache").touch()
    settings = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache"), "NUMBA_CACHE_DIR": ""}
    command = [sys.executable, tmp_path / "program.py"]
    printed = [subprocess.check_output(command, env=settings, text=True) for _ in hits]
    assert printed == [f"42 {count}\n" for count in hits]


def test_chunks_keep_their_order_and_report_progress():
    shares = []
    ranges = in_chunks(lambda *ends: ends, 10, 4, lambda share, task: shares.append(share))
    assert ranges == [(0, 4), (4, 8), (8, 10)]
    assert shares == pytest.approx([0, 1 / 3, 2 / 3, 1])
