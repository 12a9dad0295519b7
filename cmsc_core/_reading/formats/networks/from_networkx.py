"""GML and networkx graphs, as an edge table and a node table."""

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import TEXT, Network, Table
from cmsc_core._reading.formats.tables.typed import record_columns, table_of
from cmsc_core._reading.wording import parsing

if TYPE_CHECKING:
    import networkx as nx

Attributes = Mapping[str, Any]
Node = tuple[Any, Attributes]
Edge = tuple[Any, Any, Attributes]


def network_of(nodes: Sequence[Node], edges: Sequence[Edge], is_directed: bool) -> Network:
    if not nodes:
        raise InputError("The graph has no nodes.")
    limits.check_shape(max(len(nodes), len(edges)), 1)
    ends = [("source", _names(edges, 0)), ("target", _names(edges, 1))]
    edge_table = (
        table_of(ends + record_columns([edge[2] for edge in edges]), unit="edge")
        if edges
        else Table.of([name for name, _ in ends], [cells for _, cells in ends])
    )
    node_columns = [("id", _names(nodes, 0)), *record_columns([node[1] for node in nodes])]
    return Network(edge_table, table_of(node_columns, unit="node"), is_directed)


def _names(items: Sequence[Node] | Sequence[Edge], position: int) -> pa.Array:
    return pa.array([str(item[position]) for item in items], TEXT)


def from_networkx(graph: "nx.Graph") -> Network:
    node_default, edge_default = (graph.graph.get(f"{of}_default", {}) for of in ("node", "edge"))
    nodes = [(node, node_default | data) for node, data in graph.nodes(data=True)]
    edges = [(u, v, edge_default | data) for u, v, data in graph.edges(data=True)]
    return network_of(nodes, edges, graph.is_directed())


def read_gml(text: bytes) -> Network:
    import networkx as nx

    with parsing("GML"):
        # networkx refuses parallel edges unless the file declares them, and few files do.
        declared = re.sub(r"\bgraph\s*\[", r"\g<0> multigraph 1 ", text.decode(), count=1)
        graph = nx.parse_gml(declared, label=None)
        labels = dict(graph.nodes(data="label"))
        if None in labels.values() or len(set(map(str, labels.values()))) < len(labels):
            return from_networkx(graph)
        for _, data in graph.nodes(data=True):
            del data["label"]
        return from_networkx(nx.relabel_nodes(graph, labels))


def read_networkx_edges(text: bytes) -> Network:
    """What networkx.write_edgelist writes by default: two names and a dictionary on each line."""
    import networkx as nx

    with parsing("a networkx edge list"):
        lines = (line for line in text.decode().splitlines() if not line.startswith("# "))
        return from_networkx(nx.parse_edgelist(lines, comments=None, create_using=nx.MultiGraph))
