"""From an edge table to a simple undirected graph, with a count of all that was changed."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._graph import WEIGHTLESS
from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.table import TEXT, Network, Table, as_text, is_blank
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.graphs.edge_columns import checked_weights, edge_ends, edge_weights
from cmsc_core._reading.graphs.pairs import pairs_of
from cmsc_core._reading.options import EdgeMeaning, ReadOptions
from cmsc_core._reading.roles.nodes import node_fields
from cmsc_core._reading.wording import counted, listed
from cmsc_core._types import Floats, Ints


def read_graph(
    graph: Table | Network, nodes: Table | None, options: ReadOptions, findings: Findings
) -> dict[str, Any]:
    """``nodes`` is the user's node table, which takes the place of a graph file's own."""
    network = graph if isinstance(graph, Network) else None
    table = graph.edges if isinstance(graph, Network) else graph
    end_names = edge_ends(table, options, findings)
    table = _without_totals(table, end_names, findings)
    column, meaning = edge_weights(table, end_names, options, findings)
    pairs = pairs_of(table, end_names)
    cells, ends = pairs.encoded
    is_named = ~is_blank(cells)
    if network and network.is_whole:
        fields = _own_nodes(network, nodes, options, findings)
    else:
        nodes = nodes or (network.nodes if network else None)
        by_mention = pd.unique(ends.T.ravel())
        mentioned = cells.take(by_mention[is_named[by_mention]])
        fields = node_fields(mentioned, nodes, options, findings)
    ids: pd.Series = fields["ids"]
    if ids.empty:
        raise InputError(f"The columns {listed(end_names)} name no nodes.")
    rows = np.flatnonzero(is_named[ends].all(axis=0))
    if n_single := table.n_rows - len(rows):
        findings.notes.append(f"An end is empty in {counted(n_single, 'row')}, which add no edge.")
    has_gaps = table.unit != "edge" and column and column.is_missing[rows].any()
    if column and has_gaps and pairs.is_complete:  # As in a matrix.
        unknown = counted(int(column.is_missing[rows].sum()), "pair")
        findings.notes.append(f"There is no value, and so no edge, for {unknown}.")
        rows = rows[~column.is_missing[rows]]
    numbers = pc.index_in(cells, pa.array(ids, TEXT)).fill_null(-1)
    edges = numbers.to_numpy().astype(np.int64)[ends.T[rows]]
    values = checked_weights(table, column, rows, findings) if column else np.ones(len(rows))
    edges, values = _without_void_edges(edges, values, meaning, findings)
    if network and network.is_directed:
        findings.notes.append(f"Ignored the direction of {counted(len(edges), 'edge')}.")
    edges, values = _merged(edges, values, len(ids), meaning, findings)
    _note_lookalikes(ids, findings)
    _note_shape(edges, ids, findings)
    return fields | {"edges": edges, "edge_values": values, "edge_meaning": meaning}


def _own_nodes(
    network: Network, nodes: Table | None, options: ReadOptions, findings: Findings
) -> dict[str, Any]:
    ids = network.nodes.columns["id"]
    fields = node_fields(ids, nodes or network.nodes, options, findings, np.arange(len(ids)))
    if network.n_leaves is not None:
        fields["weight"] = np.array(fields.get("weight", np.ones(len(ids))))
        fields["weight"][network.n_leaves :] = WEIGHTLESS
        findings.notes.append(
            f"The leaves, {network.n_leaves:,} in all, carry the weight. Inner nodes have none, so "
            "no cluster is made of them alone."
        )
    return fields


def _without_totals(table: Table, ends: tuple[str, str], findings: Findings) -> Table:
    last = [cell for end in ends for cell in as_text(table.columns[end][-1:]).to_pylist()]
    if table.n_rows < 2 or "" not in last or not names.is_total("".join(last)):
        return table
    findings.notes.append(f"Skipped {table.place(-1)}, which sums up the others.")
    return table.take(pa.array(np.arange(table.n_rows - 1)))


def _without_void_edges(
    edges: Ints, values: Floats, meaning: EdgeMeaning, findings: Findings
) -> tuple[Ints, Floats]:
    is_loop = edges[:, 0] == edges[:, 1]
    is_zero = (values == 0) & ~is_loop & (meaning == "similarity")
    if is_loop.any():
        findings.notes.append(f"Dropped {counted(int(is_loop.sum()), 'self loop')}.")
    if is_zero.any():
        findings.notes.append(f"Dropped {counted(int(is_zero.sum()), 'edge')} of similarity 0.")
    kept = ~(is_loop | is_zero)
    return edges[kept], values[kept]


def _merged(
    edges: Ints, values: Floats, n_nodes: int, meaning: EdgeMeaning, findings: Findings
) -> tuple[Ints, Floats]:
    """One edge for each pair of nodes, where and as the pair first appears."""
    pair, _ = pd.factorize(edges.min(axis=1) * n_nodes + edges.max(axis=1))
    counts = np.bincount(pair)
    if len(counts) == len(edges):
        return edges, values
    first = np.flatnonzero(np.diff(np.maximum.accumulate(pair), prepend=-1))
    n_reversed = np.bincount(pair, edges[:, 0] != edges[first[pair], 0])
    if (counts == 2).all() and (n_reversed == 1).all() and (values == values[first[pair]]).all():
        findings.notes.append(
            f"Every edge is listed once in each direction. Each of the {len(first):,} counts once."
        )
        return edges[first], values[first]
    if meaning == "similarity":
        merged, rule = np.bincount(pair, values).astype(float), "adding their similarities"
    else:
        merged, rule = values[first], "keeping the shortest"
        np.minimum.at(merged, pair, values)
    repeats = counted(len(edges) - len(first), "parallel or reversed edge")
    findings.notes.append(f"Merged {repeats}, {rule}.")
    return edges[first], merged


def _note_lookalikes(ids: pd.Series, findings: Findings) -> None:
    plain = ids.str.replace("\u00a0", " ").str.strip().str.lower()
    plain = plain.str.removesuffix(".0").str.lstrip("0")
    is_repeat = plain.duplicated()
    if is_repeat.any():
        alike = ids[plain == plain[is_repeat].iloc[0]].tolist()
        findings.notes.append(
            f"IDs count exactly as typed, so {listed(alike)} are different nodes."
        )


def _note_shape(edges: Ints, ids: pd.Series, findings: Findings) -> None:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    n = len(ids)
    links = coo_array((np.ones(len(edges), bool), tuple(edges.T)), shape=(n, n))
    n_components = connected_components(links, directed=False, return_labels=False)
    size = f"{counted(n, 'node')} and {counted(len(edges), 'edge')}"
    if len(edges) == n - n_components:
        findings.notes.append(
            f"The graph is a {'tree' if n_components == 1 else 'forest'} of {size}."
        )
    else:
        findings.notes.append(f"The graph has {size}.")
    if n_components > 1:
        findings.notes.append(
            f"It has {n_components:,} components. No cluster spans two, so each needs a cluster "
            "of its own or must be set aside as outliers."
        )
    alone = ids[np.bincount(edges.ravel(), minlength=n) == 0]
    if len(alone) and n > 1:
        findings.notes.append(
            f"Kept {counted(len(alone), 'node')} without edges, each as a component: "
            f"{listed(alone.tolist(), most=3)}."
        )
