"""Why isolated points need potentials: without one, a stray always pays its way."""

from dataclasses import replace
from fractions import Fraction

import streamlit as st

from cmsc_app.pages.learn.model import clouds
from cmsc_app.pages.learn.model.parts import Labels, labels_after, parts_of
from cmsc_app.pages.learn.model.presets import two_groups
from cmsc_app.pages.learn.model.search import at_tightest, solved
from cmsc_app.pages.learn.model.typeset import count, inline
from cmsc_app.pages.learn.view.cloud import cloud_panel
from cmsc_app.pages.learn.view.onward import onward, open_cloud
from cmsc_app.pages.learn.view.prose import control_row, panel, takeaway
from cmsc_core._types import OUTLIER
from cmsc_core._weighting import Weighting


def show() -> None:
    st.markdown(
        "You might expect λ to remove stray points. But taking in a dangling point adds weight "
        "and removes a boundary edge, so it always lowers φ. A **potential** p is a charge for "
        "keeping a point. Give one to isolated points, and setting them aside starts to pay."
    )
    _by_hand()
    st.divider()
    _on_points()


def _by_hand() -> None:
    control, beside = control_row()
    potential = control.slider("Potential p of the stray S", 0, 6, 0)
    example = replace(two_groups(Fraction(1), Fraction(potential)), max_outliers=1)
    stray = example.names.index("S")
    bridge = [example.edge_name(edge) for edge in range(len(example.edges))].index("A–B")
    kept, dropped = labels_after(example, [bridge]), labels_after(example, [bridge], [stray])
    left, right = st.columns(2, gap="large")
    with left:
        panel("Keep S", example, kept)
    with right:
        panel("Set S aside", example, dropped)

    def expansion(labels: Labels) -> str:
        return inline(parts_of(example, labels)[kept[stray]].expansion)

    is_out = solved(example).labels[stray] == OUTLIER
    takeaway(
        f"The cluster of B has φ = {expansion(kept)} with S, and {expansion(dropped)} without. "
        f"Allowed one outlier, the solver **{'sets S aside' if is_out else 'keeps S'}**."
        + ("" if is_out else " Raise p until it lets go."),
        beside,
    )
    onward(at_tightest(example))


def _on_points() -> None:
    cloud = clouds.blobs_with_strays()
    is_stray = cloud.truth == OUTLIER
    budget = int(is_stray.sum())
    st.markdown(
        f"The same on two blobs with {budget} strays, at κ = 2 and λ = {budget}. The app gives "
        "potentials to points that are far from their neighbours; “outlier sensitivity” sets "
        "their share."
    )
    cases = {"No potentials": clouds.PLAIN, "With potentials": Weighting()}
    for column, (title, weighting) in zip(st.columns(2, gap="large"), cases.items(), strict=True):
        result = clouds.cut(cloud, weighting, max_outliers=budget)
        is_out = result.labels == OUTLIER
        with column:
            cloud_panel(title, result, title)
            st.markdown(
                f"**{count(int(is_out.sum()), 'outlier')}**, and {(is_out & is_stray).sum()} of "
                f"the {budget} strays set aside."
            )
            open_cloud(result, title)
