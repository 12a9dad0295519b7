"""The four charts of ξ*."""

import math
from collections.abc import Sequence

import numpy as np

from cmsc_app.pages.tune.plotting import ACCENT, INK, UNSEEN, Chart, LogScale, tightest, whole_axis
from cmsc_core._explaining import Question, number
from cmsc_core._solving import meets
from cmsc_core._types import Floats

CLUSTERS, OUTLIERS = "clusters κ", "outliers allowed λ"
TIGHTEST, ALLOWED = "tightest ξ", "worst expansion allowed ξ"

_DOT = {"color": INK, "size": 7}
_CURVE = {"mode": "lines+markers", "line": {"color": INK}, "marker": _DOT}
# The ink at two strengths, so that loose cells fade into a page of either colour.
_HEAT = [[0, "rgba(43,117,247,0.95)"], [1, "rgba(43,117,247,0.06)"]]


def against_clusters(
    question: Question, counts: range, expansions: Floats, suggested: Sequence[int]
) -> Chart:
    allowed, values = question.max_outliers, dict(zip(counts, expansions.tolist(), strict=True))
    scale = LogScale([*values.values(), question.limit])
    chart = Chart(whole_axis(CLUSTERS, counts[0], counts[-1]), scale.axis(TIGHTEST))
    gaps = [k for k in suggested if k in values and k + 1 in values]
    if gaps:
        chart.add(
            x=[x for k in gaps for x in (k, k + 1, None)],
            y=[y for k in gaps for y in (scale(values[k]), scale(values[k + 1]), None)],
            mode="lines",
            line={"color": INK, "width": 11},
            opacity=0.25,
            name="gap after a suggested κ",
        )
    chart.add_choices(
        [tightest(k, allowed) for k in counts],
        [_hover(k, allowed, xi) for k, xi in values.items()],
        x=list(counts),
        y=list(map(scale, values.values())),
        **_CURVE,
    )
    if question.n_clusters in values:
        chart.ring(question.n_clusters, scale(values[question.n_clusters]))
    if math.isfinite(question.limit):
        chart.rule(ALLOWED, y=scale(question.limit))
    return chart


def against_outliers(question: Question, values: dict[int, float]) -> Chart:
    """``values`` holds the finite ξ* at each λ, in rising order of λ."""
    k, budgets, highest = question.n_clusters, list(values), max(values.values())
    has_rule = question.limit <= 2 * highest
    top = max(highest, question.limit if has_rule else 0) or 1.0
    chart = Chart(
        whole_axis(OUTLIERS, budgets[0], budgets[-1]),
        {"title": {"text": TIGHTEST}, "range": [-0.03 * top, 1.1 * top], "exponentformat": "e"},
    )
    chart.add_choices(
        [tightest(k, allowed) for allowed in budgets],
        [_hover(k, allowed, xi) for allowed, xi in values.items()],
        x=budgets,
        y=list(values.values()),
        **_CURVE,
    )
    if question.max_outliers in values:
        chart.ring(question.max_outliers, values[question.max_outliers])
    if has_rule:
        chart.rule(ALLOWED, y=question.limit)
    return chart


def heat_map(
    question: Question, counts: range, budgets: list[int], table: Floats, limit: float
) -> Chart:
    """``table`` has a row for each κ. The cells whose ξ* meets ``limit`` are outlined."""
    scale = LogScale(table.ravel())
    rows = list(range(len(budgets)))
    up = {"title": {"text": OUTLIERS}, "range": [-0.6, len(rows) - 0.4], "showgrid": False}
    up |= {"tickvals": rows, "ticktext": [f"{allowed:,}" for allowed in budgets]}
    chart = Chart(whole_axis(CLUSTERS, counts[0], counts[-1]), up, hovermode="closest")
    chart.across["range"] = [counts[0] - 0.6, counts[-1] + 0.6]
    chart.add(
        type="heatmap",
        x=list(counts),
        y=rows,
        z=[list(map(scale, row)) for row in table.T.tolist()],
        zmin=scale.ends[0],
        zmax=scale.ends[1],
        colorscale=_HEAT,
        xgap=1,
        ygap=1,
        colorbar={"title": {"text": TIGHTEST, "side": "right"}, "thickness": 10} | scale.ticks(),
    )
    cells = [(counts[i], row, float(xi)) for (i, row), xi in np.ndenumerate(table)]
    x, y = _outline({(k, row) for k, row, xi in cells if math.isfinite(xi) and meets(xi, limit)})
    line = {"color": ACCENT, "width": 2.5}
    chart.add(x=x, y=y, mode="lines", line=line, name=f"allowed by ξ = {number(limit)}")
    # A heat map takes no clicks, so an unseen point lies on each cell.
    chart.add_choices(
        [tightest(k, budgets[row]) for k, row, _ in cells],
        [_hover(k, budgets[row], xi) for k, row, xi in cells],
        x=[k for k, _, _ in cells],
        y=[row for _, row, _ in cells],
        mode="markers",
        marker=UNSEEN,
    )
    if question.n_clusters in counts and question.max_outliers in budgets:
        chart.ring(question.n_clusters, budgets.index(question.max_outliers))
    return chart


def staircase(steps: list[tuple[float, int]], limit: float, is_cut_short: bool) -> Chart:
    """``steps`` holds each ξ at which the largest κ rises, and that κ."""
    levels, counts = [xi for xi, _ in steps], [k for _, k in steps]
    scale = LogScale([*levels, limit])
    corners = list(map(scale, levels))
    up = whole_axis("most clusters κ", counts[0], counts[-1])
    chart = Chart(scale.axis(ALLOWED), up, hovermode="closest")
    chart.add(
        x=[*corners, scale.ends[1]],
        y=[*counts, counts[-1]],
        mode="lines",
        line={"color": INK, "shape": "hv"},
    )
    hovers = [f"κ = {k:,}<br>from ξ = {number(xi)}" for xi, k in steps]
    if is_cut_short:
        hovers[-1] = hovers[-1].replace("κ =", "κ ≥")
    settings = [{"max_expansion": xi, "goal": "clusters"} for xi in levels]
    chart.add_choices(settings, hovers, x=corners, y=counts, mode="markers", marker=_DOT)
    # Unseen points along each tread make a click there choose that step, not the nearest corner.
    places = np.linspace(*scale.ends, 120)
    treads = (np.searchsorted(corners, places, "right") - 1).tolist()
    on_tread = [(x, i) for x, i in zip(places.tolist(), treads, strict=True) if i >= 0]
    chart.add_choices(
        [settings[i] for _, i in on_tread],
        [hovers[i] for _, i in on_tread],
        x=[x for x, _ in on_tread],
        y=[counts[i] for _, i in on_tread],
        mode="markers",
        marker=UNSEEN,
    )
    if math.isfinite(limit):
        chart.rule(ALLOWED, x=scale(limit))
    return chart


def _hover(k: int, allowed: int, xi: float) -> str:
    outcome = f"{TIGHTEST} = {number(xi)}" if math.isfinite(xi) else "impossible at any ξ"
    return f"κ = {k:,}, λ = {allowed:,}<br>{outcome}"


def _outline(cells: set[tuple[int, int]]) -> tuple[list[float | None], list[float | None]]:
    """The sides of these unit squares that no two of them share, as a broken line."""
    x: list[float | None] = []
    y: list[float | None] = []
    for column, row in sorted(cells):
        for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1)):
            if (column + dx, row + dy) not in cells:
                x += [column + (dx - dy) / 2, column + (dx + dy) / 2, None]
                y += [row + (dy - dx) / 2, row + (dy + dx) / 2, None]
    return x, y
