"""The list of clusters and the heat map: plain elements, which redraw faster than a chart."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st


def mount(part: str, key: str, data: dict[str, Any], on_pick: Callable[[Any], None]) -> None:
    """Draw the "list" or the "heatMap". ``on_pick`` hears of a click before the next run."""

    def picked() -> None:
        if pick := st.session_state[key].get("pick"):
            on_pick(pick["value"])

    component = st.components.v2.component("profile", js=_asset("view.js"), css=_asset("view.css"))
    component(key=key, data=data | {"part": part}, on_pick_change=picked)


@cache
def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")
