"""The selected points, which the tree, the search box and the tables share."""

import numpy as np
import streamlit as st

from cmsc_app.visitor import state
from cmsc_core._types import Ints

TABS_KEY, TAB = "panel", "Select and mark"
_NOTHING = np.empty(0, np.int64)


def current() -> Ints:
    return state.about_data().get("selected", _NOTHING)


def choose(vertices: Ints, from_table: bool = False, opens_tab: bool = True) -> None:
    memory = state.about_data()
    memory["selected"] = np.unique(vertices).astype(np.int64)
    if not from_table:
        # The table lists these first. It must not reorder itself while its rows are being ticked.
        memory["listed_first"] = memory["selected"]
        memory["table_edition"] = memory.get("table_edition", 0) + 1
    if opens_tab and len(vertices):
        st.session_state[TABS_KEY] = TAB
