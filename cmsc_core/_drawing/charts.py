"""Small charts that go beside the tree."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go

from cmsc_core._drawing.colours import hex_colours
from cmsc_core._drawing.style import LIGHT
from cmsc_core._explaining import number
from cmsc_core._types import Floats, Ints

_MOST_BARS = 60
_MOST_TICKS = 20
_FURTHEST_LIMIT = 12  # A ξ more than this many times the worst φ would flatten every bar.


def expansion_chart(
    expansions: Floats, colours: Ints, limit: float | None = None, height: int = 230
) -> go.Figure:
    """A bar for each cluster's φ, with the worst one marked, against a line at ξ.

    Without a finite ``limit``, the line is at the worst φ, which is the tightest ξ. Text takes the
    page's colour, so the chart suits a light or a dark theme.
    """
    clusters = np.sort(np.argsort(-expansions, kind="stable")[:_MOST_BARS])
    heights = expansions[clusters]
    worst = float(heights.max())
    has_limit = limit is not None and math.isfinite(limit)
    level = limit if limit is not None and has_limit else worst
    caption = f"{'worst expansion allowed' if has_limit else 'tightest'} ξ = {number(level)}"
    is_on_scale = level <= _FURTHEST_LIMIT * worst or worst == 0
    top = 1.2 * (max(level, worst) if is_on_scale else worst) or 1.0

    bars = {
        "type": "bar",
        "x": list(range(len(clusters))),
        "y": heights.tolist(),
        "customdata": clusters.tolist(),
        "marker": {"color": hex_colours(colours[clusters]), "cornerradius": 3},
        "hovertemplate": "cluster %{customdata}<br>φ = %{y:.4g}<extra></extra>",
    }
    line = {"color": LIGHT.muted, "width": 1.5, "dash": "dash"}
    rule = {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": level,
        "y1": level,
        "line": line,
    }
    legend = f"╌╌ {caption}" if is_on_scale else f"↑ {caption}, far above"
    layout = {
        "height": height,
        # Automatic margins would make the browser draw the chart twice.
        "margin": {"l": 64, "r": 8, "t": 24, "b": 44, "autoexpand": False},
        "bargap": 0.3,
        "showlegend": False,
        "xaxis": _cluster_axis(clusters, len(expansions)),
        "yaxis": {
            "title": {"text": "expansion φ", "standoff": 6},
            "range": [0, top],
            "nticks": 5,
            "exponentformat": "e",
            "fixedrange": True,
            "automargin": False,
        },
        "shapes": [rule] if is_on_scale else [],
        "annotations": [
            _above({"text": legend, "xref": "paper", "x": 0, "yref": "paper", "y": 1}),
            _above({"text": "worst" if worst else "", "x": int(heights.argmax()), "y": worst}),
        ],
    }
    # Checking every property would take longer than the rest of a slider move.
    return go.Figure({"data": [bars], "layout": layout}, _validate=False)


def _above(annotation: dict[str, Any]) -> dict[str, Any]:
    return annotation | {"showarrow": False, "yanchor": "bottom", "font": {"size": 12}}


def _cluster_axis(clusters: Ints, n_clusters: int) -> dict[str, Any]:
    step = math.ceil(len(clusters) / _MOST_TICKS)
    is_all = len(clusters) == n_clusters
    return {
        "title": {
            "text": "cluster" if is_all else f"the worst {len(clusters)} of {n_clusters:,} clusters"
        },
        "tickvals": list(range(0, len(clusters), step)),
        "ticktext": list(map(str, clusters[::step].tolist())),
        "fixedrange": True,
        "automargin": False,
    }
