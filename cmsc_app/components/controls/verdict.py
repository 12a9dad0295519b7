"""Yes or no, whether to believe the clusters, and for a no the nearest settings that work."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cmsc_app.components.controls import sliders, spending
from cmsc_app.components.widgets import showing
from cmsc_app.visitor import described, state, waiting
from cmsc_app.visitor.text import escape
from cmsc_core._errors import TooLargeError
from cmsc_core._explaining import Answer, check, remedies, splitting_note, why_not
from cmsc_core._reading import shortened
from cmsc_core._types import Ints

_BADGES = {"clear": "green", "weak": "orange", "none": "gray"}

_HOW_JUDGED = (
    "Each border is set against a cut through the middle of the clusters beside it, and against "
    "the best cut of a random graph. Both are measured on the data's own neighbours or links, "
    "not on the tree. Real classes mostly touch, so good clusters are often only weak."
)
_HOW_CHECKED = (
    "Worked out again from the labels alone: every cluster is connected, the counts hold, and "
    "each φ agrees. This says nothing about whether the clusters are good ones."
)


def show(answer: Answer, place: DeltaGenerator) -> None:
    study, labels = state.current(), answer.best.labels
    with place, st.container(key="verdict", gap="xsmall"):
        sliders.show_headline()
        with st.container(key="of_answer_verdict", gap="xsmall"):
            if answer.feasible and labels is not None:
                if not study.from_lesson:  # Its examples are too small to judge by chance.
                    _show_structure(labels)
                    _warn_of_one_column(labels)
                with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                    _show_check(answer)
                    _offer_suggestions(answer)
                spending.show(answer)
            else:
                st.markdown(escape(why_not(study.tree, answer)).replace(r" \= ", "&nbsp;=&nbsp;"))
                _offer_remedies(answer)
            if note := splitting_note(answer):
                st.caption(escape(note))


def _show_structure(labels: Ints) -> None:
    structure, evidence = described.structure(labels), described.evidence()
    sample = f" A sample of {len(evidence.vertices):,} rows was used." * evidence.is_sampled
    st.markdown(
        f":{_BADGES[structure.word]}-badge[**{structure.title}**] :small[{structure.reason}]",
        help=_HOW_JUDGED + sample,
    )


def _warn_of_one_column(labels: Ints) -> None:
    study, column = state.current(), described.decider(labels)
    if column is None:
        return
    name = escape(shortened(column, 30))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(
            f":orange[:material/warning:] :small[Only “{name}” sets some clusters apart.]",
            help="The other columns hardly differ along it. If it is a code, it says little.",
            width="content",
        )
        if column in study.dataset.findings.roles:
            options = replace(study.options, roles=(*study.options.roles, (column, "ignored")))
            st.button("Ignore that column", on_click=state.open_data, args=(study.source, options))


def _show_check(answer: Answer) -> None:
    study = state.current()
    if found := study.memo(("faults", answer.question), lambda: check(study.tree, answer)):
        st.error(f"The independent check failed, so do not rely on this. {escape(' '.join(found))}")
    else:
        st.caption(
            ":material/check: Checked: solved correctly.", help=_HOW_CHECKED, width="content"
        )


def _offer_suggestions(answer: Answer) -> None:
    """The κ that the file opened on, and the data's other levels if it has any."""
    found = state.current().suggested
    levels = {each.n_clusters: each.level for each in found if each.level or each is found[0]}
    if not levels or answer.question.cuts or answer.question.together:  # Those marks set κ.
        return
    k = answer.question.n_clusters
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        reason = f"As the tree was built: {found[0].reason} Tune has more."
        st.caption("Suggested κ", help=escape(reason), width="content")
        st.pills(
            "Suggested κ",
            sorted(levels),
            format_func=lambda count: f"{count:,} {levels[count]}".strip(),
            required=k in levels,
            label_visibility="collapsed",
            **showing(
                "suggested",
                k if k in levels else None,
                lambda count: state.ask(n_clusters=count or k, goal="expansion"),
            ),
        )


def _offer_remedies(answer: Answer) -> None:
    study, key = state.current(), ("remedies", answer.question)
    try:
        found = waiting.when_ready(
            "Finding the nearest settings that work",
            (study.key, key),
            lambda _: study.memo(key, lambda: remedies(study.tree, answer)),
        )
    except TooLargeError as error:
        st.caption(escape(error))
        return
    if found is None:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("Nearest that work:" if found else "Clear some marks.", width="content")
        for remedy in found:
            st.button(str(remedy), type="primary", on_click=state.ask, kwargs=remedy.changes)
