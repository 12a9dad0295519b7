"""The bulky parts of a picture, which the browser is sent once and then knows by their digest."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from cmsc_app.components.tree_view.packets import as_texts, packet
from cmsc_app.components.tree_view.shading import shading
from cmsc_core._drawing import MOST_NAMED, Layout, style_sheet
from cmsc_core._graph import WeightedGraph

Content = dict[str, Any]

_digests: WeakKeyDictionary[WeightedGraph | Layout, dict[Callable[..., Content], str]]
_digests = WeakKeyDictionary()


@dataclass(frozen=True)
class Part:
    digest: str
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
    if graph.n_vertices <= MOST_NAMED:
        needed["similarities"] = _part_of(graph, _similarities)
    if column is not None:
        needed["column"] = _column(column)
    return needed


def _digest(content: Content) -> str:
    return hashlib.sha256(packet(content)).hexdigest()[:24]


@cache
def _style() -> Part:
    return Part(_digest(style_sheet()), style_sheet)


def _part_of(owner: WeightedGraph | Layout, content: Callable[..., Content]) -> Part:
    """Graphs and layouts never change, so each is digested once."""
    known = _digests.setdefault(owner, {})
    if content not in known:
        known[content] = _digest(content(owner))
    return Part(known[content], partial(content, owner))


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
    }


def _names(layout: Layout) -> Content:
    assert layout.names is not None
    return as_texts(layout.names)


def _edges(graph: WeightedGraph) -> Content:
    return {"nVertices": graph.n_vertices, "ends": graph.edges.astype(np.int32)}


def _similarities(graph: WeightedGraph) -> Content:
    return {"values": graph.similarity}


def _column(column: pd.Series) -> Part:
    values: Content = {"title": "" if column.name is None else str(column.name)}
    if pd.api.types.is_any_real_numeric_dtype(column):
        values["numbers"] = column.to_numpy(np.float64, na_value=np.nan)
    else:
        values["texts"] = as_texts(column)
    return Part(_digest(values), lambda: values | shading(column))
