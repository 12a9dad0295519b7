"""The folded panel on how the data becomes a weighted tree."""

from dataclasses import replace
from typing import Any

import streamlit as st

from cmsc_app.components.widgets import showing
from cmsc_app.visitor import state
from cmsc_core._weighting import Weighting

_SHARES = [0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5]
SIMILARITIES = {
    "crossings": (
        "Neighbours across the edge",
        "Strong where many near neighbours lie on both sides.",
    ),
    "inverse": ("One over the length", "c = 1/d."),
    "exponential": ("Fading with the length", "c = exp(−d/σ), the textbook kernel."),
}
SPANNINGS = {
    "reachability": ("Keep to dense regions", "Mutual reachability: stray points become leaves."),
    "distance": ("Shortest edges", "The plain minimum spanning tree."),
}
RULES = {"auto": "Auto: follow communities", "classic": "Classic: as in release 0.1"}


def show() -> None:
    study, chosen = state.current(), _chosen()
    is_graph = study.dataset.kind == "edges"
    has_communities = study.tree.whole_graph is not None and chosen.rule_used == "auto"
    keeps_own = is_graph and not (has_communities and study.dataset.potential is None)
    share = chosen.contamination
    marked_share = round(study.tree.n_isolated / study.dataset.n_vertices, 3)

    _show_rule(chosen, study.dataset.kind == "points")
    st.markdown("**Outlier sensitivity**")
    st.toggle(
        "Judge from the data",
        disabled=keeps_own,
        **showing(
            "judge_outliers",
            share == "auto",
            lambda is_auto: _change(contamination="auto" if is_auto else min(marked_share, 0.5)),
        ),
    )
    shown = min(marked_share, 0.5) if share == "auto" else share
    st.select_slider(
        "Share of the points to treat as isolated",
        sorted({*_SHARES, shown}),
        format_func=lambda value: f"{100 * value:.6g}%",
        disabled=keeps_own,
        **showing("contamination", shown, lambda value: _change(contamination=value)),
    )
    st.caption(
        "This graph keeps its own potentials. Give them in a node table on the Data page."
        if keeps_own
        else f"Isolated points ({study.tree.n_isolated:,} now) get a potential, which makes it pay "
        "to set them aside, and λ starts at their number. 0% is the paper's plain model. It seldom "
        "uses λ, because taking in a stray point always lowers φ."
    )
    left, right = st.columns(2)
    with left:
        _choose("similarity", "**Similarity c of an edge**", SIMILARITIES, chosen.similarity)
    with right:
        _choose("spanning", "**Spanning tree**", SPANNINGS, chosen.spanning, is_graph)
        st.caption("Any but the first choice in these two lists implies the classic rule.")


def _show_rule(chosen: Weighting, has_features: bool) -> None:
    row = st.container(horizontal=True, vertical_alignment="center")
    row.markdown("**Rule**", width="content")
    row.segmented_control(
        "Rule",
        RULES,
        format_func=RULES.__getitem__,
        required=True,
        label_visibility="collapsed",
        disabled=_is_plain(chosen),
        **showing("rule", chosen.rule_used, lambda rule: _change(rule=rule)),
    )
    row.toggle(
        "Exact neighbours",
        help="Large data of many columns gets approximate nearest neighbours, and the notes then "
        "say so. Exact ones can take many times longer.",
        disabled=not has_features or chosen.rule_used == "classic",
        **showing(
            "exact_neighbours",
            chosen.exact_neighbours,
            lambda is_on: _change(exact_neighbours=is_on),
        ),
    )


def _is_plain(weighting: Weighting) -> bool:
    return replace(weighting, rule="auto").rule_used == "classic"


def _chosen() -> Weighting:
    """While a tree is being built, the panel shows and changes the weighting of that one."""
    study, opening = state.current(), state.opening()
    return opening.weighting if opening and opening.source is study.source else study.weighting


def _change(**changes: Any) -> None:
    state.reweigh(replace(_chosen(), **changes))


def _choose(
    field: str, label: str, choices: dict[str, tuple[str, str]], chosen: str, is_off: bool = False
) -> None:
    st.radio(
        label,
        choices,
        format_func=lambda choice: choices[choice][0],
        captions=[f"{caption} `{name}`" for name, (_, caption) in choices.items()],
        disabled=is_off,
        **showing(field, chosen, lambda choice: _change(**{field: choice})),
    )
