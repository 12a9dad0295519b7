"""What the visitor did to the sliders, applied once and in order.

Streamlit sends every widget's value with every run, so a value that the server has changed since
looks like a move. It also drops the events of a run that a newer one overtakes. So the browser
keeps a numbered log of changes, which every run carries until the server has confirmed them.
"""

import secrets
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from cmsc_app.components.answers import SETTINGS
from cmsc_app.visitor import state
from cmsc_core._errors import InputError

KEY = "slider_panel"
SOLVED_FOR = {"expansion": "max_expansion", "clusters": "n_clusters", "outliers": "max_outliers"}
_SETTLING_SECONDS = 2.0


@dataclass
class Ledger:
    """How much of the browser's log has been applied. A log kept for other data is void."""

    data: str
    token: str = field(default_factory=lambda: secrets.token_hex(8))
    n_applied: int = 0


def ledger() -> Ledger:
    data = state.current().dataset.digest
    if "slider_ledger" not in st.session_state or st.session_state.slider_ledger.data != data:
        st.session_state.slider_ledger = Ledger(data)
    return st.session_state.slider_ledger


def take_changes() -> None:
    """Put the changes that are new into the visitor's question. Call it before solving."""
    sent, own = (st.session_state.get(KEY) or {}).get("log"), ledger()
    if not sent or sent["ledger"] != own.token:
        return
    for entry in sent["entries"]:
        if entry["number"] > own.n_applied:
            change = {name: value for name, value in entry["change"].items() if name in SETTINGS}
            with suppress(InputError):
                state.ask(**_left_behind(change) | change)
            own.n_applied = entry["number"]


def _left_behind(change: dict[str, Any]) -> dict[str, Any]:
    """A slider that is no longer solved for stays at its result, even one not yet shown."""
    study = state.current()
    name = SOLVED_FOR.get(study.question.goal)
    if name is None or name in change or "goal" not in change:
        return {}
    deadline = time.monotonic() + _SETTLING_SECONDS

    def give_up_if_slow(share: float, step: str) -> None:
        if time.monotonic() > deadline:
            raise TimeoutError

    try:
        return {name: getattr(study.answer(give_up_if_slow).question, name)}
    except (InputError, TimeoutError):
        return {}
