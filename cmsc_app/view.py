"""How the visitor has chosen to lay the tree out. Every page that draws their data uses it."""

from dataclasses import dataclass

from cmsc_app import state
from cmsc_app.cache import remembered
from cmsc_app.waiting import working
from cmsc_core._drawing.layouts import Layout, lay_out, layout_choices


@dataclass(frozen=True)
class View:
    layout: str
    columns: tuple[str, ...] = ()
    colour_by: str | None = None


def current() -> View:
    first_choice = next(iter(layout_choices(state.current().dataset)))
    return state.about_data().setdefault("view", View(first_choice))


def layout() -> Layout:
    study, view = state.current(), current()
    # Only the drawing of the tree itself changes with the weighting.
    depends_on = study.key if view.layout == "tree" else study.dataset.digest
    with working("Laying out the tree"):
        return remembered(
            (depends_on, view.layout, view.columns),
            lambda: lay_out(study.dataset, study.tree.graph, view.layout, view.columns),
        )
