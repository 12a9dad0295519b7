"""The three sliders, and the choice of which one to solve for."""

import math
from typing import Any

import streamlit as st

from cmsc_app.components.widgets import folded, showing
from cmsc_app.visitor import state
from cmsc_core._explaining import Answer, Goal, number
from cmsc_core._solving import pose, where_clusters_fit

GOALS = {
    "expansion": "Tightest ξ",
    "clusters": "Most clusters",
    "outliers": "Fewest outliers",
    "nothing": "Yes or no",
}
_SLIDERS: dict[str, tuple[Goal, str, str]] = {
    "n_clusters": ("clusters", "Clusters κ", "How many connected clusters to cut the tree into."),
    "max_outliers": (
        "outliers",
        "Outliers allowed λ",
        "At most this many points may be left outside every cluster.",
    ),
    "max_expansion": (
        "expansion",
        "Worst expansion allowed ξ",
        "No cluster's expansion φ, the similarity of its cut edges plus its potential, over its "
        "weight, may be above this. Lower is stricter.",
    ),
}
_STEPS_A_DECADE = 20
_USUAL_CLUSTERS = 20


def pick_goal() -> None:
    row = st.container(
        horizontal=True, vertical_alignment="center", width="content", gap="xsmall", key="goal_row"
    )
    row.markdown("Solve for", width="content")
    row.segmented_control(
        "Solve for",
        GOALS,
        format_func=GOALS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **showing("goal", state.current().question.goal, lambda goal: state.ask(goal=goal)),
    )


def show(answer: Answer | None) -> None:
    study = state.current()
    question, tree = study.question, study.tree
    k, allowed = question.n_clusters, question.max_outliers
    most_clusters = max(k, 2, min(_room_for("n_clusters", k, _USUAL_CLUSTERS), tree.n_distinct))
    most_outliers = _room_for("max_outliers", allowed, max(10, tree.n_isolated * 3 // 2))
    most_outliers = max(allowed, 1, min(most_outliers, tree.graph.n_vertices - 1))
    stops = _expansion_stops(most_clusters, question.max_expansion)
    if question.max_expansion is None:
        state.ask(max_expansion=max(stops.values()))
    xi = number(state.current().question.max_expansion or 0.0)

    with st.container(horizontal=True, vertical_alignment="center", key="slider_row"):
        st.slider(min_value=1, max_value=most_clusters, **_options("n_clusters", k, most_clusters))
        st.slider(
            min_value=0, max_value=most_outliers, **_options("max_outliers", allowed, most_outliers)
        )
        st.select_slider(options=list(stops), **_options("max_expansion", xi, stops))
        folded("Type", _type_values, help="Type exact values", type="tertiary", key="typing")
    _tag_the_result("solved for" if answer is not None and answer.feasible else "no answer")


def _options(field: str, shown: object, extent: int | dict[str, float]) -> dict[str, Any]:
    """``extent`` is the slider's top, or the values of its stops."""
    goal, label, explanation = _SLIDERS[field]
    if goal == state.current().question.goal:
        explanation += " Moving this slider asks the yes-or-no question instead."
    if isinstance(extent, dict):
        link = showing(field, shown, lambda text: _move(field, extent[text]), tuple(extent))
    else:
        link = showing(field, shown, lambda value: _move(field, value), extent)
    return {"label": label, "help": explanation, **link}


def _tag_the_result(text: str) -> None:
    """A style does this, since a screen reader would spell out the markup of a badge in a label."""
    for field, (goal, *_) in _SLIDERS.items():
        if goal == state.current().question.goal:
            st.html(f'<style>.st-key-{field} label p::after {{ content: "{text}"; }}</style>')


def _move(field: str, value: float) -> None:
    goal = state.current().question.goal
    state.ask(goal="nothing" if goal == _SLIDERS[field][0] else goal, **{field: value})


def _type_values() -> None:
    question = state.current().question

    def typed(field: str, value: float | None) -> dict[str, Any]:
        link = showing(f"typed_{field}", value, lambda new: _move(field, new))
        return {"label": _SLIDERS[field][1], **link}

    # Beyond these, browsers cannot hold the number.
    largest, xi = 2**53 - 1, min(question.max_expansion or 0.0, 1e308)
    st.number_input(min_value=1, **typed("n_clusters", min(question.n_clusters, largest)))
    st.number_input(min_value=0, **typed("max_outliers", min(question.max_outliers, largest)))
    st.number_input(min_value=0.0, step=xi / 10 or 0.1, format="%.6g", **typed("max_expansion", xi))


def _room_for(field: str, value: int, least: int) -> int:
    """A slider's top. It doubles when it is reached, and does not shrink under the pointer."""
    tops = state.about_data().setdefault("slider_tops", {})
    key = field, state.current().weighting
    top = tops.get(key) or _round_up(least)
    tops[key] = top if value < top else _round_up(2 * value)
    return tops[key]


def _round_up(value: int) -> int:
    unit = max(5, 10 ** (len(str(value)) - 1) // 2)
    return -(-value // unit) * unit


def _expansion_stops(most_clusters: int, current: float | None) -> dict[str, float]:
    """Logarithmic stops by their text, from too tight for any cut to loose for the largest κ."""
    study = state.current()

    def natural_range() -> tuple[float, float]:
        problem = pose(study.tree.graph, (), ())
        first_cut, last_cut = (
            where_clusters_fit(
                problem.forest, min(k, study.tree.n_distinct), problem.tightest, problem.loosest
            )
            for k in (problem.n_trees + 1, max(most_clusters, problem.n_trees + 1))
        )
        return first_cut / 3, last_cut * 10

    low, high = study.memo(("ξ range", most_clusters), natural_range)
    if current and math.isfinite(current):
        low, high = min(low, current / 1.5), max(high, current * 1.5)
    first, last = (
        math.floor(math.log10(low) * _STEPS_A_DECADE),
        math.ceil(math.log10(high) * _STEPS_A_DECADE),
    )
    steps = range(first, last + 1, 1 + (last - first) // 400)
    values = [float(f"{10 ** (step / _STEPS_A_DECADE):.2g}") for step in steps]
    # The current value comes last, so that it replaces a stop that reads the same.
    stops = {number(value): value for value in [*values, *([] if current is None else [current])]}
    return dict(sorted(stops.items(), key=lambda stop: stop[1]))
