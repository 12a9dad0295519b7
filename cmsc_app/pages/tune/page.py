"""The page from top to bottom: the sliders, the suggestions, and a chart beside the tree."""

from dataclasses import replace
from functools import partial

import streamlit as st

from cmsc_app.components.controls import sliders
from cmsc_app.components.controls.bar import show_setting
from cmsc_app.components.frame import PAGES
from cmsc_app.components.tree_view import answer_view
from cmsc_app.pages.tune import curves, plotting
from cmsc_app.pages.tune.panels import PANELS
from cmsc_app.pages.tune.plotting import HEIGHT
from cmsc_app.study.levels import judged_suggestions
from cmsc_app.visitor import state, view, waiting
from cmsc_app.visitor.text import escape
from cmsc_core._drawing import Layout
from cmsc_core._errors import InputError
from cmsc_core._explaining import Answer

_RANKS = ("Suggested", "Second choice", "Third choice")


def show_tuning() -> None:
    answer = show_setting()
    if answer is None or not curves.possible_counts(state.current()):
        return
    suggestions_place = st.container(key="suggestions")
    chart_place, tree_place = st.columns([8, 5], gap="medium")
    chart_place = chart_place.container(key="of_answer_charts")
    tabs = chart_place.tabs(list(PANELS), key="tune_tab", on_change="rerun")
    with tree_place:
        _show_tree(answer, view.layout())
    plotting.take_clicks()
    try:
        with suggestions_place:
            _show_suggestions()
        for tab, title in zip(tabs, PANELS, strict=True):
            if tab.open:
                with tab:
                    _show_panel(title, answer)
    except InputError as error:
        chart_place.warning(escape(error), icon=":material/hourglass_disabled:")


def _show_suggestions() -> None:
    """The best comes first, unless they are levels, which go from coarse to fine."""
    study = state.current()
    key = study.key, replace(study.question, n_clusters=1, max_expansion=None)
    found = waiting.wait_for("Suggesting κ", key, partial(judged_suggestions, study))
    titled = [
        (rank + f", {each.level}" * bool(each.level), each)
        for rank, each in zip(_RANKS, found, strict=False)
    ]
    if all(each.level for each in found):
        titled = [
            (each.level.capitalize() + ", suggested" * (each is found[0]), each)
            for each in sorted(found, key=lambda each: each.n_clusters)
        ]
    for column, (title, suggestion) in zip(st.columns(len(_RANKS)), titled, strict=False):
        k = suggestion.n_clusters
        with column.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button(
                f"κ = {k:,}",
                key=f"suggestion_{k}",
                type="primary" if k == study.question.n_clusters else "secondary",
                on_click=state.ask,
                kwargs={"n_clusters": k, "goal": "expansion"},
            )
            st.markdown(f":small[**{title}.** {escape(suggestion.reason)}]", width="stretch")


def _show_panel(title: str, answer: Answer) -> None:
    study = state.current()
    key = study.key, study.question, title
    panel = waiting.wait_for("Solving each setting", key, partial(PANELS[title], study, answer))
    if panel.chart is None:
        st.info(panel.caption)
        return
    panel.chart.show(f"tune_chart_{list(PANELS).index(title)}", panel.description)
    st.caption(panel.caption)


def _show_tree(answer: Answer, layout: Layout) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        sliders.show_headline("tune")
        st.page_link(PAGES["Explore"][0], label="Open in Explore", icon=":material/arrow_forward:")
    answer_view(answer, layout, key="tune", height=HEIGHT - 20)
