"""The question that the app first asks of new data, and what outlasts a change to the data."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from cmsc_app.study.model import Study, open_study
from cmsc_app.study.samples import SAMPLES
from cmsc_app.study.workspace import is_workspace, open_workspace
from cmsc_core._errors import InputError, TooLargeError
from cmsc_core._explaining import set_up
from cmsc_core._reading import ReadOptions, Source
from cmsc_core._types import Progress, no_progress, part_of
from cmsc_core._weighting import Weighting

_MOST_ROWS_TO_SUGGEST = 200_000
_SHARE_FOR_THE_TREE = 0.9


def sample_study(key: str, weighting: Weighting, progress: Progress = no_progress) -> Study:
    if key not in SAMPLES:
        raise InputError(f"There is no sample called {key!r:.40}.")
    sample = SAMPLES[key]
    study = open_study(sample.source(), sample.options, weighting, progress)
    if sample.max_outliers is not None:
        study = study.asking(max_outliers=sample.max_outliers)
    return replace(study, sample=key).asking(n_clusters=sample.n_clusters)


def file_study(
    source: Source, options: ReadOptions, weighting: Weighting, progress: Progress = no_progress
) -> Study:
    """A visitor's own file at a suggested κ, or a workspace with its own settings."""
    if is_workspace(source):
        study = open_workspace(source.content, part_of(progress, 0, _SHARE_FOR_THE_TREE))
        return _with_suggestions(study, part_of(progress, _SHARE_FOR_THE_TREE, 1))
    study = open_study(source, options, weighting, part_of(progress, 0, _SHARE_FOR_THE_TREE))
    if study.dataset.kind != "edges":
        study = study.asking(oddest_first=True).with_default_outliers()
    return _with_opening_clusters(study, part_of(progress, _SHARE_FOR_THE_TREE, 1))


def reweighed_study(study: Study, weighting: Weighting, progress: Progress = no_progress) -> Study:
    """At the same κ. If there were suggestions for the old tree, there are some for the new."""
    new = study.reweighed(weighting, part_of(progress, 0, _SHARE_FOR_THE_TREE))
    if not study.suggested:
        return new
    return _with_suggestions(new, part_of(progress, _SHARE_FOR_THE_TREE, 1))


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
    if asked.max_outliers != previous.with_default_outliers().question.max_outliers:
        kept = kept.asking(max_outliers=asked.max_outliers)
    kept = kept.reshaped(tuple(groups), map(moved, asked.cuts))
    names = tuple((text, np.array(moved(vertices), np.int64)) for text, vertices in previous.names)
    if not previous.why_clusters and asked.n_clusters >= _fewest_clusters(kept):
        kept = kept.asking(n_clusters=asked.n_clusters)
    is_as_opened = kept.question == study.question
    why = study.why_clusters if is_as_opened else ""
    return replace(kept, names=names, why_clusters=why, caution=_rescaling(previous, study))


def _rescaling(previous: Study, study: Study) -> str:
    """Ignoring one column can change the default scaling of all, and with it every cluster."""
    old, new = (each.dataset.findings.settings.get("scaling") for each in (previous, study))
    if old == new or not (old and new) or previous.options.scaling or study.options.scaling:
        return ""
    return (
        f"This also changed the automatic scaling, from “{old}” to “{new}”. To keep it "
        "as it was, set Scaling on the Data page."
    )


def _with_suggestions(study: Study, progress: Progress) -> Study:
    with suppress(InputError):  # It opens all the same, and its answer says what is wrong.
        return replace(study, suggested=_with_opening_clusters(study, progress).suggested)
    return study


def _with_opening_clusters(study: Study, progress: Progress) -> Study:
    """The first suggestion for κ, or the least κ where that would keep people waiting."""
    if study.dataset.n_vertices <= _MOST_ROWS_TO_SUGGEST:
        with suppress(TooLargeError):
            return study.with_suggested_clusters(progress)
    return study.asking(n_clusters=max(2, _fewest_clusters(study)))


def _fewest_clusters(study: Study) -> int:
    setup = set_up(study.tree, study.question)
    return setup.problem.fewest_clusters(setup.max_outliers) or 1
