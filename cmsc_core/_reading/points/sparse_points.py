"""Points with so many features, nearly all zero, that they stay a sparse matrix."""

from typing import Any

import numpy as np
import pandas as pd

from cmsc_core._errors import InputError
from cmsc_core._reading.cells.table import Table, row_numbers
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import ReadOptions, control
from cmsc_core._reading.roles.nodes import node_fields
from cmsc_core._reading.wording import counted


def read_sparse_points(
    matrix: Any, second: Table | None, options: ReadOptions, findings: Findings
) -> dict[str, Any]:
    n_rows, n_columns = matrix.shape
    findings.settings |= {"kind": "points", "metric": options.metric or "euclidean"}
    if options.scaling not in (None, "none"):
        raise InputError(
            f"A matrix this large stays sparse and unscaled. Set {control('scaling')} to none."
        )
    findings.notes.append(
        f"The {counted(n_columns, 'feature')} are kept as a sparse matrix, and are not scaled."
    )
    if options.metric is None:
        findings.doubt(
            "Distances are Euclidean, so a row's total counts as well as its pattern.",
            "Compare only the patterns",
            metric="cosine",
        )
    row_of_entry = np.repeat(np.arange(n_rows), np.diff(matrix.indptr))
    reasons = np.full(n_rows, None, object)
    if options.metric == "cosine":
        is_zero = np.bincount(row_of_entry, matrix.data != 0, n_rows) == 0
        reasons[is_zero] = "all zeros have no direction"
    reasons[row_of_entry[~np.isfinite(matrix.data)]] = "a value is not finite"
    left_out, used = np.flatnonzero(pd.notna(reasons)), np.flatnonzero(pd.isna(reasons))
    if len(left_out):
        first = f"row {left_out[0] + 1:,}, where {reasons[left_out[0]]}"
        if not len(used):
            raise InputError(f"Every row would be left out, from {first}.")
        findings.notes.append(f"Left out {len(left_out):,} of {n_rows:,} rows, from {first}.")
    return node_fields(row_numbers(n_rows), second, options, findings, rows=used) | {
        "features": matrix[used] if len(left_out) else matrix,
        "feature_names": tuple(f"column {number}" for number in range(1, n_columns + 1)),
        "metric": findings.settings["metric"],
        "left_out": pd.Series(reasons[left_out], index=left_out, dtype="str"),
    }
