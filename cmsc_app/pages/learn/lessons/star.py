"""What λ buys: on a star, one outlier frees every leaf."""

from dataclasses import replace

import streamlit as st

from cmsc_app.pages.learn.model.presets import star
from cmsc_app.pages.learn.model.search import at_tightest, solved
from cmsc_app.pages.learn.model.typeset import inline
from cmsc_app.pages.learn.view.bench import MOST_CLUSTERS
from cmsc_app.pages.learn.view.onward import onward
from cmsc_app.pages.learn.view.prose import control_row, panel, takeaway


def show() -> None:
    st.markdown(
        "Ask for as many clusters as a star has leaves. Without outliers, some cluster must take "
        "the hub, and with it the edges to all the other leaves. With one outlier, none has to."
    )
    control, beside = control_row()
    n_leaves = control.slider("Leaves, and clusters κ", 2, MOST_CLUSTERS, 5)
    example = star(n_leaves)
    strict, lenient = (solved(replace(example, max_outliers=budget)) for budget in (0, 1))
    left, right = st.columns(2, gap="large")
    with left:
        panel("No outliers, λ = 0", example, strict.labels)
    with right:
        panel("One outlier allowed, λ = 1", example, lenient.labels)

    before, after = inline(strict.expansion), inline(lenient.expansion)
    if lenient.expansion < strict.expansion:
        outcome = f"One outlier lowers the tightest ξ **from {before} to {after}**."
    else:
        outcome = f"With so few leaves **the outlier buys nothing**: the tightest ξ stays {after}."
    takeaway(outcome, beside)
    st.markdown(
        "The hub's cluster has φ = (κ − 1)/2, which grows with the star, while a leaf "
        "alone has φ = 1. So the outliers of the plain model are junctions between clusters, not "
        "points far from everything."
    )
    onward(at_tightest(example))
