"""Condensed matrices: one triangle row after row in a single column, as SciPy's pdist gives."""

import math

import numpy as np

from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.columns import read_columns
from cmsc_core._reading.cells.table import Table
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.matrices.near_or_far import obeys_triangles
from cmsc_core._reading.options import ReadOptions
from cmsc_core._types import Floats

# From here on, a column seldom has just the length of a triangle by chance.
_MANY_ITEMS = 30


def expanded(table: Table, options: ReadOptions, findings: Findings) -> Floats | None:
    """The matrix if the user asks for one. If the table only looks like one, that is a doubt."""
    n_values = table.n_rows * len(table.columns)
    n = (1 + math.isqrt(1 + 8 * n_values)) // 2
    if 1 not in (table.n_rows, len(table.columns)) or n * (n - 1) // 2 != n_values or n < 3:
        return None
    columns = read_columns(table, table.names, options.decimal, Findings()).values()
    if any(len(column.strays) for column in columns):
        return None
    upper = np.full((n, n), np.nan)
    upper[np.triu_indices(n, 1)] = np.concatenate([column.values for column in columns])
    matrix = np.fmax(upper, upper.T)
    if options.kind:
        findings.notes.append(f"The {n_values:,} values are the pairs of {n:,} items, row by row.")
        return matrix
    is_unnamed = names.is_placeholder(table.names[0]) or names.edge_meaning(table.names[0])
    if is_unnamed and not (matrix < 0).any() and (n >= _MANY_ITEMS or obeys_triangles(matrix)):
        findings.doubt(
            f"The {n_values:,} values are read as points, but may be a condensed matrix: the "
            f"distances between {n:,} items.",
            "Read them as distances",
            kind="distances",
        )
    return None
