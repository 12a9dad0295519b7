"""Small charts that go beside the tree."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go

from cmsc_core._drawing.colours import hex_colours
from cmsc_core._drawing.style import LIGHT, plain
from cmsc_core._explaining import number
from cmsc_core._reading import shortened
from cmsc_core._types import Floats, Ints

_MOST_BARS = 60
_MOST_TICKS = 20
# For categories, unlike the clusters' own. The last is for all the rarer ones.
_CATEGORY_COLOURS = ("#6b5ca5", "#e0b04b", "#4f9d9a", "#c9746e", "#a9c1e8", "#8a9a4b", "#a0a4ab")
_FURTHEST_LIMIT = 12  # A ξ more than this many times the worst φ would flatten every bar.


def expansion_chart(
    expansions: Floats, colours: Ints, limit: float | None = None, height: int = 120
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
    legend = "Each cluster's φ   " + (f"╌╌ {caption}" if is_on_scale else f"↑ {caption}, far above")
    layout = {
        "height": height,
        # Automatic margins would make the browser draw the chart twice.
        "margin": {
            "l": 48,
            "r": 8,
            "t": 20,
            "b": 22 if len(clusters) == len(expansions) else 44,
            "autoexpand": False,
        },
        "bargap": 0.3,
        "showlegend": False,
        "xaxis": _cluster_axis(clusters, len(expansions)),
        "yaxis": {
            "range": [0, top],
            "nticks": 3,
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


def spread_chart(name: str, quantiles: Floats, titles: list[str], colours: list[str]) -> go.Figure:
    """A box for each group, from a row of five rising quantiles."""
    parts = ["lowerfence", "q1", "median", "q3", "upperfence"]
    boxes = [
        {"type": "box", "x": [place], "name": plain(title), "marker": {"color": colour}}
        | {part: [value] for part, value in zip(parts, row.tolist(), strict=True)}
        | {"hoverinfo": "y", "yhoverformat": ".4~g", "line": {"width": 1.5}}
        for place, (row, title, colour) in enumerate(zip(quantiles, titles, colours, strict=True))
        if np.isfinite(row).all()
    ]
    return _by_group(boxes, name, titles, {}, showlegend=False)


def category_chart(name: str, counts: Ints, levels: list[str], titles: list[str]) -> go.Figure:
    """A bar for each group, divided by category. ``counts`` has a row for each group."""
    shares = counts / counts.sum(axis=1, keepdims=True)
    order, most = np.argsort(-shares.sum(axis=0), kind="stable"), len(_CATEGORY_COLOURS)
    own = order if len(order) <= most else order[: most - 1]
    parts = [(shortened(levels[i], 24), shares[:, i]) for i in own]
    if len(own) < len(order):
        parts.append(("all others", shares[:, order[len(own) :]].sum(axis=1)))
    bars = [
        {"type": "bar", "name": plain(level), "y": heights.tolist(), "marker": {"color": colour}}
        | {"hoverinfo": "y+name"}
        for (level, heights), colour in zip(parts, _CATEGORY_COLOURS, strict=False)
    ]
    legend = {"itemclick": False, "itemdoubleclick": False}
    return _by_group(bars, name, titles, {"tickformat": ".0%"}, barmode="stack", legend=legend)


def _by_group(
    traces: list[Any], name: str, titles: list[str], y_axis: dict[str, Any], **more: Any
) -> go.Figure:
    step = math.ceil(len(titles) / _MOST_TICKS)
    ticks = {
        "tickvals": list(range(0, len(titles), step)),
        "ticktext": list(map(plain, titles[::step])),
    }
    layout = {
        "height": 220,
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "xaxis": ticks | {"fixedrange": True, "automargin": True},
        "yaxis": {
            "title": {"text": plain(shortened(name, 30))},
            "fixedrange": True,
            "automargin": True,
        }
        | y_axis,
    }
    return go.Figure({"data": traces, "layout": layout | more}, _validate=False)


def _above(annotation: dict[str, Any]) -> dict[str, Any]:
    return annotation | {"showarrow": False, "yanchor": "bottom", "font": {"size": 12}}


def _cluster_axis(clusters: Ints, n_clusters: int) -> dict[str, Any]:
    step = math.ceil(len(clusters) / _MOST_TICKS)
    is_all = len(clusters) == n_clusters
    return {
        "title": {
            "text": "" if is_all else f"the worst {len(clusters)} of {n_clusters:,} clusters"
        },
        "tickvals": list(range(0, len(clusters), step)),
        "ticktext": list(map(str, clusters[::step].tolist())),
        "fixedrange": True,
        "automargin": False,
    }
