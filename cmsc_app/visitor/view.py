"""The layout and colours of the visitor's data, the same on every page that draws it."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from cmsc_app.study.cache import remembered
from cmsc_app.study.model import Study
from cmsc_app.visitor import state
from cmsc_app.visitor.waiting import working
from cmsc_core._drawing import Colouring, Layout, lay_out, opening_layout
from cmsc_core._explaining import Answer
from cmsc_core._types import Ints


@dataclass(frozen=True)
class View:
    layout: str
    columns: tuple[str, ...] = ()
    colour_by: str | None = None
    by_score: bool = False


def current() -> View:
    study, memory = state.current(), state.about_data()
    if "view" not in memory:
        memory["view"] = View(opening_layout(study.dataset, study.tree.neighbours))
    return memory["view"]


def layout() -> Layout:
    """Shows progress if it is not ready."""
    with working("Laying out the tree"):
        return _layout()


def colours(answer: Answer, study: Study | None = None) -> Ints:
    """Palette indices for the answer's clusters. By default the study is the visitor's."""
    study, labels = study or state.current(), answer.best.labels
    if labels is None:
        return np.empty(0, np.int64)
    return study.memo(("colours", answer.question), partial(colours_of, study, labels))


def colours_of(study: Study, labels: Ints) -> Ints:
    """For any partition of the study's tree. The same partition always gets the same colours."""
    features = study.dataset.features
    places = features if isinstance(features, np.ndarray) and features.shape[1] <= 3 else None
    return study.memo("colouring", lambda: Colouring.of(study.tree.graph, places)).colours(labels)


def _layout() -> Layout:
    study, view = state.current(), current()
    # Only the drawing of the tree itself changes with the weighting.
    depends_on = study.key if view.layout == "tree" else study.dataset.digest
    key = depends_on, view.layout, view.columns
    last_key, last = state.about_data().get("layout", (None, None))
    # The visitor holds on to theirs, so that no slider move rebuilds one that the cache dropped.
    if key != last_key:
        last = remembered(
            key,
            lambda: lay_out(
                study.dataset, study.tree.graph, view.layout, view.columns, study.tree.neighbours
            ),
        )
        state.about_data()["layout"] = key, last
    return last
