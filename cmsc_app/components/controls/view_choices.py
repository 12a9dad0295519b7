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
    # Numbers stand for the choices, since a column may have any name.
    names = ["Cluster", "Outlier score", *dataset.table]
    place = int(chosen.by_score) if chosen.colour_by is None else names.index(chosen.colour_by, 2)
    st.selectbox(
        "Colour by",
        range(len(names)),
        format_func=lambda i: names[i] + " (your column)" * (i >= 2 and names[i] in names[:2]),
        **showing(
            "colour_by",
            place,
            lambda i: _change(by_score=i == 1, colour_by=names[i] if i >= 2 else None),
        ),
    )


def show_switch() -> None:
    """For data that no flat picture shows whole, its main pictures are one click apart."""
    layouts, chosen = layout_choices(state.current().dataset), view.current().layout
    if "map" in layouts:
        main = list(layouts)[: list(layouts).index("map") + 1]
        st.segmented_control(
            "Picture",
            main,
            format_func=layouts.__getitem__,
            required=chosen in main,
            label_visibility="collapsed",
            **showing(
                "picture",
                chosen if chosen in main else None,
                lambda layout: _change(layout=layout or chosen),
            ),
        )


def _change(**changes: Any) -> None:
    state.about_data()["view"] = replace(view.current(), **changes)
