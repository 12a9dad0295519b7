"""GraphML, GEXF, GML, Pajek and networkx graphs, as an edge table and a node table."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import TEXT, Network, Table
from cmsc_core._reading.formats.typed import record_columns, table_of
from cmsc_core._reading.wording import parsing, quoted

if TYPE_CHECKING:
    import networkx as nx

Attributes = Mapping[str, Any]
Node = tuple[Any, Attributes]
Edge = tuple[Any, Any, Attributes]

_PAJEK_WORD = re.compile(r'"([^"]*)"|(\S+)')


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


def read_xml_graph(content: bytes, is_gexf: bool) -> Network:
    import networkx as nx
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import iterparse

    with parsing("GEXF" if is_gexf else "GraphML"):
        try:
            next(iterparse(io.BytesIO(content), ["start"]))  # Entities come before the root.
        except DefusedXmlException as error:
            raise InputError(
                "The XML declares entities, which are never expanded. Remove its DOCTYPE."
            ) from error
        return from_networkx((nx.read_gexf if is_gexf else nx.read_graphml)(io.BytesIO(content)))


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


def read_pajek(text: bytes) -> Network:
    """networkx's reader is not used: it drops sections and merges namesakes without a word."""
    labels: dict[int, str] = {}
    edges: list[Edge] = []
    is_directed = False
    for number, section, position, words in _pajek_lines(text):
        try:
            if section == "*vertices" and position == 0:
                limits.check_shape(int(words[1]), 1)
                labels = {vertex: str(vertex) for vertex in range(1, int(words[1]) + 1)}
            elif section == "*vertices":
                labels[_vertex(words[0], labels)] = words[min(1, len(words) - 1)]
            elif position and section != "*network":
                edges += _pajek_edges(section, position, words, labels)
                is_directed |= section.startswith("*arcs")
        except (ValueError, LookupError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(
                f"Line {number:,}, {quoted(' '.join(words))}, does not fit a Pajek "
                f"{quoted(section)} section of {len(labels):,} vertices. Mend or remove it."
            ) from error
    if len(set(labels.values())) < len(labels):
        return network_of([(v, {"name": name}) for v, name in labels.items()], edges, is_directed)
    named = [(labels[u], labels[v], data) for u, v, data in edges]
    return network_of([(name, {}) for name in labels.values()], named, is_directed)


def _pajek_lines(text: bytes) -> Iterator[tuple[int, str, int, list[str]]]:
    """Each line's number, its section, its position there (0 for the heading) and its words."""
    section, position = "", 0
    for number, line in enumerate(io.BytesIO(text), start=1):
        words = [plain or within for within, plain in _PAJEK_WORD.findall(line.decode())]
        if words and not words[0].startswith("%"):
            is_heading = words[0].startswith("*")
            section, position = (words[0].lower(), 0) if is_heading else (section, position + 1)
            yield number, section, position, words


def _pajek_edges(
    section: str, position: int, words: list[str], labels: dict[int, str]
) -> list[Edge]:
    if section == "*matrix":
        row = zip(labels, map(float, words), strict=True)
        return [(_vertex(str(position), labels), v, {"weight": c}) for v, c in row if c]
    source = _vertex(words[0], labels)
    if section in ("*edgeslist", "*arcslist"):
        return [(source, _vertex(word, labels), {}) for word in words[1:]]
    if section not in ("*edges", "*arcs"):
        raise LookupError(section)
    has_weight = len(words) > 2 and not words[2].isalpha()
    return [(source, _vertex(words[1], labels), {"weight": float(words[2])} if has_weight else {})]


def _vertex(word: str, labels: dict[int, str]) -> int:
    if int(word) not in labels:
        raise LookupError(word)
    return int(word)
