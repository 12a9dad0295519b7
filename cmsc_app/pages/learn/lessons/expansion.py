"""Cut a tree by hand, and compare the cut with the best one."""

from dataclasses import dataclass, field, replace

import streamlit as st

from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.parts import (
    Labels,
    labels_after,
    outliers_of,
    parts_of,
    worst_expansion,
)
from cmsc_app.pages.learn.model.search import at_tightest, solved
from cmsc_app.pages.learn.model.typeset import count, with_decimal
from cmsc_app.pages.learn.view import bench
from cmsc_app.pages.learn.view.onward import onward
from cmsc_app.pages.learn.view.picture import picture
from cmsc_app.pages.learn.view.prose import KEY_TO_TREE, takeaway, worked_parts


@dataclass
class Attempt:
    example: Example
    cuts: set[int] = field(default_factory=set)
    outliers: set[int] = field(default_factory=set)

    def toggle_cut(self, edge: int) -> None:
        self.cuts ^= {edge}

    def toggle_outlier(self, vertex: int) -> None:
        if mark := self.example.mark(vertex):
            st.toast(f"{self.example.names[vertex]} is marked “{mark}”.")
        else:
            self.outliers ^= {vertex}

    def clear(self) -> None:
        self.cuts, self.outliers = set(), set()


def show() -> None:
    words, formula = st.columns([3, 1], gap="small", vertical_alignment="center")
    words.markdown(
        "A good cluster S is heavy and only weakly tied to the rest. Its **expansion** φ is the "
        "similarity c of the edges that leave it, plus any potential p inside it, over its "
        "weight ω. Lower is better, and a cut is as good as its worst part."
    )
    formula.latex(r"\Large\phi(S)=\frac{c(\partial S)+p(S)}{\omega(S)}")
    example = bench.controls()
    attempt = st.session_state.get("learn_attempt")
    if attempt is None or attempt.example != example:
        attempt = st.session_state.learn_attempt = Attempt(example)
    labels = labels_after(example, attempt.cuts, attempt.outliers | example.force_outliers)
    n_parts = len(parts_of(example, labels))
    asked = replace(example, n_clusters=n_parts, max_outliers=len(outliers_of(labels)))

    drawing, sums, best = st.columns([4, 3, 3], gap="medium")
    with drawing:
        picture(
            example, "by_hand", labels, on_vertex=attempt.toggle_outlier, on_edge=attempt.toggle_cut
        )
        st.caption(
            "Click an edge to cut it, or a vertex to make it an outlier. From the keyboard, use "
            f"Tab and Enter. {KEY_TO_TREE}"
        )
    with sums:
        takeaway(_verdict(asked, labels))
        worked_parts(example, labels)
        st.button("Start again", on_click=attempt.clear, icon=":material/undo:")
    with best:
        if st.toggle("Compare with the optimum") and n_parts:
            _comparison(asked, labels)
    onward(at_tightest(asked) if n_parts else example, from_bench=True)


def _verdict(asked: Example, labels: Labels) -> str:
    if asked.n_clusters == 0:
        return "Every vertex is an outlier, so there is no cluster to judge."
    if asked.n_clusters == 1 and asked.max_outliers == 0:
        return "Nothing is cut yet. **Click an edge.** Which one keeps the worse φ lowest?"
    return (
        f"Your cut has {count(asked.n_clusters, 'cluster')} and "
        f"{count(asked.max_outliers, 'outlier')}. Its worst expansion is "
        f"**{with_decimal(worst_expansion(asked, labels))}**."
    )


def _comparison(asked: Example, labels: Labels) -> None:
    best = solved(asked)  # The visitor's own cut shows that there is one.
    budget = f"κ = {asked.n_clusters} and λ = {asked.max_outliers}"
    if best.expansion == worst_expansion(asked, labels):
        st.success(f"Your cut is optimal: nothing does better with {budget}.")
        return
    st.markdown(f"With {budget}, the best cut reaches **{with_decimal(best.expansion)}**.")
    picture(asked, "by_hand_best", best.labels, tallest=28)
    worked_parts(asked, best.labels)
