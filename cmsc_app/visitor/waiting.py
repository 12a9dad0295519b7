"""Showing that long work is under way."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from cmsc_core._solving import fill
from cmsc_core._types import Progress

_QUIET_SECONDS = 0.5
_REDRAW_SECONDS = 0.15


@contextmanager
def working(task: str) -> Iterator[Progress]:
    """Show nothing for quick work, and a spinner and a bar for slow work.

    Each report is also a point at which Streamlit can drop this run for a newer slider move.
    """
    is_cold = not getattr(fill, "signatures", True)
    first_time = " The first run on a machine also compiles the solver, which takes up to a minute."
    next_redraw = time.monotonic() + _QUIET_SECONDS
    bar = st.empty()

    def report(share: float, step: str) -> None:
        nonlocal next_redraw
        st.session_state.get("study")  # Reading the state is what lets Streamlit stop the run.
        if time.monotonic() >= next_redraw:
            bar.progress(min(max(share, 0.0), 1.0), step)
            next_redraw = time.monotonic() + _REDRAW_SECONDS

    try:
        with st.spinner(f"{task}…{first_time if is_cold else ''}", show_time=True):
            yield report
    finally:
        bar.empty()
