"""Widgets as the pages use them."""

from collections.abc import Callable, Hashable
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

_ROW_PIXELS = 28


def showing(
    key: str, value: object, on_change: Callable[[Any], None], extent: Hashable = None
) -> dict[str, Any]:
    """Keywords for a widget that shows ``value`` and passes the visitor's changes on.

    Every message from the browser holds all its widgets' values, so one that left before a new
    value arrived would look like a change back. A widget whose value the server changes is
    therefore replaced by one with another key. So is one with another ``extent``, which stands for
    a slider's range.
    """
    memory = st.session_state
    editions = memory.setdefault("editions", {})
    edition, last_extent = editions.get(key, (0, extent))
    name = f"{key}-{edition}" if edition else key
    if name in memory and (memory[name] != value or extent != last_extent):
        edition += 1
        name = f"{key}-{edition}"
    editions[key] = edition, extent
    # Setting an equal value would still reach the browser, and undo a drag that is under way.
    if name not in memory or name not in memory.get("on_screen", ()):
        memory[name] = value
    memory.setdefault("drawn", set()).add(name)

    def pass_on() -> None:
        if editions[key][0] == edition:
            on_change(memory[name])

    return {"key": name, "on_change": pass_on}


def start_run(page: str) -> None:
    """Forget the widgets that the browser no longer has, which on a new page is all of them."""
    memory = st.session_state
    if memory.get("page") != page:
        memory.update(page=page, on_screen=set())
    memory.drawn = set()


def end_run() -> None:
    """Only a run that ends takes widgets off the screen."""
    st.session_state.on_screen = st.session_state.drawn


def dismissible(key: str, dismiss: Callable[[], None]) -> DeltaGenerator:
    """A place for a message, with a button that closes it."""
    row = st.container(horizontal=True, vertical_alignment="center", wrap=False)
    place = row.container(width="stretch", gap="xsmall")
    row.button("Dismiss", key=f"dismiss_{key}", type="tertiary", on_click=dismiss)
    return place


def folded(label: str, show: Callable[[], None], **options: Any) -> None:
    """A popover whose content is drawn only while it is open."""
    popover = st.popover(label, on_change="rerun", **options)
    if popover.open:
        with popover:
            show()


def show_table(
    table: pd.DataFrame, most_rows: int = 10, digits: int | None = 4, **options: Any
) -> Any:
    """A compact table that scrolls past ``most_rows``. Without ``digits``, nothing is rounded."""
    floats = table.select_dtypes("floating").items() if digits else ()
    formats = {
        name: st.column_config.NumberColumn(format=_number_format(column, digits))
        for name, column in floats
    }
    return st.dataframe(
        table,
        hide_index=True,
        row_height=_ROW_PIXELS,
        height="content" if len(table) <= most_rows else int(_ROW_PIXELS * (most_rows + 1.7)),
        column_config=formats,
        **options,
    )


def _number_format(column: pd.Series, digits: int | None) -> str:
    """One notation for a whole column, by the size of its numbers."""
    sizes = column.abs()
    if 0 < sizes.median() < 1e-4 or sizes.max() >= 1e12:
        return "%.2e"
    return "%.0f" if sizes.median() >= 1000 and sizes.min() >= 1 else f"%.{digits}g"
