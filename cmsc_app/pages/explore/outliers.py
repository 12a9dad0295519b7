"""The Outliers tab, and the explanation of one outlier."""

import streamlit as st

from cmsc_app.components.widgets import show_table
from cmsc_app.pages.explore import selected
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._explaining import (
    REASONS,
    Answer,
    Outliers,
    explain_outliers,
    most_unusual,
    outlier_table,
    taking_in,
    told_apart,
)
from cmsc_core._reading import counted
from cmsc_core._types import Ints


def show(answer: Answer | None) -> None:
    if answer is None or answer.best.labels is None or not answer.n_outliers:
        st.caption("No point is set aside at these settings.")
        return
    study, labels = state.current(), answer.best.labels
    table = outlier_table(study.dataset, _outliers(answer, labels), study.tree.outlier_scores)
    key = f"outliers-{hash((study.key, answer.question))}"

    def ticked() -> Ints:
        return table.index.to_numpy()[st.session_state[key]["selection"]["rows"]]

    show_table(
        table,
        most_rows=7,
        key=key,
        on_select=lambda: selected.choose(ticked(), opens_tab=False),
        selection_mode="single-row",
    )
    for vertex in ticked():
        explain(answer, labels, int(vertex))
    st.caption("Tick a row to find it and see why it is out. A higher score is more isolated.")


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
        if unusual := most_unusual(state.current().dataset, labels, effect.cluster, vertex):
            name, distance = unusual
            side = "above" if distance > 0 else "below"
            outcome += (
                f" Its “{escape(name)}” lies {abs(distance):,.1f} standard deviations {side} that "
                "cluster's mean."
            )
    st.markdown(f"**{reason.capitalize()}.** {REASONS[reason]} {outcome}")


def _outliers(answer: Answer, labels: Ints) -> Outliers:
    return state.current().memo(
        ("outliers", answer.question),
        lambda: explain_outliers(answer.graph, labels, answer.question.force_outliers),
    )
