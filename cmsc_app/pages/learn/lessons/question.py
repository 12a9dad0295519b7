"""The decision problem, answered for every small κ and λ at once."""

from dataclasses import replace

import streamlit as st

from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.search import optimum, run, witness
from cmsc_app.pages.learn.model.typeset import inline
from cmsc_app.pages.learn.view import bench
from cmsc_app.pages.learn.view.grids import Grid, grids
from cmsc_app.pages.learn.view.onward import onward
from cmsc_app.pages.learn.view.picture import picture
from cmsc_app.pages.learn.view.prose import KEY_TO_TREE, takeaway, worked_parts


def show() -> None:
    st.markdown(
        "Can the tree be cut into exactly **κ** connected clusters, leaving at most **λ** "
        "outliers, so that every cluster has **φ ≤ ξ**? This is the connected multi-way sparsest "
        "cut problem, CMSC. An outlier belongs to no cluster, but the edges to it still count."
    )
    example = bench.controls("n_clusters", "max_outliers", "max_expansion")
    labels = witness(example)
    drawing, answers = st.columns(2, gap="large")
    with drawing:
        picture(example, "question", labels, tallest=42)
        worked_parts(example, labels or {})
        st.caption(KEY_TO_TREE)
    with answers:
        xi = inline(example.max_expansion)
        takeaway(f"**Yes.** No cluster here has φ above {xi}." if labels else why_not(example))
        _all_answers(example)
        st.markdown(
            "One run fills this whole table; pick a cell to ask its question. The last yes in a "
            "column gives the most clusters, and the first yes in a row the fewest outliers. "
            "A yes stays a yes when λ or ξ grows. With potentials, or on a forest, a column can "
            "have gaps."
        )
    onward(example, from_bench=True)


def why_not(example: Example) -> str:
    budget = f"κ = {example.n_clusters} and λ = {example.max_outliers}"
    if best := optimum(example):
        return f"**No.** With {budget}, some cluster has φ of at least {inline(best.expansion)}."
    return (
        f"**No**, whatever ξ is: {budget} do not fit this graph. Each cluster needs a vertex, "
        "each tree needs a cluster or must go whole, and forced outliers count against λ."
    )


def _all_answers(example: Example) -> None:
    last = (bench.MOST_CLUSTERS, bench.MOST_OUTLIERS)
    table = run(replace(example, n_clusters=last[0], max_outliers=last[1])).forest[-1]
    picked = (example.n_clusters, example.max_outliers)
    title = f"Answers at ξ = {inline(example.max_expansion)}"
    grids(
        [Grid(title, "", table, last, picked=picked, is_answers=True)],
        "answers",
        lambda _, cell: bench.ask(n_clusters=cell[0], max_outliers=cell[1]),
    )
