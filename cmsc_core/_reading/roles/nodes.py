"""The node table of a graph or a matrix."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.columns import Column, read_columns
from cmsc_core._reading.cells.table import Table, as_series, as_text, is_blank, mask
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import ReadOptions, Role, control
from cmsc_core._reading.roles.assigning import assign_roles
from cmsc_core._reading.roles.vertices import vertex_fields
from cmsc_core._reading.wording import counted, listed, quoted
from cmsc_core._types import Ints

NODE_ROLES: tuple[Role, ...] = ("id", "label", "weight", "potential", "marks", "ignored")


def node_fields(
    mentioned: pa.Array,
    nodes: Table | None,
    options: ReadOptions,
    findings: Findings,
    rows: Ints | None = None,
) -> dict[str, Any]:
    """The Dataset's fields for the nodes that the edges or the matrix mention, and any others.

    Given the ``rows`` to use, as for a matrix, the nodes are just those mentioned, in their order.
    Otherwise they take the node table's order, followed by the nodes that it lacks.
    """
    chosen = dict(options.roles)
    if nodes is None:
        if chosen:
            raise InputError(
                f"{control('roles')} names {listed(list(chosen))}, but there is no node table. "
                f"Add one (--nodes), or set {control('kind')} to points."
            )
        ids = as_series(mentioned)
        used = np.arange(len(ids)) if rows is None else rows
        return {"table": ids.to_frame("id"), "ids": ids, "used_rows": used}
    nodes = _with_settled_header(nodes, mentioned)
    key = _key_column(nodes, mentioned, chosen)
    with in_node_table():
        nodes = _aligned(nodes, key, mentioned, rows is not None, findings)
        columns = read_columns(nodes, nodes.names, options.decimal, findings)
        name = _name_column(columns, key, findings)
        known: dict[str, Role] = {key: "id"}
        if name and name not in chosen and not findings.is_classic:
            known[name] = "ignored"
        by_role = assign_roles(nodes, columns, chosen, findings, known=known)
        _check_roles(chosen)
        used = np.arange(nodes.n_rows) if rows is None else rows
        fields = vertex_fields(nodes, by_role, used, findings)
    return fields | {"name_column": name}


def _name_column(columns: dict[str, Column], key: str, findings: Findings) -> str | None:
    """A label that differs from node to node is a name, and no class."""
    for name, column in columns.items():
        if name != key and names.is_title(name) and not column.is_numeric:
            n_named = np.count_nonzero(~column.is_missing)
            if column.n_distinct > 0.6 * n_named and not column.text.equals(columns[key].text):
                findings.notes.append(f"Nodes are shown by their {quoted(name)}.")
                return name
    return None


@contextmanager
def in_node_table() -> Iterator[None]:
    """Say which of the two files a line number refers to."""
    try:
        yield
    except InputError as error:
        raise InputError(f"In the node table: {error}") from error


def _check_roles(chosen: dict[str, Role]) -> None:
    for name, role in chosen.items():
        if role not in NODE_ROLES:
            raise InputError(
                f"{quoted(name)} has the role {role}, which only a table of points has. "
                f"Change {control('roles')}."
            )


def _with_settled_header(nodes: Table, mentioned: pa.Array) -> Table:
    if nodes.guessed_header_line is None or not nodes.header or names.is_id(nodes.header[0]):
        return nodes
    return nodes.with_header_as_data() if mentioned.index(nodes.header[0]).as_py() >= 0 else nodes


def _key_column(nodes: Table, mentioned: pa.Array, chosen: dict[str, Role]) -> str:
    """The column that the user chose, or else the one that names the most nodes."""
    if nodes.unit == "node":  # A graph file's edges name their ends by this column alone.
        return nodes.names[0]
    candidates = [name for name in nodes.names if chosen.get(name) == "id"]
    candidates = candidates or [name for name in nodes.names if name not in chosen] or nodes.names

    def merit(name: str) -> tuple[bool, bool, int]:
        n_named = int(mask(pc.is_in(mentioned, as_text(nodes.columns[name]))).sum())
        return n_named > 0, names.is_id(name), n_named

    key = max(candidates, key=merit)
    if len(mentioned) and not merit(key)[0]:
        raise InputError(
            f"The node table names none of the nodes, such as {listed(mentioned[:2].to_pylist())}"
            f"{f', in its column {quoted(key)}' if key in chosen else ''}. IDs must match exactly."
        )
    return key


def _aligned(
    nodes: Table, key: str, mentioned: pa.Array, is_fixed: bool, findings: Findings
) -> Table:
    ids = as_text(nodes.columns[key])
    is_wrong = as_series(ids).duplicated().to_numpy() | is_blank(ids)
    if is_wrong.any():
        row = int(np.argmax(is_wrong))
        raise nodes.cell_error(row, key, "each node needs an ID of its own.")
    positions = pc.index_in(mentioned, ids)
    absent = mentioned.filter(positions.is_null())
    if len(absent):
        findings.notes.append(
            f"The node table lacks {counted(len(absent), 'node')}: {listed(absent[:3].to_pylist())}"
            f"{' and others' if len(absent) > 3 else ''}."
        )
    if is_fixed:
        if n_spare := len(ids) - len(positions.drop_null().unique()):
            findings.notes.append(f"The data lacks {counted(n_spare, 'row')} of the node table.")
        return nodes.take(positions).with_column(key, mentioned)
    rows = pa.concat_arrays([pa.array(np.arange(len(ids))), pa.nulls(len(absent), pa.int64())])
    return nodes.take(rows).with_column(key, pa.concat_arrays([ids, absent]))
