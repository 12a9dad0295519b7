"""The Outliers tab, and the explanation of one outlier."""

import numpy as np
import pandas as pd
import streamlit as st

from cmsc_app.pages.explore import selected
from cmsc_app.pages.explore.score_chart import score_chart
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._explaining import (
    REASONS,
    Answer,
    describe_outliers,
    explain_outliers,
    taking_in,
    told_apart,
)
from cmsc_core._graph import junctions
from cmsc_core._reading import counted
from cmsc_core._types import OUTLIER, Ints

_MOST_LISTED = 1000
_ROWS_SHOWN = 4
# Streamlit wraps a cell's text only in a row of more than 64 pixels.
_TALL_ROW, _PLAIN_ROW = 72, 33


def show(answer: Answer | None) -> None:
    if answer is None or answer.best.labels is None:
        st.caption("No point is set aside at these settings.")
        return
    study = state.current()
    is_row = ~junctions(study.tree.graph)
    scores, is_out = study.tree.outlier_scores[is_row], answer.best.labels[is_row] == OUTLIER
    if np.ptp(scores) > 0:
        chart = score_chart(scores, is_out, answer.question.max_outliers)
        st.plotly_chart(chart, config={"displayModeBar": False}, key="scores")
    if answer.n_outliers:
        _list_outliers(answer)
    else:
        st.caption("No point is set aside at these settings.")


def _list_outliers(answer: Answer) -> None:
    study = state.current()
    table = study.memo(
        ("oddest outliers", answer.question),
        lambda: describe_outliers(study.dataset, study.tree, answer, _MOST_LISTED),
    )
    key = f"outliers-{hash((study.key, answer.question))}"

    def ticked() -> Ints:
        return table.index.to_numpy()[st.session_state[key]["selection"]["rows"]]

    has_values = bool(table["unusual values"].ne("").any())
    row_height = _TALL_ROW if has_values else _PLAIN_ROW
    is_short = len(table) * row_height <= _ROWS_SHOWN * _TALL_ROW
    # One reason for all is not worth the room that the values need. Ticking a row gives it.
    idle = ["why"] * (table["why"].nunique() == 1) if has_values else ["unusual values"]
    st.dataframe(
        table.drop(columns=idle),
        hide_index=True,
        row_height=row_height,
        height="content" if is_short else int((_ROWS_SHOWN + 0.9) * _TALL_ROW),
        column_config={
            "outlier score": st.column_config.NumberColumn("score", format="%.3g", width=56),
            "unusual values": st.column_config.TextColumn(
                width=250, help="Set against the nearest cluster, in its standard deviations (sd)."
            ),
            "nearest cluster": st.column_config.NumberColumn(
                "near", width=48, help="The nearest cluster along the tree."
            ),
        },
        key=key,
        on_select=lambda: selected.choose(ticked(), opens_tab=False),
        selection_mode="single-row",
    )
    for vertex in ticked():
        explain(answer, int(vertex))
    more = f"These are the oddest {len(table):,}. " * (len(table) < answer.n_outliers)
    st.caption(f"{more}Tick a row to find it in the picture and see why it is out.")


def explain(answer: Answer, vertex: int) -> None:
    study = state.current()
    row = describe_outliers(study.dataset, study.tree, answer, among=np.array([vertex])).iloc[0]
    sentences = [f"**{row['why'].capitalize()}.** {REASONS[row['why']]}"]
    if pd.isna(cluster := row["nearest cluster"]):
        sentences.append("No edges lead from it to any cluster.")
    else:
        sentences.append(f"Along the tree, cluster {cluster} is nearest.")
    if effect := taking_in(answer, explain_outliers(answer), vertex):
        before, after = told_apart(effect.before, effect.after)
        others = f", with the {counted(effect.n_others, 'outlier')} on the way,"
        change = "leave its φ at" if before == after else f"move its φ from {before} to"
        sentences.append(
            f"Taking the point in{others * (effect.n_others > 0)} would {change} {after}."
        )
    sentences.append(f"The point scores {row['outlier score']:.3g}.")
    if row["unusual values"]:
        sentences.append(f"Most unusual: {escape(row['unusual values'])}.")
    elif study.dataset.measures is not None:
        sentences.append("No single value of it stands out.")
    st.markdown(" ".join(sentences))
