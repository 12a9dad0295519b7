"""Buttons that carry an example to the dynamic programme, or to the Explore page."""

from typing import Any

import streamlit as st

from cmsc_app.components.frame import PAGES
from cmsc_app.pages.learn.model.clouds import AS_DRAWN, PLAIN, CloudCut
from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.files import AS_EDGES, source_of
from cmsc_app.pages.learn.model.search import at_tightest
from cmsc_app.pages.learn.view import bench
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._errors import InputError
from cmsc_core._reading import ReadOptions, Source
from cmsc_core._weighting import Weighting

_LABEL = "Open in Explore"
_EXPLORE, _ICON = PAGES["Explore"]


def onward(example: Example, from_bench: bool = False) -> None:
    with st.container(horizontal=True):
        if not from_bench:
            st.button("Step through it", icon=":material/step:", on_click=_step, args=(example,))
        is_asked = _asked_to_open("example")
    if is_asked:
        _open(
            source_of(example),
            AS_EDGES,
            PLAIN,
            n_clusters=example.n_clusters,
            max_outliers=example.max_outliers,
            max_expansion=float(example.max_expansion),
            goal="expansion" if example == at_tightest(example) else "nothing",
        )


def open_cloud(result: CloudCut, key: str) -> None:
    if _asked_to_open(key):
        question = {"n_clusters": result.n_clusters, "max_outliers": result.max_outliers}
        _open(result.cloud.source(), AS_DRAWN, result.weighting, **question)


def _step(example: Example) -> None:
    bench.start_from(example, "From a lesson")
    st.query_params["lesson"] = "programme"


def _asked_to_open(key: str) -> bool:
    return st.button(_LABEL, icon=_ICON, key=f"open_{key}")


def _open(source: Source, options: ReadOptions, weighting: Weighting, **question: Any) -> None:
    try:
        state.open_example(source, options, weighting, **question)
    except InputError as error:
        st.error(f"Explore cannot open this example. {escape(error)}")
        return
    st.switch_page(_EXPLORE)
