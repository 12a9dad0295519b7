"""Testing, on request, how far the clusters survive resampling."""

from functools import partial

import streamlit as st

from cmsc_app.pages.explore import selected
from cmsc_app.visitor import state, waiting
from cmsc_app.visitor.text import for_page
from cmsc_core._describing import Stability, percent, stability
from cmsc_core._errors import InputError
from cmsc_core._explaining import Answer
from cmsc_core._reading import counted
from cmsc_core._types import Ints, Progress

_TASK = "Testing the clusters' stability"
_STABLE = 0.75


def tested(answer: Answer, labels: Ints) -> Stability | InputError | None:
    """The outcome for this answer, once it has been asked for and is ready."""
    study, memory = state.current(), state.about_data()
    key = study.key, answer.question
    if memory.get("stability_of") != key:
        return None

    def compute(progress: Progress) -> Stability:
        work = partial(stability, study.dataset, study.weighting, answer.question, labels, progress)
        return study.memo(("stability", answer.question), work)

    try:
        return waiting.when_ready(
            _TASK, key, compute, on_cancel=partial(memory.pop, "stability_of", None)
        )
    except InputError as error:
        return error


def tag(outcome: Stability | InputError | None, cluster: int) -> str:
    return f"{percent(outcome.recovery[cluster])} stable" if isinstance(outcome, Stability) else ""


def show(answer: Answer, outcome: Stability | InputError | None) -> None:
    memory, key = state.about_data(), (state.current().key, answer.question)
    if outcome is None:
        st.button(
            "Test stability",
            icon=":material/replay:",
            help="Cluster many random samples of the data, and see what comes back.",
            disabled=memory.get("stability_of") == key,
            on_click=partial(memory.__setitem__, "stability_of", key),
        )
    elif isinstance(outcome, InputError):
        st.warning(for_page(outcome))
    else:
        n_stable, wavering = int((outcome.recovery >= _STABLE).sum()), outcome.wavering
        with st.container(gap="xsmall"):
            st.markdown(
                f"**Stable: {n_stable:,} of {counted(len(outcome.recovery), 'cluster')}.** "
                f"Points that change sides in a quarter of the draws or more: {len(wavering):,}."
            )
            st.caption(
                f"{outcome.method} The list gives each cluster's mean overlap with its match, and "
                f"{_STABLE:.0%} counts as stable."
            )
            if len(wavering):
                st.button("Select those points", on_click=selected.choose, args=(wavering,))
