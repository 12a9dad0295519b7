"""The layout and colours of the visitor's data, the same on every page that draws it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from cmsc_app.study.cache import remembered
from cmsc_app.study.model import Study
from cmsc_app.visitor import state, waiting
from cmsc_core._drawing import Colouring, Layout, lay_out, opening_layout
from cmsc_core._explaining import Answer
from cmsc_core._types import Ints, Progress

_LAYING_OUT = "Laying out the picture"


@dataclass(frozen=True)
class View:
    layout: str
    columns: tuple[str, ...] = ()
    colour_by: str | None = None
    by_score: bool = False


def current() -> View:
    memory = state.about_data()
    if "view" not in memory:
        memory["view"] = _opening_view(state.current())
    return memory["view"]


def layout() -> Layout:
    """The chosen layout, or the one before it while a slow one is being worked out."""
    study, memory, chosen = state.current(), state.about_data(), current()
    before: View = memory.get("drawn view") or _opening_view(study)

    def go_back() -> None:
        memory["view"] = replace(memory["view"], layout=before.layout, columns=before.columns)

    if (before.layout, before.columns) == (chosen.layout, chosen.columns):
        return waiting.wait_for(_LAYING_OUT, *_work(study, chosen), can_cancel=False)
    if found := waiting.when_ready(_LAYING_OUT, *_work(study, chosen), go_back):
        memory["drawn view"] = chosen
        return found
    return waiting.wait_for("Laying out a first picture", *_work(study, before), can_cancel=False)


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


def _opening_view(study: Study) -> View:
    return View(study.memo("opening layout", partial(opening_layout, study.dataset)))


def _work(study: Study, view: View) -> tuple[Hashable, Callable[[Progress], Layout]]:
    # Only these change with the weighting.
    depends_on = study.key if view.layout in ("tree", "map") else study.dataset.digest
    key = depends_on, view.layout, view.columns
    tree = study.tree
    work = partial(lay_out, study.dataset, tree.graph, view.layout, view.columns, tree.neighbours)
    return key, lambda progress: remembered(key, partial(work, progress))
