"""What of the visitor's work outlasts another reading or weighting of their data."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from cmsc_app.study.marks import Marks
from cmsc_app.study.model import Study
from cmsc_core._errors import InputError
from cmsc_core._reading import APP_DEFAULTS, Dataset, counted
from cmsc_core._types import Ints
from cmsc_core._weighting import Weighting


def carried_to_tree(previous: Study, study: Study) -> Study:
    """``study`` has another weighting. A λ of the visitor's choosing stays too.

    But λ follows a new share of isolated points, or the change would seem to do nothing.
    """
    moved = previous.on_tree_of(study)
    if previous.weighting.contamination == study.weighting.contamination:
        moved = _with_chosen_outliers(previous, moved)
    return replace(moved, suggested=study.suggested, caution=_lost_marks(previous, moved))


def carried_over(previous: Study, study: Study) -> Study:
    """``study`` reads the file of ``previous`` in another way. Keep what still means the same.

    That is what the visitor did to rows that are still in use, and a κ and λ of their choosing.
    """
    old, new = previous.dataset, study.dataset
    if (new_vertex := _new_vertices(old, new)) is None:
        return study

    def moved(vertices: Iterable[int]) -> tuple[int, ...]:
        found = new_vertex[list(vertices)]
        return tuple(np.sort(found[found >= 0]).tolist())

    def marked(kind: str) -> set[int]:
        """What the file marks now, as the visitor changed it."""
        given, own = set(getattr(old, kind)), set(asked.marks[kind])
        return {*getattr(new, kind), *moved(own - given)} - {*moved(given - own)}

    asked, kept = previous.question, study
    with suppress(InputError):  # Rows with opposite marks may have become identical.
        kept = kept.marked(*map(marked, asked.marks))
    groups = (group for group in map(moved, asked.together) if len(group) > 1)
    kept = kept.asking(oddest_first=asked.oddest_first).with_default_outliers()
    kept = _with_chosen_outliers(previous, kept).reshaped(tuple(groups), map(moved, asked.cuts))
    names = tuple(
        (text, np.array(held, np.int64)) for text, rows in previous.names if (held := moved(rows))
    )
    if not previous.why_clusters and asked.n_clusters >= kept.fewest_clusters:
        kept = kept.asking(n_clusters=asked.n_clusters)
    is_as_opened = kept.question == study.question
    why = study.why_clusters if is_as_opened else ""
    caution = f"{_rescaling(previous, study)} {_lost_marks(previous, kept)}".strip()
    return replace(kept, names=names, why_clusters=why, caution=caution, alias=previous.alias)


def would_lose_work(old: Study, new: Study) -> bool:
    """Whether the visitor did more to ``old`` than move sliders, and ``new`` is other work."""

    def work(study: Study) -> tuple[object, ...]:
        names = [(text, study.row_numbers(held)) for text, held in study.names]
        return study.source, study.options, study.weighting, Marks.of(study), names

    is_set_up = (old.options, old.weighting) != (APP_DEFAULTS, Weighting())
    return bool(is_set_up or old.names or old.n_marks) and work(old) != work(new)


def _new_vertices(old: Dataset, new: Dataset) -> Ints | None:
    """For each old vertex the new one, or -1. None if the rows are not the same things."""
    if old.kind != new.kind:
        return None
    if old.kind == "edges":  # A node table may reorder the nodes, and add some.
        return pd.Index(new.ids.iloc[new.used_rows]).get_indexer(old.ids.iloc[old.used_rows])
    if len(old.ids) != len(new.ids):
        return None
    vertex_of_row = np.full(len(new.ids), -1)
    vertex_of_row[new.used_rows] = np.arange(new.n_vertices)
    return vertex_of_row[old.used_rows]


def _with_chosen_outliers(previous: Study, study: Study) -> Study:
    allowed = previous.question.max_outliers
    is_default = allowed == previous.with_default_outliers().question.max_outliers
    return study if is_default else study.asking(max_outliers=allowed)


def _lost_marks(previous: Study, study: Study) -> str:
    n_lost = previous.n_marks - study.n_marks
    return f"Dropped {counted(n_lost, 'mark')} that the new tree has no place for." * (n_lost > 0)


def _rescaling(previous: Study, study: Study) -> str:
    """Ignoring one column can change the default scaling of all, and with it every cluster."""
    old, new = (each.dataset.findings.settings.get("scaling") for each in (previous, study))
    if old == new or not (old and new) or previous.options.scaling or study.options.scaling:
        return ""
    return (
        f"This also changed the automatic scaling, from “{old}” to “{new}”. To keep it "
        "as it was, set Scaling on the Data page."
    )
