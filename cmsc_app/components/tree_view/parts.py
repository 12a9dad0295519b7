"""The bulky parts of a picture, which the browser is sent once and then knows by their digest."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from cmsc_app.components.browser import as_bits, as_texts, packet
from cmsc_app.components.tree_view.shading import shading
from cmsc_app.study.model import Study
from cmsc_core._drawing import MOST_NAMED, Layout, style_sheet
from cmsc_core._graph import WeightedGraph, junctions, links_of
from cmsc_core._reading import Dataset
from cmsc_core._weighting import WeightedTree

Content = dict[str, Any]

Owner = WeightedGraph | Layout | Dataset | WeightedTree

_N_DETAILS = 4  # Columns in the hover.
_MOST_DETAIL_BYTES = 16_000_000  # For each of them. A table too long for that shows none.
_MOST_LINKS = 200_000
_N_MAIN_NODES = 2_000  # The browser names the first few that are in view.

_digests: WeakKeyDictionary[Owner, dict[Callable[..., Content], tuple[str, int]]]
_digests = WeakKeyDictionary()


@dataclass(frozen=True)
class Part:
    digest: str
    n_bytes: int
    content: Callable[[], Content]


def of_picture(graph: WeightedGraph, layout: Layout, column: pd.Series | None) -> dict[str, Part]:
    """The parts that a picture needs, by their role in it."""
    needed = {
        "style": _style(),
        "points": _part_of(layout, _points),
        "edges": _part_of(graph, _edges),
    }
    if layout.names is not None:
        needed["names"] = _part_of(layout, _names)
    # On a tree by communities, c spans many powers of ten and is nothing that the user gave.
    if graph.n_vertices <= MOST_NAMED and not ((links := links_of(graph)) and links.of_communities):
        needed["similarities"] = _part_of(graph, _similarities)
    if column is not None:
        needed["column"] = _column(column)
    return needed


def of_study(study: Study, drawn: WeightedGraph) -> dict[str, Part]:
    """What a study adds: values for the hover, and the rest of a network."""
    needed = {"details": _part_of(study.dataset, _details), "scores": _part_of(study.tree, _scores)}
    if study.dataset.kind == "edges":
        needed["network"] = _part_of(study.tree, _network if drawn is study.tree.graph else _nodes)
    return needed


def _digest(content: Content) -> tuple[str, int]:
    packed = packet(content)
    return hashlib.sha256(packed).hexdigest()[:24], len(packed)


@cache
def _style() -> Part:
    return Part(*_digest(style_sheet()), style_sheet)


def _part_of(owner: Owner, content: Callable[..., Content]) -> Part:
    """The owners never change, so each part is digested once."""
    known = _digests.setdefault(owner, {})
    if content not in known:
        known[content] = _digest(content(owner))
    return Part(*known[content], partial(content, owner))


def _points(layout: Layout) -> Content:
    # Single precision halves the bytes. Measured from the middle, it also suits map coordinates.
    coordinates = np.asarray(layout.coordinates, np.float64)
    middle = np.median(coordinates, axis=0)
    unit = np.abs(coordinates - middle).max(axis=0)
    unit[unit == 0] = 1.0
    return {
        "steps": list(((coordinates - middle) / unit).T.astype(np.float32)),
        "middle": middle.tolist(),
        "unit": unit.tolist(),
        "titles": layout.axis_titles,
        "equalAspect": layout.equal_aspect,
        "isGeographic": layout.is_geographic,
    }


def _names(layout: Layout) -> Content:
    assert layout.names is not None
    return as_texts(layout.names)


def _edges(graph: WeightedGraph) -> Content:
    return {
        "nVertices": graph.n_vertices,
        "ends": graph.edges.astype(np.int32),
        "junctions": as_bits(np.flatnonzero(junctions(graph)), graph.n_vertices),
    }


def _similarities(graph: WeightedGraph) -> Content:
    return {"values": graph.similarity}


def _column(column: pd.Series) -> Part:
    values = _values(column)
    return Part(*_digest(values), lambda: values | shading(column))


def _values(column: pd.Series, **limit: int) -> Content:
    title = "" if column.name is None else str(column.name)
    if pd.api.types.is_any_real_numeric_dtype(column):
        return {"title": title, "numbers": column.to_numpy(np.float64, na_value=np.nan)}
    return {"title": title, "texts": as_texts(column, **limit)}


def _details(dataset: Dataset) -> Content:
    """The known labels, and then the features and the other columns in the user's order."""
    table, ids = dataset.table, dataset.ids
    names = dict.fromkeys([dataset.label_column, *dataset.feature_names, *table])
    columns: list[Content] = []
    for name in names if 8 * dataset.n_vertices <= _MOST_DETAIL_BYTES else ():
        if name not in table or name == dataset.name_column or len(columns) == _N_DETAILS:
            continue
        if table[name].head(100).astype("str").tolist() != ids.head(100).tolist():
            column = table[name].iloc[dataset.used_rows]
            columns.append(_values(column, most_bytes=_MOST_DETAIL_BYTES))
    return {"columns": columns}


def _scores(tree: WeightedTree) -> Content:
    return {"values": tree.outlier_scores.clip(max=1e38).astype(np.float32)}


def _nodes(tree: WeightedTree) -> Content:
    """The nodes with most edges, first."""
    degrees = np.bincount((tree.whole_graph or tree.graph).edges.ravel())
    return {"mainNodes": np.argsort(-degrees, kind="stable")[:_N_MAIN_NODES].astype(np.int32)}


def _network(tree: WeightedTree) -> Content:
    """Also the edges that the tree leaves out, strongest first."""
    whole = tree.whole_graph or tree.graph
    own, every = (np.sort(graph.edges) @ [whole.n_vertices, 1] for graph in (tree.graph, whole))
    others = np.flatnonzero(~np.isin(every, own))
    # Equally strong edges come by lot, so that a sorted file favours no part of the picture.
    others = np.random.default_rng(0).permutation(others)
    strongest = others[np.argsort(-whole.similarity[others], kind="stable")[:_MOST_LINKS]]
    return _nodes(tree) | {"ends": whole.edges[strongest].astype(np.int32)}
