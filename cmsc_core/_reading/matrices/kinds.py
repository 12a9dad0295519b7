"""Whether a matrix holds distances or similarities."""

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.matrices.near_or_far import meaning_of
from cmsc_core._reading.matrices.squares import RELATIVE_ERROR
from cmsc_core._reading.options import Kind, control
from cmsc_core._types import Floats


def guess_kind(
    matrix: Floats, had_infinity: bool, is_phylip: bool, findings: Findings
) -> tuple[Kind, str]:
    """The kind, and the evidence for it. Any but the diagonal's leaves a doubt."""
    n, diagonal = len(matrix), matrix.diagonal()
    known = np.nan_to_num(matrix)
    largest = np.abs(known).max()
    n_off_diagonal = np.count_nonzero(known) - np.count_nonzero(known.diagonal())
    is_sparse = 2 * np.count_nonzero(known) <= n * (n - 1) or ((known == 0) | (known == 1)).all()
    has_diagonal = not np.isnan(diagonal).all()
    pattern = None if findings.is_classic else meaning_of(matrix)
    if np.nan_to_num(np.abs(diagonal)).max() > RELATIVE_ERROR * largest:
        if np.nanmean(diagonal) >= known.mean() and np.mean(diagonal >= known.mean(axis=1)) > 0.9:
            return "similarities", "its diagonal is large"
        if is_sparse:
            return "similarities", "it looks like a graph's adjacency matrix"
    elif had_infinity:
        return "distances", "some values are infinite"
    elif is_sparse and np.count_nonzero(matrix == 0) > n:
        if pattern == "distance" and largest > 1:
            _doubt("similarities", "it is mostly zeros", findings)
        return "similarities", "it looks like a graph's adjacency matrix"
    elif is_sparse and (not has_diagonal or largest == 1 or not n_off_diagonal):
        return _doubt("similarities", "it is mostly empty, as a graph's adjacency matrix", findings)
    elif pattern == "similarity":
        return _doubt("similarities", "rows that are alike have large values", findings)
    elif has_diagonal:
        if is_sparse:
            _doubt("distances", "its diagonal is zero", findings)
        return "distances", "its diagonal is zero"
    elif pattern == "distance":
        return "distances", "rows that are alike have small values"
    elif 90 < largest <= 100 and np.nanmin(matrix) >= 60 and not findings.is_classic:
        return _doubt("similarities", "its values look like percent identities", findings)
    elif largest > 1:
        return _doubt("distances", "it has no diagonal and values above 1", findings)
    elif is_phylip:
        return _doubt("distances", "it is laid out as PHYLIP's are", findings)
    raise InputError(
        "The table looks like a matrix, but its diagonal does not show whether it holds distances "
        f"or similarities. Set {control('kind')}."
    )


def _doubt(kind: Kind, evidence: str, findings: Findings) -> tuple[Kind, str]:
    other = "distances" if kind == "similarities" else "similarities"
    larger = "more alike" if kind == "similarities" else "further apart"
    findings.doubt(
        f"The matrix is taken to hold {kind}, so larger means {larger}.",
        f"Read it as {other}",
        kind=other,
    )
    return kind, evidence
