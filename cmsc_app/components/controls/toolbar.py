"""The row above the sliders: which data, what to solve for, the weighting and the view."""

from functools import partial

import streamlit as st

from cmsc_app.components import upload
from cmsc_app.components.controls import sliders, view_choices, weighting
from cmsc_app.components.frame import PAGES
from cmsc_app.components.widgets import dismissible, folded, showing
from cmsc_app.study.model import Study
from cmsc_app.study.samples import SAMPLES
from cmsc_app.visitor import state
from cmsc_app.visitor.session import Opening
from cmsc_app.visitor.text import for_page

_OWN = "file:"  # No sample's key starts with this.


def show(can_colour: bool) -> None:
    _pick_data()
    upload.button()
    folded("Weighting", weighting.show, icon=":material/balance:", key="weighting")
    folded("View", partial(view_choices.show, can_colour), icon=":material/visibility:", key="view")
    if can_colour:
        view_choices.show_switch()
    st.space("stretch")
    sliders.pick_goal()


def show_failure() -> None:
    """Why the data that the visitor asked for did not open."""
    if (error := state.standing_failure()) is None:
        return
    with dismissible("failure", state.dismiss_failure):
        st.error(f"{for_page(error)} Your data and settings are as they were.")
        if state.rejected():
            st.page_link(
                PAGES["Data"][0],
                label="Settle it on the Data page",
                icon=":material/arrow_forward:",
            )


def _pick_data() -> None:
    """While other data is being opened, it shows that as chosen."""
    study, opening = state.current(), state.opening()
    chosen = _choice_for(opening or study)
    owned = [chosen, _choice_for(study), *(_OWN + name for name in reversed(state.own_files()))]
    titles = {key: key.removeprefix(_OWN) for key in owned if key not in SAMPLES}
    titles |= {key: sample.title for key, sample in SAMPLES.items()}

    def pick(choice: str) -> None:
        if choice == _choice_for(state.current()):
            state.open_again(state.current())
        elif choice in SAMPLES:
            state.open_sample(choice)
        elif own := state.own_files().get(choice.removeprefix(_OWN)):
            state.open_again(own)

    st.selectbox(
        "Data",
        titles,
        format_func=titles.__getitem__,
        label_visibility="collapsed",
        width=230,
        **showing("data_choice", chosen, pick),
    )


def _choice_for(data: Study | Opening) -> str:
    if isinstance(data, Study):
        return data.sample or _OWN + data.title
    if data.source is state.current().source:  # It is only being read or weighted anew.
        return _choice_for(state.current())
    return data.sample or _OWN + (data.source.name if data.source else "")
