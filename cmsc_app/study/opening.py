"""The question that the app first asks of new data, and the values of κ that it suggests."""

from contextlib import suppress
from dataclasses import replace

from cmsc_app.study.levels import judged_suggestions
from cmsc_app.study.model import Study, open_study
from cmsc_app.study.samples import SAMPLES
from cmsc_app.study.workspace import is_workspace, open_workspace
from cmsc_core._errors import InputError, TooLargeError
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


def _with_suggestions(study: Study, progress: Progress) -> Study:
    with suppress(InputError):  # It opens all the same, and its answer says what is wrong.
        plain = study.asking(together=(), cuts=())
        return replace(study, suggested=_with_opening_clusters(plain, progress).suggested)
    return study


def _with_opening_clusters(study: Study, progress: Progress) -> Study:
    """The first suggestion for κ, or the least κ where that would keep people waiting."""
    if study.dataset.n_vertices <= _MOST_ROWS_TO_SUGGEST:
        with suppress(TooLargeError):
            study = study.with_suggested_clusters(progress)
            return replace(study, suggested=judged_suggestions(study))
    return study.asking(n_clusters=max(2, study.fewest_clusters))
