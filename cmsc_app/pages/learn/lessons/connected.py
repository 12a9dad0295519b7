"""Why clusters must be connected: what the rule costs, and what it buys."""

import math
from dataclasses import replace

import streamlit as st

from cmsc_app.pages.learn.model.parts import worst_expansion
from cmsc_app.pages.learn.model.presets import far_friend
from cmsc_app.pages.learn.model.rivals import all_groupings
from cmsc_app.pages.learn.model.search import at_tightest, solved
from cmsc_app.pages.learn.model.typeset import inline
from cmsc_app.pages.learn.view.onward import onward
from cmsc_app.pages.learn.view.prose import control_row, panel, takeaway


def show() -> None:
    st.markdown(
        "Drop the rule that a cluster is connected, and a troublesome vertex can be handed to any "
        "cluster with weight to spare, however far away. Here are κ = 4 clusters with no outliers."
    )
    control, beside = control_row()
    example = far_friend(control.slider("Weight ω of the far vertex", 4, 24, 20))
    groupings = list(all_groupings(example))
    loose = min(groupings, key=lambda labels: worst_expansion(example, labels))
    best, loosest = solved(example), worst_expansion(example, loose)
    n_cuts = math.comb(len(example.edges), example.n_clusters - 1)
    gains = loosest < best.expansion

    left, right = st.columns(2, gap="large")
    with left:
        panel(f"Connected: the best of {n_cuts} cuts", example, best.labels)
    with right:
        panel(f"Any sets: the best of {len(groupings)}", example, loose if gains else best.labels)
    if gains:
        lenient = solved(replace(example, max_outliers=1)).expansion
        outcome = (
            f"Scattered clusters score better, **{inline(loosest)} against "
            f"{inline(best.expansion)}**, but only by pairing the hub with a vertex that it does "
            f"not touch. One outlier says the same thing openly, and reaches {inline(lenient)}."
        )
    else:
        outcome = f"The far vertex is too light to hide the hub: **both reach {inline(loosest)}**."
    takeaway(outcome, beside)
    st.markdown(
        "With many hubs, choosing who takes which is like packing bins, and the "
        "problem is NP-complete even on a tree. With connected clusters, only one cluster can "
        "cross an edge, which is why a small table can sum up a whole subtree."
    )
    onward(at_tightest(example))
