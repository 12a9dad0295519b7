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


def mount(name: str, key: str, data: dict[str, Any], on_pick: Callable[[Any], None] | None) -> None:
    """Draw ``name``.js with ``name``.css. ``on_pick`` hears of each click before the next run."""

    def picked() -> None:
        if on_pick and (value := st.session_state[key].get("picked")) is not None:
            on_pick(value)

    script = asset("elements.js") + asset(f"{name}.js")
    component = st.components.v2.component(f"learn_{name}", js=script, css=asset(f"{name}.css"))
    component(key=key, data=data, on_picked_change=picked)
