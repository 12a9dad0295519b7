"""Widgets as the pages use them."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

_ROW_PIXELS = 28


def showing(key: str, value: object, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """Keywords for a widget that shows ``value`` and passes the visitor's changes on."""
    # Setting an equal value would still reach the browser, and undo a drag that is under way.
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}


def show_table(
    table: pd.DataFrame, most_rows: int = 10, digits: int | None = 4, **options: Any
) -> Any:
    """A compact table that scrolls past ``most_rows``. Without ``digits``, nothing is rounded."""
    floats = table.select_dtypes("floating") if digits else []
    return st.dataframe(
        table,
        hide_index=True,
        row_height=_ROW_PIXELS,
        height="content" if len(table) <= most_rows else int(_ROW_PIXELS * (most_rows + 1.7)),
        column_config={
            name: st.column_config.NumberColumn(format=f"%.{digits}g") for name in floats
        },
        **options,
    )
