"""What one visitor has open. It carries across the pages.

Functions that open data show their own progress, so call them from a page's body and not from a
callback. If they raise `InputError`, the visitor keeps what they had.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import urlencode

import numpy as np
import streamlit as st

from cmsc_app.study import links
from cmsc_app.study.model import Study, open_study
from cmsc_app.study.samples import SAMPLES
from cmsc_app.study.workspace import is_workspace, open_workspace
from cmsc_app.visitor import start
from cmsc_app.visitor.text import escape
from cmsc_app.visitor.waiting import working
from cmsc_core._errors import InputError, TooLargeError
from cmsc_core._explaining import Answer
from cmsc_core._reading import ReadOptions, Source
from cmsc_core._solving import pose
from cmsc_core._types import Progress
from cmsc_core._weighting import Weighting

_OPENING = "Reading the data and building its tree"
_REWRITE_ADDRESS = """
export default ({ data }) => {
  history.replaceState(history.state, "", `?${data}`);
};
"""
_NOT_KEPT = (
    "Your own data is not kept when the page is reloaded, so open the file again. To keep the "
    "settings and marks too, save a workspace under Take away."
)
_MOST_ROWS_TO_SUGGEST = 200_000
_FILES_KEPT = 3


@dataclass(frozen=True)
class Rejected:
    """A file that could not be opened, kept so that the Data page can settle what is wrong."""

    source: Source
    options: ReadOptions
    error: InputError


def current() -> Study:
    """The visitor's study. A newcomer gets what their link names, or else the opening data."""
    if "study" not in st.session_state:
        if "own" in st.query_params and start.given_file is None:
            st.info(_NOT_KEPT, icon=":material/info:")
        try:
            keep(_first_study(st.query_params.to_dict()))
        except InputError as error:
            st.warning(
                f"The link could not be followed. {escape(error)}", icon=":material/link_off:"
            )
            keep(_first_study({}))
    return st.session_state.study


def keep(study: Study) -> None:
    """Make this the visitor's study."""
    previous: Study | None = st.session_state.get("study")
    if previous is None or previous.dataset is not study.dataset:
        st.session_state.about_data = {}
        st.session_state.rejected = None
    st.session_state.study = study
    if study.sample is None and not study.from_lesson:
        files = own_files()
        files.pop(study.source.name, None)
        files[study.source.name] = study
        for oldest in list(files)[:-_FILES_KEPT]:
            del files[oldest]


def own_files() -> dict[str, Study]:
    """The last few files that the visitor had open, as they left them, by name."""
    return st.session_state.setdefault("own_files", {})


def about_data() -> dict[str, Any]:
    """Room for what pages remember about the open data set. Other data empties it."""
    return st.session_state.about_data


def rejected() -> Rejected | None:
    return st.session_state.get("rejected")


def dismiss_rejected() -> None:
    st.session_state.rejected = None


def open_data(source: Source, options: ReadOptions) -> None:
    """Open a visitor's file. One that cannot be read is kept for `rejected`.

    Reading the open file in another way keeps the weighting, κ and the marks. A workspace file
    brings its own settings.
    """
    previous = current()
    with working(_OPENING) as progress:
        if is_workspace(source):
            keep(open_workspace(source.content, progress))
            return
        try:
            if previous.source == source:
                study = open_study(source, options, previous.weighting, progress)
                keep(_carried_over(previous, study))
            else:
                study = open_study(source, options, Weighting(), progress)
                keep(_with_opening_clusters(study, progress))
        except InputError as error:
            st.session_state.rejected = Rejected(source, options, error)
            raise


def open_example(
    source: Source, options: ReadOptions, weighting: Weighting, **question: Any
) -> None:
    """Open a lesson's example, with these fields of `Question` set."""
    with working(_OPENING) as progress:
        study = open_study(source, options, weighting, progress)
    keep(replace(study, from_lesson=True).asking(**question))


def open_sample(key: str) -> None:
    keep(_sample_study(key, Weighting()))


def reweigh(weighting: Weighting) -> None:
    with working("Building the tree") as progress:
        keep(current().reweighed(weighting, progress))


def ask(**changes: Any) -> None:
    """Change fields of the `Question`. This is cheap, and suits a callback."""
    keep(current().asking(**changes))


def answer() -> Answer:
    """Solve the visitor's question, and move the slider that was solved for to the result."""
    study = current()
    with working("Solving") as progress:
        result = study.answer(progress)
    keep(replace(study, question=result.question))
    return result


def update_url() -> None:
    """Make the address bar a link to what is on screen. Call it last on a page.

    ``st.query_params`` would add a step to the browser's history at every slider move.
    """
    rewrite = st.components.v2.component("address_bar", js=_REWRITE_ADDRESS)
    with st.container(key="address_bar"):
        rewrite(data=urlencode(links.parameters_of(current()), safe=","), key="address")


def _first_study(parameters: dict[str, str]) -> Study:
    weighting = links.weighting_from(parameters)
    if start.given_file is None or "sample" in parameters:
        study = _sample_study(parameters.get("sample", next(iter(SAMPLES))), weighting)
    else:
        with working(_OPENING) as progress:
            study = open_study(*start.given_file, weighting, progress)
            study = _with_opening_clusters(study, progress)
    return links.with_settings_from(parameters, study)


def _sample_study(key: str, weighting: Weighting) -> Study:
    if key not in SAMPLES:
        raise InputError(f"There is no sample called {key!r:.40}.")
    sample = SAMPLES[key]
    with working(_OPENING) as progress:
        study = open_study(sample.source(), sample.options, weighting, progress)
    if sample.max_outliers is not None:
        study = study.asking(max_outliers=sample.max_outliers)
    return replace(study, sample=key).asking(n_clusters=sample.n_clusters)


def _with_opening_clusters(study: Study, progress: Progress) -> Study:
    """The first suggestion for κ, or the least κ where that would keep people waiting."""
    if study.dataset.n_vertices <= _MOST_ROWS_TO_SUGGEST:
        with suppress(TooLargeError):
            return study.with_suggested_clusters(progress)
    problem = pose(study.tree.graph, **study.question.marks)
    return study.asking(
        n_clusters=max(2, problem.fewest_clusters(study.question.max_outliers) or 2)
    )


def _carried_over(previous: Study, study: Study) -> Study:
    """Keep κ, and the marks that the visitor made on rows that are still in use."""
    old, new = previous.dataset, study.dataset
    if len(old.ids) == len(new.ids) and not (new.force_outliers or new.force_inliers):
        own_marks = (
            set(previous.question.force_outliers) - set(old.force_outliers),
            set(previous.question.force_inliers) - set(old.force_inliers),
        )
        outliers, inliers = (
            np.flatnonzero(np.isin(new.used_rows, old.used_rows[list(marks)]))
            for marks in own_marks
        )
        study = study.marked(outliers, inliers).with_default_outliers()
    return study.asking(n_clusters=previous.question.n_clusters)
