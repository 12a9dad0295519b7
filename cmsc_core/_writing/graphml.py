"""The solved tree as GraphML.

It is written line by line: networkx would first copy a million vertices into Python objects twice.
"""

import re
from collections.abc import Iterable, Iterator
from xml.sax.saxutils import escape

from cmsc_core._graph import WeightedGraph
from cmsc_core._types import Ints

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IN_ATTRIBUTES = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}


def graphml_bytes(graph: WeightedGraph, names: Iterable[str], labels: Ints | None = None) -> bytes:
    """Nodes get ``weight`` (ω), ``potential`` (p) and ``cluster``; edges get ``similarity`` (c).

    ``names`` become the nodes' IDs. If some repeat, the IDs are the vertex numbers instead, and the
    names go in ``name``. A character that XML cannot hold becomes U+FFFD.
    """
    texts = [escape(NOT_IN_XML.sub("\ufffd", name), _IN_ATTRIBUTES) for name in names]
    columns: dict[tuple[str, str], list[str] | list[float] | list[int]] = {
        ("weight", "double"): graph.weight.tolist(),
        ("potential", "double"): graph.potential.tolist(),
    }
    if labels is not None:
        columns["cluster", "int"] = labels.tolist()
    are_distinct = len(set(texts)) == len(texts)
    if not are_distinct:
        columns["name", "string"] = texts
    ids = texts if are_distinct else list(map(str, range(graph.n_vertices)))

    def lines() -> Iterator[str]:
        yield '<?xml version="1.0" encoding="UTF-8"?>'
        yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
        for name, kind in columns:
            yield f'<key id="{name}" for="node" attr.name="{name}" attr.type="{kind}"/>'
        yield '<key id="similarity" for="edge" attr.name="similarity" attr.type="double"/>'
        yield '<graph edgedefault="undirected">'
        data = "".join(f'<data key="{name}">{{}}</data>' for name, _ in columns)
        for node, *values in zip(ids, *columns.values(), strict=True):
            yield f'<node id="{node}">{data.format(*values)}</node>'
        for (u, v), c in zip(graph.edges.tolist(), graph.similarity.tolist(), strict=True):
            ends = f'source="{ids[u]}" target="{ids[v]}"'
            yield f'<edge {ends}><data key="similarity">{c}</data></edge>'
        yield "</graph>\n</graphml>\n"

    return "\n".join(lines()).encode()
