"""Formulas, worked fractions and the other pieces of text that lessons share."""

from collections.abc import Iterable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.parts import Labels, outliers_of, parts_of
from cmsc_app.pages.learn.model.typeset import worked_expansion
from cmsc_app.pages.learn.view.picture import colour_of, picture

KEY_TO_TREE = (
    "Circles give the weight ω and edges their similarity c. A yellow tag is a potential p, a "
    "diamond is an outlier, and a dashed edge is cut."
)


def maths(pieces: Iterable[str]) -> str:
    """Markdown for a formula that may wrap between its pieces on a narrow screen."""
    return " ".join(rf"$\displaystyle {piece}$" for piece in pieces)


def control_row() -> tuple[DeltaGenerator, DeltaGenerator]:
    """Room for a lesson's control, and beside it for the outcome, so both are seen at once."""
    control, outcome = st.columns([2, 3], gap="large", vertical_alignment="center")
    return control, outcome


def takeaway(text: str, place: DeltaGenerator | None = None) -> None:
    """The one thing to remember. A lesson has one at a time."""
    (place or st).container(key="takeaway").markdown(text)


def worked_parts(example: Example, labels: Labels) -> None:
    """Each part's φ as a worked fraction, with the worst marked, and then the outliers."""
    parts = parts_of(example, labels)
    expansions = {part.expansion for part in parts}
    worst = max(expansions) if len(expansions) > 1 else None
    flow = st.container(horizontal=True, vertical_alignment="center", gap=22)
    for part in parts:
        dot = rf"\textcolor{{{colour_of(part.label)}}}{{\Large\bullet}}"
        badge = " :orange-badge[worst]" if part.expansion == worst else ""
        members = example.list_names(part.vertices)
        line = f"${dot}$ **#{part.label}** = {{{members}}} &ensp; ${worked_expansion(part)}${badge}"
        flow.markdown(line, width="content")
    if outliers := outliers_of(labels):
        flow.markdown(f"◇ **Outliers**: {example.list_names(outliers)}", width="content")


def panel(title: str, example: Example, labels: Labels) -> None:
    """One side of a comparison: a partition, drawn and worked out."""
    st.subheader(title, anchor=False)
    picture(example, title.split(":")[0], labels, tallest=34)
    worked_parts(example, labels)
