"""Forests and forced points: a forced outlier turns its edges into potentials."""

from dataclasses import replace

import streamlit as st

from cmsc_app.pages.learn.lessons.question import why_not
from cmsc_app.pages.learn.model.example import MUST_GO, MUST_STAY, Example, check_forest
from cmsc_app.pages.learn.model.presets import hub_with_cycles
from cmsc_app.pages.learn.model.search import at_tightest, optimum, run
from cmsc_app.pages.learn.model.typeset import count, with_decimal
from cmsc_app.pages.learn.view.bench import MOST_CLUSTERS, MOST_OUTLIERS
from cmsc_app.pages.learn.view.onward import onward
from cmsc_app.pages.learn.view.picture import picture, places_of
from cmsc_app.pages.learn.view.prose import takeaway, worked_parts
from cmsc_core._errors import InputError


def show() -> None:
    st.markdown(
        "Someone who knows the data can mark points that must be outliers, or must stay in. A "
        "forced outlier is simply taken away, so the graph may even have cycles, as long as a "
        "forest is left. Each tree then gets its own μ, and the trees share κ and λ as children do."
    )
    start = hub_with_cycles()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        n_clusters = st.slider("Clusters κ", 1, MOST_CLUSTERS, start.n_clusters, width=280)
        max_outliers = st.slider("Outliers allowed λ", 0, MOST_OUTLIERS, 2, width=280)
        st.button("Reset the marks", on_click=_reset, icon=":material/undo:")
    example = replace(_marked(), n_clusters=n_clusters, max_outliers=max_outliers)
    try:
        check_forest(example)
        fault, best = None, optimum(example)
    except InputError as error:
        fault, best = str(error), None

    drawing, sums = st.columns(2, gap="large")
    with drawing:
        labels = best.labels if best else None
        picture(example, "forests", labels, places=places_of(start), on_vertex=_next_mark)
        st.caption(f"Click a vertex to change its mark: “{MUST_GO}”, “{MUST_STAY}”, or none.")
    with sums:
        if fault:
            st.warning(fault)
            return
        st.markdown(_reduction(example))
        takeaway(
            f"The tightest ξ is **{with_decimal(best.expansion)}**." if best else why_not(example)
        )
        worked_parts(example, labels or {})
    onward(at_tightest(example))


def _marked() -> Example:
    return st.session_state.get("learn_marked") or hub_with_cycles()


def _reset() -> None:
    st.session_state.learn_marked = None


def _next_mark(vertex: int) -> None:
    example = _marked()
    mark = example.mark(vertex)
    st.session_state.learn_marked = replace(
        example,
        force_outliers=example.force_outliers - {vertex} | ({vertex} if mark is None else set()),
        force_inliers=example.force_inliers - {vertex} | ({vertex} if mark == MUST_GO else set()),
    )


def _reduction(example: Example) -> str:
    """What the solver made of the marks, read from its run."""
    programme = run(example)
    gains = {
        u.vertex: u.potential - sum(c.potential for c in u.children) - example.potential[u.vertex]
        for u in programme.subtrees
    }
    moved = ", ".join(
        f"p({example.names[v]})&nbsp;=&nbsp;{gain}" for v, gain in sorted(gains.items()) if gain
    )
    lines = [
        f"Taking away {example.list_names(example.force_outliers)} leaves "
        f"{count(len(programme.roots), 'tree')}, and spends {len(example.force_outliers)} of λ.",
        f"The edges that went are sure to be cut, so they act as potentials: {moved}.",
    ]
    if example.force_inliers:
        lines.append(
            f"For {example.list_names(example.force_inliers)}, which must stay in, the table U is "
            "all 0, so μ comes from Γ alone."
        )
    return "\n".join(f"1. {line}" for line in lines)
