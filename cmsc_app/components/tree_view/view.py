"""The tree view as pages call it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import streamlit as st

from cmsc_app.components.browser import from_bits, mount, packet
from cmsc_app.components.tree_view.parts import Part
from cmsc_app.components.tree_view.picture import Picture, Vertices, picture_of
from cmsc_app.visitor import state
from cmsc_core._drawing import Layout
from cmsc_core._explaining import Answer
from cmsc_core._graph import WeightedGraph
from cmsc_core._types import Ints

_PARTS_REMEMBERED = 16  # Fewer than the browser keeps, so that it seldom has to ask again.
_MOST_BYTES = 64_000_000  # Of several parts in one message. Streamlit's limit is 200 MB.


@dataclass
class _Memory:
    """What one view remembers for one visitor, for as long as it shows the same tree."""

    tree: str
    selected: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    n_events: int = 0


def tree_view(
    graph: WeightedGraph,
    layout: Layout,
    labels: Ints | None,
    *,
    key: str,
    selected: Vertices | None = None,
    on_select: Callable[[Ints], None] | None = None,
    **options: Any,
) -> Ints:
    """Draw a `Picture`, and return the selected vertices in rising order.

    Parameters
    ----------
    graph, layout, labels, options
        The picture's fields.
    key
        Unique on the page, without a double underscore. The zoom and the camera last as long as
        the key and the positions stay the same.
    selected
        The selection to show. With None, the view keeps the visitor's own.
    on_select
        Called before the next run with the vertices that the visitor has clicked or lassoed. A
        click on an edge takes its two ends. A page that passes ``selected`` stores them here.
    """
    return _show(Picture(graph, layout, labels, **options), key, selected, on_select)


def answer_view(
    answer: Answer | None,
    layout: Layout,
    *,
    key: str,
    selected: Vertices | None = None,
    on_select: Callable[[Ints], None] | None = None,
    **options: Any,
) -> Ints:
    """As `tree_view`, for the visitor's own answer. It recolours while a slider is dragged."""
    return _show(picture_of(state.current(), answer, layout, **options), key, selected, on_select)


def _show(
    picture: Picture, key: str, selected: Vertices | None, on_select: Callable[[Ints], None] | None
) -> Ints:
    needed, widget_key = picture.needed_parts(), f"tree-view-{key}"
    memory = _memory(key, needed["edges"].digest)
    if selected is not None:
        memory.selected = np.unique(np.asarray(selected, np.int64))
    message = picture.content(memory.selected) | {
        "key": key,
        "needs": {role: part.digest for role, part in needed.items()},
        "parts": unsent(list(needed.values()), _sent()),
        # Makes the message new after every event, so that the browser always hears the outcome.
        "events": memory.n_events,
    }

    def select() -> None:
        memory.n_events += 1
        chosen = st.session_state[widget_key]["select"]
        if chosen["tree"] == memory.tree:  # Or else the picture has since been replaced.
            memory.selected = from_bits(chosen["bits"], picture.graph.n_vertices)
            if on_select:
                on_select(memory.selected)

    def lack() -> None:
        memory.n_events += 1
        lacking = st.session_state[widget_key]["lack"]
        _sent()[:] = [digest for digest in _sent() if digest not in lacking]

    mount("tree", widget_key, packet(message), select=select, lack=lack)
    return memory.selected


def _memory(key: str, tree: str) -> _Memory:
    memories: dict[str, _Memory] = st.session_state.setdefault("_tree_view_memories", {})
    if key not in memories or memories[key].tree != tree:
        memories[key] = _Memory(tree)
    return memories[key]


def _sent() -> list[str]:
    """The digests of the parts that this visitor's browser should hold, last used last."""
    return st.session_state.setdefault("_tree_view_sent", [])


def unsent(needed: list[Part], sent: list[str]) -> dict[str, dict[str, Any]]:
    """The parts to send now, which join ``sent``. The browser asks for any that it still lacks."""
    contents: dict[str, dict[str, Any]] = {}
    n_bytes = 0
    for part in needed:
        if part.digest in sent:
            sent.remove(part.digest)
        elif not contents or n_bytes + part.n_bytes <= _MOST_BYTES:
            contents[part.digest] = part.content()
            n_bytes += part.n_bytes
        else:
            continue
        sent.append(part.digest)
    del sent[:-_PARTS_REMEMBERED]
    return contents
