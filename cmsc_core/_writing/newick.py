"""The solved tree as Newick."""

import re
from collections.abc import Iterable

import numpy as np

from cmsc_core._graph import WeightedGraph, junctions
from cmsc_core._types import Floats, Ints

_PLAIN = re.compile(r"[^\s()\[\]':;,\"]+")


def newick_bytes(
    graph: WeightedGraph,
    names: Iterable[str],
    labels: Ints | None = None,
    lengths: Floats | None = None,
) -> bytes:
    """One line for each component. Branch lengths are 1/c, unless one is given for each edge.

    Programs for such trees show only leaves, so a vertex with children hangs from its own place by
    a branch of length 0. Junctions stay inner nodes. Clusters are written as NHX comments. An edge
    that would close a cycle is left out.
    """
    texts = [name if _PLAIN.fullmatch(name) else _quoted(name) for name in names]
    tags = [""] * len(texts) if labels is None else [f"[&&NHX:cluster={k}]" for k in labels]
    branches: list[list[tuple[int, float]]] = [[] for _ in texts]
    lengths = 1 / graph.similarity if lengths is None else lengths
    for (u, v), length in zip(graph.edges.tolist(), lengths.tolist(), strict=True):
        branches[u].append((v, length))
        branches[v].append((u, length))
    is_junction, is_seen = junctions(graph), [False] * len(texts)
    n_branches = np.bincount(graph.edges.ravel(), minlength=len(texts))
    parts: list[str] = []
    # A phylogeny's first junction is its root. Any other tree starts from its busiest vertex.
    for root in np.lexsort((np.where(is_junction, 0, -n_branches), ~is_junction)).tolist():
        if is_seen[root]:
            continue
        is_seen[root] = True
        pending: list[str | tuple[int, str]] = [";\n", (root, "")]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                parts.append(item)
                continue
            vertex, branch = item
            children = [(child, length) for child, length in branches[vertex] if not is_seen[child]]
            if not children:
                parts.append(f"{texts[vertex]}{branch}{tags[vertex]}")
                continue
            if is_junction[vertex]:
                pending.append(f"){texts[vertex]}{branch}{tags[vertex]}")
            else:
                pending.append(f",{texts[vertex]}:0{tags[vertex]}){branch}")
            for child, length in sorted(children, reverse=True):
                is_seen[child] = True
                pending += [(child, f":{length:.12g}"), ","]
            pending[-1] = "("
    return "".join(parts).encode(errors="replace")


def _quoted(name: str) -> str:
    return "'" + re.sub(r"[\x00-\x1f]", " ", name).replace("'", "''") + "'"
