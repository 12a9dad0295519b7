"""The guesses about a file that may well be wrong, each with its other reading one click away."""

import streamlit as st

from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._reading import Doubt

_STYLE = """<style>
.st-key-doubts {
  background: rgb(255 170 0 / 0.12);
  border-radius: 0.5rem;
  padding: 0.4rem 0.5rem 0.4rem 0.8rem;
}
.st-key-doubts p { font-size: 0.875rem; }
.st-key-doubts button { min-height: 1.9rem; padding-block: 0; }
</style>"""


def show_doubts(can_dismiss: bool = True) -> None:
    settled = state.about_data().setdefault("settled_doubts", set()) if can_dismiss else set()
    doubts = [doubt for doubt in state.current().dataset.doubts if doubt.sentence not in settled]
    if not doubts:
        return
    st.html(_STYLE)
    with st.container(key="doubts", gap="xsmall"):
        for doubt in doubts:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.markdown(f":orange[:material/help:] {escape(doubt.sentence)}", width="stretch")
                # Keyed so that a second click cannot reach the doubt that takes its place.
                key = f"doubt {hash(doubt.sentence)}"
                st.button(escape(doubt.action), key=key, on_click=_read_otherwise, args=(doubt,))
                if can_dismiss:
                    st.button(
                        "Keep as is",
                        key=f"keep {key}",
                        type="tertiary",
                        on_click=settled.add,
                        args=(doubt.sentence,),
                    )


def _read_otherwise(doubt: Doubt) -> None:
    study, opening = state.current(), state.opening()
    options = opening.options if opening and opening.source == study.source else study.options
    state.open_data(study.source, doubt.applied_to(options))
