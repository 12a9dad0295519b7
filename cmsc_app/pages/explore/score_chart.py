"""The distribution of the outlier scores, with the line that λ draws through it."""

import numpy as np
import plotly.graph_objects as go

from cmsc_core._explaining import number
from cmsc_core._types import Bools, Floats

_N_BINS = 48
_LOG_SCALE_SPAN = 8  # Scores that span more than this factor get a logarithmic axis.
_MOST_TICKS = 6
_IN, _OUT, _LINE = "#8a94a3", "#e0663d", "#888888"


def score_chart(scores: Floats, is_out: Bools, allowed: int) -> go.Figure:
    """Counts are on a logarithmic axis, or the few odd rows would not show beside the many."""
    low, high = float(scores.min()), float(scores.max())
    is_log = low > 0 and high > _LOG_SCALE_SPAN * low
    edges = (np.geomspace if is_log else np.linspace)(low, max(high, low + 1e-6), _N_BINS + 1)
    totals, out = (np.histogram(each, edges)[0] for each in (scores, scores[is_out]))
    # Steps rather than bars, whose widths plotly cannot fit to a logarithmic axis.
    traces = [
        {
            "type": "scatter",
            "name": name,
            "x": edges.tolist(),
            "y": np.append(counts, counts[-1]).clip(0.1).tolist(),
            "customdata": np.append(shown, shown[-1]).tolist(),
            "mode": "lines",
            "line": {"shape": "hv", "width": 0, "color": colour},
            "fill": "tozeroy",
            "fillcolor": colour,
            "hovertemplate": f"%{{customdata:,}} {name}<extra></extra>",
        }
        for name, counts, shown, colour in [
            ("in clusters", totals, totals - out, _IN),
            ("set aside", out, out, _OUT),
        ]
    ]
    ticks = _ticks(low, high) if is_log else None
    figure = go.Figure(
        traces,
        {
            "height": 150,
            "margin": {"l": 44, "r": 8, "t": 24, "b": 42, "autoexpand": False},
            "hovermode": "x unified",
            "legend": {"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"},
            "xaxis": {
                "title": {"text": "outlier score (about 1 is ordinary)", "standoff": 8},
                "type": "log" if is_log else "linear",
                "tickvals": ticks,
                "ticktext": [number(tick) for tick in ticks or ()],
                "hoverformat": ".3g",
                "fixedrange": True,
            },
            "yaxis": {
                "type": "log",
                "range": [-0.3, np.log10(totals.max()) + 0.1],
                "dtick": 1,
                "fixedrange": True,
            },
        },
    )
    if 0 < allowed < len(scores):
        line = float(np.partition(scores, (-allowed - 1, -allowed))[-allowed - 1 :][:2].mean())
        style = {"color": _LINE, "width": 1.5, "dash": "dash"}
        name = f"λ = {allowed:,}"
        figure.add_shape(
            type="line",
            x0=line,
            x1=line,
            y0=0,
            y1=1,
            yref="paper",
            line=style,
            name=name,
            showlegend=True,
        )
    return figure


def _ticks(low: float, high: float) -> list[float]:
    """Round values for a logarithmic axis: 1, 2 and 5 on a short one, or some powers of ten."""
    powers = range(int(np.floor(np.log10(low))), int(np.log10(min(high, 1e300))) + 1)
    steps = (1, 2, 5) if high < 300 * low else (1,)
    return [
        step * 10.0**power for power in powers[:: len(powers) // _MOST_TICKS + 1] for step in steps
    ]
