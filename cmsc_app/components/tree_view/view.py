"""The tree view as pages call it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from cmsc_app.components.tree_view import parts
from cmsc_app.components.tree_view.mounting import mount
from cmsc_app.components.tree_view.packets import as_bits, from_bits, narrowest, packet
from cmsc_core._drawing import Layout, assign_colours
from cmsc_core._graph import WeightedGraph
from cmsc_core._types import Ints

Vertices = Sequence[int] | Ints

_UNASSIGNED = -2
_PARTS_REMEMBERED = 16  # Fewer than the browser keeps, so that it seldom has to ask again.


@dataclass
class _Memory:
    """What one view remembers for one visitor, for as long as it shows the same tree."""

    tree: str
    selected: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    painted: tuple[Ints, Ints] | None = None
    n_events: int = 0


def tree_view(
    graph: WeightedGraph,
    layout: Layout,
    labels: Ints | None,
    *,
    key: str,
    colours: Ints | None = None,
    colour_by: pd.Series | None = None,
    selected: Vertices | None = None,
    on_select: Callable[[Ints], None] | None = None,
    force_outliers: Vertices = (),
    force_inliers: Vertices = (),
    highlighted: Vertices = (),
    highlight_name: str = "highlighted",
    show_edges: bool = True,
    dimmed: str = "",
    height: int = 560,
    file_name: str = "tree",
) -> Ints:
    """Draw the tree, and return the selected vertices in rising order. All text is plain text.

    Parameters
    ----------
    graph, layout
        The layout gives the positions, the vertices' names, and a note shown under the picture.
        For large data pass the same two objects at each run: their digests are then reused.
    labels : (n,) integers or None
        A cluster from 0, or -1 for an outlier. With None, the tree is grey.
        An edge between two clusters is drawn as cut.
    key
        Unique on the page, without a double underscore. The zoom and the camera last as long as
        the key and the positions stay the same.
    colours : (κ,) indices into the palette
        By default the view calls `assign_colours` with the labels that it drew last.
    colour_by : one value for each vertex
        Colours by these numbers or categories instead. The series' name is the legend's title.
    selected
        The selection to show. With None, the view keeps the visitor's own.
    on_select
        Called before the next run with the vertices that the visitor has clicked or lassoed.
        A page that passes ``selected`` stores them here.
    force_outliers, force_inliers
        The marks.
    highlighted, highlight_name
        Vertices that get a yellow halo, and what the legend calls them.
    show_edges
        False leaves out all edges and cuts, for labels that did not come from the tree.
    dimmed
        Unless empty, the picture fades and this text lies over it.
    height
        Of the plot, in pixels. The buttons and the legend add about 70. A narrow plot is lower.
    file_name
        Of the PNG and SVG downloads, without an extension.
    """
    n = graph.n_vertices
    labels = np.full(n, _UNASSIGNED) if labels is None else np.asarray(labels)
    for name, values in [("layout", layout.coordinates), ("labels", labels), ("column", colour_by)]:
        if values is not None and len(values) != n:
            raise ValueError(f"The {name} covers {len(values)} vertices, but the graph has {n}.")

    needed = parts.of_picture(graph, layout, colour_by)
    memory = _memory(key, needed["edges"].digest)
    if selected is not None:
        memory.selected = np.unique(np.asarray(selected, np.int64))
    if colours is None:
        colours = assign_colours(labels, graph.edges, memory.painted, layout.coordinates)
        memory.painted = labels, colours

    message = {
        "key": key,
        "needs": {role: part.digest for role, part in needed.items()},
        "parts": _unsent(list(needed.values())),
        "labels": narrowest(labels),
        "colours": narrowest(np.asarray(colours)),
        "sets": {
            "selected": as_bits(memory.selected, n),
            "highlighted": as_bits(highlighted, n),
            "forced_out": as_bits(force_outliers, n),
            "forced_in": as_bits(force_inliers, n),
        },
        "highlightName": highlight_name,
        "showEdges": show_edges,
        "dimmed": dimmed,
        "note": layout.note,
        "height": height,
        "fileName": file_name,
        # Makes the message new after every event, so that the browser always hears the outcome.
        "events": memory.n_events,
    }

    def receive(event: str, value: Any) -> None:
        memory.n_events += 1
        if event == "lack":
            _sent().clear()
        elif value["tree"] == memory.tree:  # Or else the picture has since been replaced.
            memory.selected = from_bits(value["bits"], n)
            if on_select:
                on_select(memory.selected)

    mount(key, packet(message), ["select", "lack"], receive)
    return memory.selected


def _memory(key: str, tree: str) -> _Memory:
    memories: dict[str, _Memory] = st.session_state.setdefault("_tree_view_memories", {})
    if key not in memories or memories[key].tree != tree:
        memories[key] = _Memory(tree)
    return memories[key]


def _sent() -> list[str]:
    """The digests of the parts that this visitor's browser should hold, last used last."""
    return st.session_state.setdefault("_tree_view_sent", [])


def _unsent(needed: list[parts.Part]) -> dict[str, dict[str, Any]]:
    """The parts to send now. If a message is lost, the browser reports a lack and gets them all."""
    sent = _sent()
    contents = {part.digest: part.content() for part in needed if part.digest not in sent}
    in_use = [part.digest for part in needed]
    sent[:] = [*(digest for digest in sent if digest not in in_use), *in_use][-_PARTS_REMEMBERED:]
    return contents
