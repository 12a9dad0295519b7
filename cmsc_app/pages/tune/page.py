"""The page from top to bottom: the sliders, the suggestions, and a chart beside the tree."""

import streamlit as st

from cmsc_app.components.controls import sliders
from cmsc_app.components.controls.bar import show_setting
from cmsc_app.components.frame import PAGES
from cmsc_app.components.tree_view import answer_view
from cmsc_app.pages.tune import curves
from cmsc_app.pages.tune.panels import PANELS
from cmsc_app.pages.tune.plotting import HEIGHT, tightest
from cmsc_app.visitor import state, view
from cmsc_app.visitor.text import escape
from cmsc_app.visitor.waiting import working
from cmsc_core._drawing import Layout
from cmsc_core._errors import InputError
from cmsc_core._explaining import Answer
from cmsc_core._types import Progress

_RANKS = ("Suggested", "Second choice", "Third choice")


def show_tuning() -> None:
    answer, status_place = show_setting()
    if answer is not None and curves.possible_counts(state.current()):
        suggestions_place = st.container(key="suggestions")
        chart_place, tree_place = st.columns([8, 5], gap="medium")
        with status_place:
            layout = view.layout()
        chart_place = chart_place.container(key="of_answer_charts")
        with tree_place:
            _show_tree(answer, layout)
        with status_place, working("Solving each setting") as progress:
            try:
                with suggestions_place:
                    _show_suggestions(progress)
                with chart_place:
                    _show_open_panel(answer, progress)
            except InputError as error:
                chart_place.warning(escape(error), icon=":material/hourglass_disabled:")


def _show_suggestions(progress: Progress) -> None:
    study = state.current()
    found = study.suggestions(progress)
    for rank, column, suggestion in zip(_RANKS, st.columns(len(_RANKS)), found, strict=False):
        k = suggestion.n_clusters
        with column.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button(
                f"κ = {k:,}",
                type="primary" if k == study.question.n_clusters else "secondary",
                on_click=state.ask,
                kwargs=tightest(k, study.question.max_outliers),
            )
            st.markdown(f":small[**{rank}.** {escape(suggestion.reason)}]", width="stretch")


def _show_open_panel(answer: Answer, progress: Progress) -> None:
    tabs = st.tabs(list(PANELS), key="tune_tab", on_change="rerun")
    for tab, show in zip(tabs, PANELS.values(), strict=True):
        if tab.open:
            with tab:
                show(state.current(), answer, progress)


def _show_tree(answer: Answer, layout: Layout) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        sliders.show_headline("tune")
        st.page_link(PAGES["Explore"][0], label="Open in Explore", icon=":material/arrow_forward:")
    answer_view(answer, layout, key="tune", height=HEIGHT - 20)
