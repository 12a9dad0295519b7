"""The folded panel for the layout and the colouring."""

from dataclasses import replace
from typing import Any

import streamlit as st

from cmsc_app.components.widgets import showing
from cmsc_app.visitor import state, view
from cmsc_core._drawing import layout_choices, plottable_columns


def show(can_colour: bool) -> None:
    dataset, chosen = state.current().dataset, view.current()
    layouts = layout_choices(dataset)
    st.segmented_control(
        "Layout",
        layouts,
        format_func=layouts.__getitem__,
        required=True,
        **showing("layout", chosen.layout, lambda layout: _change(layout=layout)),
    )
    columns = plottable_columns(dataset)
    if chosen.layout == "columns" and len(columns) >= 2:
        across, up = chosen.columns or columns[:2]
        left, right = st.columns(2)
        left.selectbox(
            "Across", columns, **showing("across", across, lambda x: _change(columns=(x, up)))
        )
        right.selectbox("Up", columns, **showing("up", up, lambda y: _change(columns=(across, y))))
    if not can_colour:
        return
    st.selectbox(
        "Colour by",
        list(dataset.table),
        index=None,
        placeholder="Cluster",
        **showing("colour_by", chosen.colour_by, lambda column: _change(colour_by=column)),
    )


def _change(**changes: Any) -> None:
    state.about_data()["view"] = replace(view.current(), **changes)
