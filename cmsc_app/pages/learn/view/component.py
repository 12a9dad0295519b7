"""Mount one of the page's small browser components."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

_HERE = Path(__file__).parent


@cache
def asset(name: str) -> str:
    return (_HERE / name).read_text(encoding="utf-8")


def mount(name: str, key: str, data: dict[str, Any], on_pick: Callable[[Any], None]) -> None:
    """Draw ``name``.js with ``name``.css. ``on_pick`` hears of each click before the next run."""

    def picked() -> None:
        heard = st.session_state.setdefault("learn_heard", {})
        for moment, value in st.session_state[key].get("picks") or ():
            if moment > heard.get(key, 0):
                heard[key] = moment
                on_pick(value)

    script = asset("elements.js") + asset(f"{name}.js")
    component = st.components.v2.component(f"learn_{name}", js=script, css=asset(f"{name}.css"))
    component(key=key, data=data, on_picks_change=picked)
