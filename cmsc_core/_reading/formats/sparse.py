"""Sparse matrices, from SciPy or Matrix Market: a graph if square, and otherwise points."""

import io
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from cmsc_core._errors import InputError, TooLargeError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import Network, Table, row_numbers
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.tables.typed import array_table
from cmsc_core._reading.options import ReadOptions, control
from cmsc_core._reading.wording import counted, parsing, quoted

# Up to this size, points are read just as the same dense array would be.
_DENSE_CELLS, _DENSE_COLUMNS = 20_000_000, 5_000


@dataclass(frozen=True, eq=False)
class Sparse:
    matrix: Any  # A csr_array of floats, without repeated entries.

    @classmethod
    def of(cls, matrix: Any) -> "Sparse":
        from scipy.sparse import csr_array

        check_sparse_shape(matrix.shape)
        limits.check_shape(0, 0, matrix.nnz)
        if matrix.dtype.kind not in "biuf":
            raise InputError(f"The matrix holds {quoted(matrix.dtype)} values, not real numbers.")
        rows = csr_array(matrix, dtype=np.float64, copy=True)
        rows.sum_duplicates()
        return cls(rows)

    def interpreted(self, options: ReadOptions, findings: Findings) -> "Table | Network | Sparse":
        """A graph, a table, or itself for points that are too many to be dense."""
        n_rows, n_columns = self.matrix.shape
        if n_rows == n_columns and options.kind != "points":
            return self._network(options, findings)
        if options.kind not in (None, "points"):
            raise InputError(
                f"The matrix has {counted(n_rows, 'row')} and {counted(n_columns, 'column')}, so "
                f"it can only hold points. Set {control('kind')}."
            )
        if n_rows * n_columns <= _DENSE_CELLS and n_columns <= _DENSE_COLUMNS:
            return array_table(self.matrix.toarray())
        return self

    def _network(self, options: ReadOptions, findings: Findings) -> Network:
        from scipy.sparse import triu

        is_directed = (self.matrix != self.matrix.T).nnz > 0
        entries = self.matrix.tocoo() if is_directed else triu(self.matrix)
        if is_directed and options.kind is None:
            findings.doubt(
                "The square matrix is read as a graph, though it is not symmetric.",
                "Read its rows as points",
                kind="points",
            )
        if (entries.data < 0).any():
            findings.notes.append("Some entries are negative. Only their size counts.")
        name = {"distances": "distance", "similarities": "similarity"}.get(options.kind or "")
        columns = [entries.row + 1, entries.col + 1, np.abs(entries.data)]
        edges = Table.of(
            ["source", "target", name or "weight"], list(map(pa.array, columns)), unit="entry"
        )
        nodes = Table.of(["id"], [row_numbers(self.matrix.shape[0])], unit="node")
        return Network(edges, nodes, is_directed, is_whole=True)


def check_sparse_shape(shape: Sequence[int]) -> None:
    if len(shape) != 2 or min(shape) < 1:
        raise InputError(f"The matrix has shape {tuple(shape)}, but needs rows and columns.")
    limits.check_shape(shape[0], 0)
    if shape[1] > limits.SPARSE_COLUMNS:
        raise TooLargeError(
            f"The matrix has {shape[1]:,} columns, and the limit is {limits.SPARSE_COLUMNS:,}."
        )


def read_matrix_market(text: bytes) -> Table | Sparse:
    """SciPy's reader is not used: published files often bend the rules in their first line."""
    banner = text[:1000].lstrip().partition(b"\n")[0].lower()
    if b"complex" in banner:
        raise InputError("The matrix holds complex numbers, but they must be real.")
    size = re.search(rb"(?m)^[ \t]*(\d{1,18})[ \t]+(\d{1,18})(?:[ \t]+(\d{1,18}))?[ \t]*$", text)
    if not size:
        raise InputError("The file has no line with the size of a Matrix Market matrix.")
    shape = int(size[1]), int(size[2])
    check_sparse_shape(shape)
    limits.check_shape(0, 0, int(size[3] or shape[0] * shape[1]))
    sign = -1 if b"skew" in banner else int(b"symmetric" in banner or b"hermitian" in banner)
    if sign and shape[0] != shape[1]:
        raise InputError("The matrix is declared symmetric, but is not square.")
    with parsing("Matrix Market"), warnings.catch_warnings(action="ignore"):  # About no entries.
        entries = np.loadtxt(io.BytesIO(text[size.end() :]), comments="%", ndmin=2)
    if size[3] is None:
        return array_table(_dense(entries.ravel(), shape, sign))
    _check_count(len(entries), int(size[3]))
    return Sparse.of(_from_entries(entries if len(entries) else np.empty((0, 3)), shape, sign))


def _check_count(found: int, declared: int) -> None:
    if found != declared:
        raise InputError(
            f"The file declares {counted(declared, 'value')}, but holds {found:,}. "
            "Check that it is not cut short."
        )


def _dense(values: np.ndarray, shape: tuple[int, int], sign: int) -> np.ndarray:
    """The values run down the columns, of the lower triangle only if the matrix is symmetric."""
    n = shape[0]
    _check_count(len(values), n * (n + sign) // 2 if sign else n * shape[1])
    if not sign:
        return values.reshape(shape, order="F")
    upper = np.zeros(shape)
    upper[np.triu_indices(n, sign < 0)] = values
    return upper.T + sign * np.triu(upper, 1)


def _from_entries(entries: np.ndarray, shape: tuple[int, int], sign: int) -> Any:
    from scipy.sparse import coo_array, tril

    if entries.shape[1] < 2:
        raise InputError("Each entry of the matrix needs a row and a column. Save it again.")
    places = entries[:, :2]
    is_wrong = ~((places >= 1) & (places <= shape) & (places == np.floor(places))).all(axis=1)
    if is_wrong.any():
        raise InputError(
            f"Entry {np.argmax(is_wrong) + 1:,} lies outside the matrix of {shape[0]:,} by "
            f"{shape[1]:,}. Rows and columns count from 1."
        )
    values = entries[:, 2] if entries.shape[1] > 2 else np.ones(len(entries))
    rows, columns = places.T.astype(np.int64) - 1
    matrix = coo_array((values, (rows, columns)), shape=shape)
    if not sign or (tril(matrix, -1).nnz and not (matrix != sign * matrix.T).nnz):
        return matrix
    off = rows != columns
    ends = np.concatenate([rows, columns[off]]), np.concatenate([columns, rows[off]])
    return coo_array((np.concatenate([values, sign * values[off]]), ends), shape=shape)
