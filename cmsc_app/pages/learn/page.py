"""Answer the address bar with a deck of slides, and open an example on the Explore page."""

from typing import Any

import streamlit as st

from cmsc_app.components.frame import PAGES
from cmsc_app.pages.learn.deck import deck_for
from cmsc_app.pages.learn.model.bisection import at_tightest
from cmsc_app.pages.learn.model.clouds import AS_DRAWN, PLAIN, CloudCut
from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.files import AS_EDGES, source_of
from cmsc_app.pages.learn.player.mounting import PLAYER_PARAMETERS, play
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._errors import InputError


def show_lesson() -> None:
    """Show the lesson that the link names, or else the one that the visitor left."""
    asked = {
        name: value for name, value in st.query_params.items() if name not in PLAYER_PARAMETERS
    }
    deck = deck_for(asked, st.session_state.get("learn_link"))
    st.session_state.learn_link = deck.parameters
    if not (wanted := play(asked, deck)):
        return
    slides = deck_for(wanted["parameters"]).slides
    if example := slides[min(wanted["step"], len(slides) - 1)].explore:
        try:
            _open(example)
        except InputError as error:
            st.toast(f"Explore cannot open this example. {escape(error)}", duration="long")
        else:
            st.switch_page(PAGES["Explore"][0])


def _open(example: Example | CloudCut) -> None:
    question: dict[str, Any] = {
        "n_clusters": example.n_clusters,
        "max_outliers": example.max_outliers,
    }
    if isinstance(example, CloudCut):
        state.open_example(example.cloud.source(), AS_DRAWN, example.weighting, **question)
        return
    question["max_expansion"] = float(example.max_expansion)
    question["goal"] = "expansion" if example == at_tightest(example) else "nothing"
    state.open_example(source_of(example), AS_EDGES, PLAIN, **question)
