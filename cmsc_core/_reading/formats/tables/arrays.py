"""NumPy's .npy and .npz files. Pickled objects are never loaded."""

import io
import math
import warnings
import zipfile
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from cmsc_core._errors import InputError
from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.table import Network, Table, as_text
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.sparse import Sparse, check_sparse_shape
from cmsc_core._reading.formats.tables.typed import array_table, check_array, table_of
from cmsc_core._reading.options import ReadOptions
from cmsc_core._reading.wording import listed, parsing, quoted

_ENDS = ["source", "target"]


def read_npy(content: bytes) -> Table:
    with parsing("a .npy array"):
        check_array(*_header(content))
        return array_table(_loaded(content))


def _header(content: bytes) -> tuple[tuple[int, ...], np.dtype]:
    from numpy.lib import format as npy

    stream = io.BytesIO(content)
    is_first_version = npy.read_magic(stream) == (1, 0)
    read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
    with warnings.catch_warnings(action="ignore"):  # About files from Python 2.
        shape, _, dtype = read_header(stream)
    if not dtype.hasobject and math.prod(shape) * dtype.itemsize > len(content) - stream.tell():
        raise InputError(f"The file is too short for an array of shape {shape}. Save it again.")
    return shape, dtype


def _loaded(content: bytes) -> np.ndarray:
    if _header(content)[1].hasobject:
        raise InputError(
            "The array holds pickled Python objects, which are never loaded because they can "
            "run code. Save it as numbers, with astype(float)."
        )
    with warnings.catch_warnings(action="ignore"):
        return np.load(io.BytesIO(content), allow_pickle=False)


def read_npz(content: bytes, options: ReadOptions, findings: Findings) -> Table | Network | Sparse:
    with parsing("a .npz archive"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        files = {name.removesuffix(".npy"): archive.read(name) for name in archive.namelist()}
        shapes = {name: _header(file)[0] for name, file in files.items()}
        if {"format", "shape", "data"} <= files.keys():
            return _sparse(content, _loaded(files["shape"]).tolist())
        largest = max(shapes, key=lambda name: (len(shapes[name]) == 2, math.prod(shapes[name])))
        name = findings.choose_sheet(list(files), options.sheet, largest, "array")
        array = _loaded(files.pop(name))

        def of_length(length: int) -> dict[str, np.ndarray]:
            return {
                other: _loaded(file)
                for other, file in files.items()
                if shapes[other] == (length,) and not _header(file)[1].hasobject
            }

        table = array_table(array)
        table = _with_columns(table, name, of_length(table.n_rows), findings)
        are_numbered_ends = table.names[:2] == _ENDS and array.dtype.kind in "iu"
        if are_numbered_ends and array.min() >= 0 and options.kind in (None, "edges"):
            return _with_labels(table, of_length(int(array.max()) + 1), findings)
        return table


def _with_columns(
    table: Table, name: str, beside: dict[str, np.ndarray], findings: Findings
) -> Table:
    """Arrays with a value for each row, such as y beside X, become columns that are no features."""
    if "edge" in name.lower() and len(table.columns) == 2:
        table = table_of(zip(_ENDS, table.columns.values(), strict=True))
    elif table.n_rows == len(table.columns) or len(table.columns) == 1:  # A matrix, perhaps.
        return table
    columns = {
        title: cells
        for title, array in beside.items()
        for cells in list(array_table(array).columns.values())[:1]
        if title not in table.columns
    }
    if columns:
        findings.notes.append(f"Added {listed(list(columns))}, with a value for each row.")
    header = table.header and [*table.header, *columns]
    return replace(table, columns=table.columns | columns, header=header, joined=frozenset(columns))


def _with_labels(
    edges: Table, by_node: dict[str, np.ndarray], findings: Findings
) -> Table | Network:
    """Known labels, such as y, join the nodes. Those keep the order in which edges name them."""
    for name, values in by_node.items():
        if (name == "y" or names.is_label(name)) and name not in edges.columns:
            nodes = pd.unique(np.column_stack([edges.columns[end] for end in _ENDS]).ravel())
            labels, *_ = array_table(values[nodes]).columns.values()
            findings.notes.append(f"Added {quoted(name)}, with a label for each node.")
            columns = [as_text(pa.array(nodes)), labels]
            return Network(edges, Table.of(["id", "label"], columns, unit="node"))
    return edges


def _sparse(content: bytes, shape: list[int]) -> Sparse:
    from scipy.sparse import load_npz

    check_sparse_shape(shape)
    matrix = load_npz(io.BytesIO(content))
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)  # SciPy would follow a wrong index out of its array.
    return Sparse.of(matrix)
