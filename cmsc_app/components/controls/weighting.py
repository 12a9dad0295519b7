"""The folded panel on how the data becomes a weighted tree."""

from collections.abc import Callable

import streamlit as st

from cmsc_app.components.widgets import showing
from cmsc_app.visitor import state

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


def show(change: Callable[..., None]) -> None:
    """``change`` takes new values for fields of the weighting."""
    study = state.current()
    is_graph = study.dataset.kind == "edges"
    share = study.weighting.contamination
    marked_share = round(study.tree.n_isolated / study.dataset.n_vertices, 3)

    st.markdown("**Outlier sensitivity**")
    st.toggle(
        "Judge from the data",
        disabled=is_graph,
        **showing(
            "judge_outliers",
            share == "auto",
            lambda is_auto: change(contamination="auto" if is_auto else min(marked_share, 0.5)),
        ),
    )
    shown = min(marked_share, 0.5) if share == "auto" else share
    st.select_slider(
        "Share of the points to treat as isolated",
        sorted({*_SHARES, shown}),
        format_func=lambda value: f"{100 * value:.6g}%",
        disabled=is_graph,
        **showing("contamination", shown, lambda value: change(contamination=value)),
    )
    st.caption(
        "A graph keeps its own potentials. Give them in a node table on the Data page."
        if is_graph
        else f"Isolated points ({study.tree.n_isolated:,} now) get a potential, which makes it pay "
        "to set them aside, and λ starts at their number. 0% is the paper's plain model. It seldom "
        "uses λ, because taking in a stray point always lowers φ."
    )
    left, right = st.columns(2)
    with left:
        _choose("similarity", "**Similarity c of an edge**", SIMILARITIES, False, change)
    with right:
        _choose("spanning", "**Spanning tree**", SPANNINGS, is_graph, change)


def _choose(
    field: str,
    label: str,
    choices: dict[str, tuple[str, str]],
    is_off: bool,
    change: Callable[..., None],
) -> None:
    chosen = getattr(state.current().weighting, field)
    st.radio(
        label,
        choices,
        format_func=lambda choice: choices[choice][0],
        captions=[f"{caption} `{name}`" for name, (_, caption) in choices.items()],
        disabled=is_off,
        **showing(field, chosen, lambda choice: change(**{field: choice})),
    )
