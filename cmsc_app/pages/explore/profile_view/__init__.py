"""The list of clusters and the heat map: plain elements, which redraw faster than a chart."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st


def mount(
    part: str,
    key: str,
    data: dict[str, Any],
    on_pick: Callable[[Any], None],
    on_name: Callable[[int, str], None] | None = None,
) -> None:
    """Draw the "list" or the "heatMap".

    Before the next run, ``on_pick`` hears of a click, and ``on_name`` of a name typed on a line.
    """

    def picked() -> None:
        if pick := st.session_state[key].get("pick"):
            on_pick(pick["value"])

    def named() -> None:
        taken = st.session_state.setdefault("names_taken", set())
        for name in st.session_state[key].get("names") or ():
            if on_name and name["moment"] not in taken:
                taken.add(name["moment"])
                on_name(name["cluster"], name["text"])

    component = st.components.v2.component("profile", js=_asset("view.js"), css=_asset("view.css"))
    component(key=key, data=data | {"part": part}, on_pick_change=picked, on_names_change=named)


@cache
def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")
