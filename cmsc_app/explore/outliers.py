"""The Outliers tab, and the explanation of one outlier."""

import streamlit as st

from cmsc_app import state
from cmsc_app.widgets import show_table
from cmsc_core._explaining.answer import Answer
from cmsc_core._explaining.outliers import REASONS, Outliers, explain_outliers, taking_in
from cmsc_core._explaining.summary import told_apart
from cmsc_core._explaining.tables import outlier_table
from cmsc_core._reading.wording import counted
from cmsc_core._types import Ints


def show(answer: Answer | None) -> None:
    if answer is None or answer.best.labels is None or not answer.n_outliers:
        st.caption("No point is set aside at these settings.")
        return
    study, labels = state.current(), answer.best.labels
    table = outlier_table(study.dataset, _outliers(answer, labels), study.tree.outlier_scores)
    event = show_table(
        table,
        most_rows=9,
        key=f"outliers-{hash((study.key, answer.question))}",
        on_select="rerun",
        selection_mode="single-row",
    )
    if rows := event.selection.rows:
        explain(answer, labels, int(table.index[rows[0]]))
    else:
        st.caption("Tick a row to see why it is out.")


def explain(answer: Answer, labels: Ints, vertex: int) -> None:
    outliers = _outliers(answer, labels)
    reason = outliers.reasons[outliers.vertices.searchsorted(vertex)]
    effect = taking_in(answer.graph, labels, outliers, vertex)
    if effect is None:
        outcome = "No edges lead from it to any cluster."
    else:
        before, after = told_apart(effect.before, effect.after)
        others = f", with the {counted(effect.n_others, 'outlier')} on the way," * (
            effect.n_others > 0
        )
        change = (
            "leave that cluster's φ at"
            if before == after
            else f"move that cluster's φ from {before} to"
        )
        outcome = (
            f"Along the tree, cluster {effect.cluster} is nearest. Taking the point in{others} "
            f"would {change} {after}."
        )
    st.markdown(f"**{reason.capitalize()}.** {REASONS[reason]} {outcome}")


def _outliers(answer: Answer, labels: Ints) -> Outliers:
    return state.current().memo(
        ("outliers", answer.question),
        lambda: explain_outliers(answer.graph, labels, answer.question.force_outliers),
    )
