"""Whether an opened file holds points, a matrix or a graph."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from cmsc_core._errors import InputError
from cmsc_core._reading.cells.table import TEXT, Network, Table, row_numbers
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.opening import Opened
from cmsc_core._reading.formats.sparse import Sparse
from cmsc_core._reading.graphs.edge_lists import (
    could_take_node_table,
    looks_like_edges,
    with_settled_header,
)
from cmsc_core._reading.graphs.simple import read_graph
from cmsc_core._reading.matrices.condensed import expanded
from cmsc_core._reading.matrices.squares import find_square, looks_like_matrix, starts_like_matrix
from cmsc_core._reading.matrices.values import full_matrix, matrix_fields
from cmsc_core._reading.options import Kind, ReadOptions, control
from cmsc_core._reading.points.features import read_points
from cmsc_core._reading.points.sparse_points import read_sparse_points
from cmsc_core._reading.roles.nodes import node_fields
from cmsc_core._reading.wording import counted


def interpret(
    name: str, opened: Opened, nodes: Table | None, options: ReadOptions, found: Findings
) -> dict[str, Any]:
    """The fields of the Dataset."""
    if isinstance(opened, Sparse):
        opened = opened.interpreted(options, found)
        options = replace(options, kind="edges" if isinstance(opened, Network) else "points")
    if isinstance(opened, Sparse):
        return read_sparse_points(opened.matrix, nodes, options, found)
    found.preview = (opened.edges if isinstance(opened, Network) else opened).preview()
    if isinstance(opened, Network):
        if options.kind not in (None, "edges"):
            raise InputError(
                f"This is a graph, not {options.kind}. Set {control('kind')} to edges."
            )
        found.settings["kind"] = "edges"
        return read_graph(opened, nodes, options, found)
    kind = options.kind or _implied_kind(opened, options)
    if kind not in ("points", "edges") and (fields := _as_matrix(opened, nodes, options, found)):
        return fields
    if kind == "edges" or (kind is None and _holds_edges(name, opened, nodes, found)):
        found.settings["kind"] = "edges"
        table = with_settled_header(opened, options, found)
        found.preview = table.preview()
        return read_graph(table, nodes, options, found)
    found.settings["kind"] = "points"
    return read_points(opened, nodes, options, found)


def _implied_kind(table: Table, options: ReadOptions) -> Kind | None:
    if options.edge_columns or options.edge_weights:
        return "edges"
    is_for_points = "feature" in dict(options.roles).values() or options.categories == "use"
    return "points" if is_for_points or table.has_places else None


def _holds_edges(name: str, table: Table, nodes: Table | None, findings: Findings) -> bool:
    if nodes is None:
        return looks_like_edges(table, name, findings)
    if findings.is_classic or could_take_node_table(table):
        return True
    try:
        return looks_like_edges(table, name, findings)
    except InputError:  # It could be either, and a node table tips the balance.
        return True


def _as_matrix(
    table: Table, nodes: Table | None, options: ReadOptions, findings: Findings
) -> dict[str, Any] | None:
    """None if the table is no matrix and the user did not say that it is."""
    trial = Findings(findings.is_classic, settings=findings.settings)
    matrix, labels = expanded(table, options, findings), None
    if matrix is None:
        square = find_square(table, options.decimal, trial)
        if square is None and (options.kind or starts_like_matrix(table)):
            shape = f"{counted(table.n_rows, 'row')} and {counted(len(table.columns), 'column')}"
            raise InputError(
                f"The table {'should be' if options.kind else 'starts like'} a matrix, but its "
                f"{shape} are not a square of numbers. Check that the file is not cut short, or "
                f"set {control('kind')} or {control('header')}."
            )
        if square is None or not (options.kind or looks_like_matrix(square, findings.is_classic)):
            return None
        findings.notes += trial.notes
        matrix, labels = full_matrix(square, options.kind, findings)
    is_phylip = findings.first_lines.lstrip().partition("\n")[0].strip() == str(len(matrix))
    fields = matrix_fields(matrix, labels, options.kind, is_phylip, findings)
    ids = pa.array(labels, TEXT) if labels else row_numbers(len(matrix))
    return node_fields(ids, nodes, options, findings, np.arange(len(ids))) | fields
