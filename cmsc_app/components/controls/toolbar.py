"""The row above the sliders: which data, what to solve for, the weighting and the view."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cmsc_app.components.controls import sliders, view_choices, weighting
from cmsc_app.components.frame import PAGES
from cmsc_app.components.widgets import folded, showing
from cmsc_app.study.samples import SAMPLES
from cmsc_app.visitor import state
from cmsc_app.visitor.text import for_page
from cmsc_core._errors import InputError
from cmsc_core._reading import ReadOptions, Source

_OWN = "file:"  # No sample's key starts with this.


def show(can_colour: bool) -> None:
    _pick_data()
    with st.popover("Open a file", icon=":material/upload_file:"):
        st.file_uploader(
            "A table of points, a matrix, a graph or a saved workspace",
            key="upload",
            on_change=_request_upload,
        )
        st.page_link(
            PAGES["Data"][0],
            label="Paste data, or check how it was read",
            icon=":material/arrow_forward:",
        )
    folded(
        "Weighting", partial(weighting.show, _reweigh), icon=":material/balance:", key="weighting"
    )
    folded("View", partial(view_choices.show, can_colour), icon=":material/visibility:", key="view")
    st.space("stretch")
    sliders.pick_goal()


def carry_out_requests(notice_place: DeltaGenerator) -> None:
    """Do the slow work that a control asked for. A callback could not show its progress."""
    with notice_place:
        state.current()
    try:
        if request := st.session_state.get("request"):
            request()
    except InputError as error:
        with notice_place:
            st.error(f"{for_page(error)} Your data and settings are as they were.")
            if state.rejected():
                st.page_link(
                    PAGES["Data"][0],
                    label="Settle it on the Data page",
                    icon=":material/arrow_forward:",
                )
    # Not before now, so that work which a newer run interrupts is taken up again.
    st.session_state.request = None


def _request(work: Callable[[], None]) -> None:
    st.session_state.request = work


def _request_upload() -> None:
    if (upload := st.session_state.upload) is not None:
        _request(partial(state.open_data, Source(upload.name, upload.getvalue()), ReadOptions()))


def _reweigh(**changes: Any) -> None:
    _request(partial(state.reweigh, replace(state.current().weighting, **changes)))


def _pick_data() -> None:
    study = state.current()
    names = [*([] if study.sample else [study.source.name]), *reversed(state.own_files())]
    titles = {_OWN + name: name for name in names}
    titles |= {key: sample.title for key, sample in SAMPLES.items()}

    def pick(choice: str) -> None:
        if choice in SAMPLES:
            _request(partial(state.open_sample, choice))
        elif own := state.own_files().get(choice.removeprefix(_OWN)):
            state.keep(own)

    st.selectbox(
        "Data",
        titles,
        format_func=titles.__getitem__,
        label_visibility="collapsed",
        width=230,
        **showing("data_choice", study.sample or _OWN + study.source.name, pick),
    )
