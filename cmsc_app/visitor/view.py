"""The layout and colours of the visitor's data, the same on every page that draws it."""

from dataclasses import dataclass

import numpy as np

from cmsc_app.study.cache import remembered
from cmsc_app.visitor import state
from cmsc_app.visitor.waiting import working
from cmsc_core._drawing import Layout, assign_colours, lay_out, layout_choices
from cmsc_core._explaining import Answer
from cmsc_core._types import Ints


@dataclass(frozen=True)
class View:
    layout: str
    columns: tuple[str, ...] = ()
    colour_by: str | None = None


def current() -> View:
    first_choice = next(iter(layout_choices(state.current().dataset)))
    return state.about_data().setdefault("view", View(first_choice))


def layout() -> Layout:
    """Shows progress if it is not ready."""
    with working("Laying out the tree"):
        return _layout()


def colours(answer: Answer) -> Ints:
    """Palette indices for the answer's clusters, which follow on from the last answer's."""
    labels, painted = answer.best.labels, state.about_data().get("painted")
    if labels is None:
        return np.empty(0, np.int64)
    if painted is None or painted[0] is not labels:
        edges = state.current().tree.graph.edges
        painted = labels, assign_colours(labels, edges, painted, _layout().coordinates)
        state.about_data()["painted"] = painted
    return painted[1]


def _layout() -> Layout:
    study, view = state.current(), current()
    # Only the drawing of the tree itself changes with the weighting.
    depends_on = study.key if view.layout == "tree" else study.dataset.digest
    key = depends_on, view.layout, view.columns
    last_key, last = state.about_data().get("layout", (None, None))
    # The visitor holds on to theirs, so that no slider move rebuilds one that the cache dropped.
    if key != last_key:
        last = remembered(
            key, lambda: lay_out(study.dataset, study.tree.graph, view.layout, view.columns)
        )
        state.about_data()["layout"] = key, last
    return last
