import pytest

from cmsc_core._kernels import in_chunks


def test_chunks_keep_their_order_and_report_progress():
    shares = []
    ranges = in_chunks(lambda *ends: ends, 10, 4, lambda share, task: shares.append(share))
    assert ranges == [(0, 4), (4, 8), (8, 10)]
    assert shares == pytest.approx([0, 1 / 3, 2 / 3, 1])
