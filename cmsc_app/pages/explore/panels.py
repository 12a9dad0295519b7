"""The tabs beside the tree. Only the open one does any work."""

import streamlit as st

from cmsc_app.pages.explore import clusters, outliers, selected, selection, take_away
from cmsc_core._explaining import Answer


def show(answer: Answer | None) -> None:
    panels = {
        "Clusters": clusters.show,
        "Outliers": outliers.show,
        selected.TAB: selection.show,
        "Take away": take_away.show,
    }
    tabs = st.tabs(list(panels), key=selected.TABS_KEY, on_change="rerun")
    for tab, show_panel in zip(tabs, panels.values(), strict=True):
        if tab.open:
            with tab:
                show_panel(answer)
