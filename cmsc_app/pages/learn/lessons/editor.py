"""Edit the tree that the first lessons share."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from cmsc_app.pages.learn.lessons.question import why_not
from cmsc_app.pages.learn.model.example import (
    EDGE_COLUMNS,
    MUST_GO,
    MUST_STAY,
    VERTEX_COLUMNS,
    Example,
    Row,
    example_from_rows,
)
from cmsc_app.pages.learn.model.search import at_tightest, optimum
from cmsc_app.pages.learn.model.typeset import with_decimal
from cmsc_app.pages.learn.view import bench
from cmsc_app.pages.learn.view.onward import onward
from cmsc_app.pages.learn.view.picture import picture
from cmsc_app.pages.learn.view.prose import takeaway, worked_parts
from cmsc_app.visitor.text import escape
from cmsc_core._errors import InputError

# Numbers are typed as text, so that 1/3 is allowed and 0.1 never becomes a float.
_COLUMNS = {
    "vertex": st.column_config.TextColumn("Vertex", width=70),
    "weight": st.column_config.TextColumn("Weight ω", width=90),
    "potential": st.column_config.TextColumn("Potential p", width=100),
    "mark": st.column_config.SelectboxColumn("Mark", options=[MUST_GO, MUST_STAY], width=110),
    "from": st.column_config.TextColumn("From", width=60),
    "to": st.column_config.TextColumn("To", width=60),
    "similarity": st.column_config.TextColumn("Similarity c", width=100),
}


def show() -> None:
    st.markdown(
        "Start from a preset or a random tree, and change anything. Type numbers as 2, 0.5 or 1/3. "
        "The four lessons before this one then use your tree."
    )
    bench.controls("n_clusters", "max_outliers", "size")
    editing, drawing = st.columns([5, 3], gap="medium")
    with editing:
        rows = _tables()
        st.caption(
            "Click the last line of a table to add a row. To remove one, tick it on the left and "
            "press Delete. An empty ω or c is 1, and an empty p is 0."
        )
    try:
        _adopt(example_from_rows(*rows))
    except InputError as error:
        # Beside the tables, since a message above would move them under the visitor's hands.
        drawing.error(f"{escape(error)} Until then, the last good tree stays in use.")
    example = bench.current()
    best = optimum(example)
    with drawing:
        picture(example, "editor", best.labels if best else None, tallest=42)
        takeaway(
            f"The tightest ξ is **{with_decimal(best.expansion)}**." if best else why_not(example)
        )
        worked_parts(example, best.labels if best else {})
    onward(at_tightest(example), from_bench=True)


def _tables() -> tuple[list[Row], list[Row]]:
    # An editor holds changes relative to the rows it was given, so those stay fixed while it lives.
    key = f"learn_rows_{bench.edition()}"
    if f"{key}_vertices" not in st.session_state:
        st.session_state.learn_before_edits = bench.current()
    start = st.session_state.learn_before_edits
    left, right = st.columns([8, 5])
    with left:
        vertices = _table(start.vertex_rows(), VERTEX_COLUMNS, f"{key}_vertices", "Vertices")
    with right:
        return vertices, _table(start.edge_rows(), EDGE_COLUMNS, f"{key}_edges", "Edges")


def _table(rows: list[Row], columns: tuple[str, ...], key: str, title: str) -> list[Row]:
    st.markdown(f"**{title}**")
    edited = st.data_editor(
        pd.DataFrame(rows, columns=columns, dtype="str"),
        key=key,
        num_rows="dynamic",
        hide_index=True,
        height="content",
        column_config=_COLUMNS,
        placeholder="",
        alt=title,
    )
    return edited.to_dict("records")


def _adopt(edited: Example) -> None:
    old = bench.current()
    root = old.names[old.root]
    edited = replace(
        edited,
        n_clusters=old.n_clusters,
        max_outliers=old.max_outliers,
        max_expansion=old.max_expansion,
        root=edited.names.index(root) if root in edited.names else 0,
    )
    if edited != old:
        bench.adopt(edited, "Your own tree")
        st.rerun()  # The choice of tree, which is already drawn, has changed.
