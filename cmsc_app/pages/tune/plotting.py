"""What the charts have in common: a frame, a scale for ξ, and clicks that set the sliders."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from cmsc_app.components.answers import SETTINGS
from cmsc_app.visitor import state
from cmsc_app.visitor.scripts import script_beside
from cmsc_core._drawing import LIGHT, NO_EXTRAS, PALETTE
from cmsc_core._errors import InputError
from cmsc_core._explaining import number
from cmsc_core._types import Floats

Properties = dict[str, Any]

# These suit both a light and a dark page. Text and grid lines take the page's own colours.
INK, ACCENT, MUTED = PALETTE[0], PALETTE[1], LIGHT.muted
UNSEEN = {"color": "rgba(0,0,0,0)", "line": {"width": 0}}  # A marker that only takes clicks.
HEIGHT = 385  # The axes fit a window 720 pixels high.


@dataclass
class Chart:
    """A plotly figure in the making, in which some points stand for a setting."""

    across: Properties
    up: Properties
    hovermode: str = "x"
    traces: list[Properties] = field(default_factory=list)
    shapes: list[Properties] = field(default_factory=list)

    def add(self, **trace: Any) -> None:
        """A trace to look at. It is in the legend if it has a name."""
        self.traces.append({"hoverinfo": "skip", "showlegend": "name" in trace} | trace)

    def add_choices(self, settings: list[Properties], hovers: list[str], **trace: Any) -> None:
        """A trace whose points each set some fields of the question."""
        self.add(customdata=settings, hovertext=hovers, hoverinfo="text", **trace)

    def ring(self, x: float, y: float) -> None:
        marker = {"symbol": "circle-open", "size": 18, "color": ACCENT, "line": {"width": 3}}
        self.add(x=[x], y=[y], mode="markers", marker=marker, name="your setting", cliponaxis=False)

    def rule(self, name: str, **level: float) -> None:
        """A dashed line across the chart, at ``x=`` or ``y=``."""
        ((axis, value),) = level.items()
        other = "y" if axis == "x" else "x"
        ends = {f"{axis}0": value, f"{axis}1": value, f"{other}0": 0, f"{other}1": 1}
        line = {"color": MUTED, "width": 1.5, "dash": "dash"}
        shape = {"type": "line", f"{other}ref": "paper", "line": line, "layer": "below"}
        self.shapes.append(shape | ends | {"name": name, "showlegend": True})

    def show(self, key: str, description: str) -> None:
        config = NO_EXTRAS | {"displayModeBar": False, "doubleClick": False}
        st.plotly_chart(self._figure(), key=key, config=config, alt=description)

    def _figure(self) -> go.Figure:
        fixed = {"fixedrange": True, "automargin": True, "zeroline": False, "showspikes": False}
        layout = {
            "height": HEIGHT,
            "margin": {"l": 0, "r": 12, "t": 30, "b": 0},
            "xaxis": fixed | self.across,
            "yaxis": fixed | self.up,
            "shapes": self.shapes,
            "dragmode": False,
            "barmode": "overlay",
            "hovermode": self.hovermode,
            # A click anywhere takes the nearest point. With no limit, all bars would be as near.
            "hoverdistance": 5_000,
            "hoverlabel": {"align": "left"},
            "showlegend": True,
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yanchor": "bottom",
                "itemclick": False,
                "itemdoubleclick": False,
            },
        }
        return go.Figure({"data": self.traces, "layout": layout}, _validate=False)


def take_clicks() -> None:
    """Let a click on a chart ask for the nearest point's setting.

    Plotly's own selection needs a hover first, which a chart that has just been redrawn has lost,
    and it reports a point's number, which in the next chart may be another point's.
    """

    def choose() -> None:
        with suppress(InputError):
            setting = st.session_state.tune_clicks.setting or {}
            state.ask(**{name: value for name, value in setting.items() if name in SETTINGS})

    component = st.components.v2.component("tune_clicks", js=script_beside(__file__))
    with st.container(key="unseen_clicks"):
        component(key="tune_clicks", on_setting_change=choose)


class LogScale:
    """Positions for values of ξ: their logarithms, with a place for 0 below all the others."""

    def __init__(self, values: Floats | list[float]) -> None:
        given = np.asarray(values)
        logs = np.log10(given[(given > 0) & np.isfinite(given)])
        self._low, self._high = float(min(logs, default=0)), float(max(logs, default=0))
        self.span = max(self._high - self._low, 0.3)
        self._has_zero = bool((given == 0).any())
        self._bottom = self._low - 0.2 * self.span * self._has_zero

    def __call__(self, value: float) -> float:
        """Infinity has no place, and is not drawn."""
        if math.isinf(value):
            return math.nan
        return math.log10(value) if value > 0 else self._bottom

    @property
    def ends(self) -> tuple[float, float]:
        return self._bottom - 0.07 * self.span, self._high + 0.07 * self.span

    def ticks(self) -> Properties:
        low, high = self._low - 0.07 * self.span, self.ends[1]
        factors = (1,) if self.span > 3 else (1, 2, 5) if self.span > 0.8 else (1, 1.5, 2, 3, 5, 7)
        powers = range(math.floor(low), math.ceil(high), math.ceil(self.span / 8))
        values = [factor * 10.0**power for power in powers for factor in factors]
        values = [value for value in values if low <= math.log10(value) <= high]
        if len(values) < 2:
            values = sorted({10**self._low, 10**self._high})
        values += [0.0] * self._has_zero
        return {"tickvals": list(map(self, values)), "ticktext": list(map(number, values))}

    def axis(self, title: str) -> Properties:
        return {"title": {"text": title}, "range": self.ends} | self.ticks()


def whole_axis(title: str, first: int, last: int) -> Properties:
    """An axis whose ticks never fall between two whole numbers."""
    margin = max(0.5, (last - first) / 50)
    axis = {"title": {"text": title}, "range": [first - margin, last + margin], "tickformat": ",d"}
    return axis | ({"dtick": 1, "tickangle": 0} if last - first < 13 else {})


def tightest(n_clusters: int, max_outliers: int) -> Properties:
    """The setting of a point that lies at ξ*, so that ξ goes there too."""
    return {"n_clusters": n_clusters, "max_outliers": max_outliers, "goal": "expansion"}
