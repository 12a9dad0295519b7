"""Widgets as the pages use them."""

from collections.abc import Callable, Hashable
from typing import Any

import pandas as pd
import streamlit as st

_ROW_PIXELS = 28


def start_run(page: str) -> None:
    """Forget the widgets that the browser no longer has: all but the last run's, on this page."""
    last_page, drawn = st.session_state.get("drawn", (None, set()))
    st.session_state.on_screen = drawn if page == last_page else set()
    st.session_state.drawn = page, set()


def showing(
    key: str, value: object, on_change: Callable[[Any], None], extent: Hashable = None
) -> dict[str, Any]:
    """Keywords for a widget that shows ``value`` and passes the visitor's changes on.

    ``extent`` stands for a slider's range: the browser takes one with a new range for a new slider.
    """
    memory = st.session_state
    # Setting an equal value would still reach the browser, and undo a drag that is under way.
    if (key, extent) not in memory.on_screen or key not in memory or memory[key] != value:
        memory[key] = value
    memory.drawn[1].add((key, extent))
    return {"key": key, "on_change": lambda: on_change(memory[key])}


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
