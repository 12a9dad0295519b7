"""Why divide by weight: single linkage clips off a stray, and the sparsest cut does not."""

from fractions import Fraction

import streamlit as st

from cmsc_app.pages.learn.model.presets import two_groups
from cmsc_app.pages.learn.model.rivals import single_linkage
from cmsc_app.pages.learn.model.search import at_tightest, solved
from cmsc_app.pages.learn.view.onward import onward
from cmsc_app.pages.learn.view.prose import control_row, panel, takeaway

_STRENGTHS = [Fraction(text) for text in ("1/10", "1/4", "3/4", "1", "3/2", "3", "4")]


def show() -> None:
    st.markdown(
        "Single linkage uses the same tree, and simply cuts its weakest edge. But the weakest "
        "edge often holds just one stray point. Dividing by ω asks what a cut gains for its price."
    )
    control, beside = control_row()
    strength = control.select_slider(
        "Similarity c of the stray's edge, B–S", _STRENGTHS, Fraction(1)
    )
    example = two_groups(strength)
    linked, best = single_linkage(example), solved(example)
    left, right = st.columns(2, gap="large")
    with left:
        panel("Single linkage: the least c", example, linked)
    with right:
        panel("Sparsest cut: the least worst φ", example, best.labels)

    stray = example.names.index("S")
    clips = [list(cut.values()).count(cut[stray]) == 1 for cut in (linked, best.labels)]
    if all(clips):
        outcome = "The stray is now so loosely tied that **both cut it off**."
    elif clips[0]:
        outcome = "**Single linkage clips off the stray**, while the sparsest cut finds the groups."
    else:
        outcome = "The bridge is now the weakest edge, so **both find the groups**."
    takeaway(outcome, beside)
    st.markdown(
        "Single linkage is fooled as soon as the stray's edge is weaker than the "
        "bridge. To fool the sparsest cut it must be four times weaker, as the smaller group "
        "weighs four times as much. With groups of a thousand, that would be a thousand times."
    )
    onward(at_tightest(example))
