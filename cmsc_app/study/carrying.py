"""What of the visitor's work outlasts another reading or weighting of their data."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from cmsc_app.study.marks import Marks
from cmsc_app.study.model import Study
from cmsc_core._errors import InputError
from cmsc_core._reading import counted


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
    if old.kind != new.kind or len(old.ids) != len(new.ids):
        return study
    vertex_of_row = np.full(len(new.ids), -1)
    vertex_of_row[new.used_rows] = np.arange(new.n_vertices)
    new_vertex = vertex_of_row[old.used_rows]

    def moved(vertices: object) -> tuple[int, ...]:
        found = new_vertex[np.asarray(vertices, np.int64)]
        return tuple(found[found >= 0].tolist())

    asked, kept = previous.question, study
    if not (new.force_outliers or new.force_inliers):
        own = (np.setdiff1d(vertices, getattr(old, kind)) for kind, vertices in asked.marks.items())
        with suppress(InputError):  # Rows with opposite marks may have become identical.
            kept = kept.marked(*map(moved, own))
    groups = (group for group in map(moved, asked.together) if len(group) > 1)
    kept = kept.asking(oddest_first=asked.oddest_first).with_default_outliers()
    kept = _with_chosen_outliers(previous, kept).reshaped(tuple(groups), map(moved, asked.cuts))
    names = tuple((text, np.array(moved(vertices), np.int64)) for text, vertices in previous.names)
    if not previous.why_clusters and asked.n_clusters >= kept.fewest_clusters:
        kept = kept.asking(n_clusters=asked.n_clusters)
    is_as_opened = kept.question == study.question
    why = study.why_clusters if is_as_opened else ""
    caution = f"{_rescaling(previous, study)} {_lost_marks(previous, kept)}".strip()
    return replace(kept, names=names, why_clusters=why, caution=caution, alias=previous.alias)


def would_lose_work(old: Study, new: Study) -> bool:
    """Whether ``old`` has marks or names, and ``new`` is not the same work again."""

    def work(study: Study) -> tuple[Marks, list[tuple[str, list[int]]]]:
        return Marks.of(study), [(text, study.row_numbers(held)) for text, held in study.names]

    has_work = bool(old.names) or any(vars(Marks.of(old)).values())
    return has_work and (old.source != new.source or work(old) != work(new))


def _with_chosen_outliers(previous: Study, study: Study) -> Study:
    allowed = previous.question.max_outliers
    is_default = allowed == previous.with_default_outliers().question.max_outliers
    return study if is_default else study.asking(max_outliers=allowed)


def _lost_marks(previous: Study, study: Study) -> str:
    before, after = (
        len(each.question.cuts) + len(each.question.together) for each in (previous, study)
    )
    if after >= before:
        return ""
    return f"Dropped {counted(before - after, 'mark')} that the new tree has no place for."


def _rescaling(previous: Study, study: Study) -> str:
    """Ignoring one column can change the default scaling of all, and with it every cluster."""
    old, new = (each.dataset.findings.settings.get("scaling") for each in (previous, study))
    if old == new or not (old and new) or previous.options.scaling or study.options.scaling:
        return ""
    return (
        f"This also changed the automatic scaling, from “{old}” to “{new}”. To keep it "
        "as it was, set Scaling on the Data page."
    )
