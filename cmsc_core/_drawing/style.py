"""How a tree looks. The notebook figure and the app's tree view both draw from this."""

import html
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from cmsc_core._drawing.colours import PALETTE


@dataclass(frozen=True)
class Inks:
    paper: str
    text: str
    muted: str
    grid: str


LIGHT = Inks(paper="#ffffff", text="#1f2430", muted="#7b8494", grid="#eaedf2")
DARK = Inks(paper="#0e1117", text="#f0f2f6", muted="#8b94a5", grid="#292c32")

FONT = '"Source Sans", "Source Sans Pro", system-ui, sans-serif'
MOST_NAMED = 40  # Up to this many vertices show their names, and their edges show c.
MOST_NUMBERED = 120  # Clusters that show their number at one time.
LEAST_UNDER_NUMBER = 3_000  # Square pixels of points. A number would hide a smaller cluster.
HEART_SAMPLE = 80  # Members that are tried as the place for their cluster's number.
MOST_VECTOR = 2_000  # Above this many vertices, plotly is faster with WebGL than with SVG.
MOST_DRAWN = 20_000  # Points, outliers or edges at one time.
# A point's diameter in pixels, by the number of points in view; interpolated on a log scale.
POINT_SIZES = ((10, 14.0), (100, 9.5), (1_000, 6.0), (10_000, 3.6), (100_000, 2.6))
EDGE_WIDTH = 0.22  # As a share of a point's diameter.
EDGE_WIDTH_RANGE = (0.8, 2.6)
# The opacity of outliers by their number, likewise. A crowd of them would drown the clusters.
OUTLIER_OPACITIES = ((100, 0.85), (1_000, 0.6), (5_000, 0.35))
NO_EXTRAS = {"displaylogo": False, "showSendToCloud": False}


def for_count(table: tuple[tuple[int, float], ...], count: int) -> float:
    counts, values = np.transpose(table)
    return float(np.interp(np.log(max(count, 1)), np.log(counts), values))


def plain(text: object) -> str:
    """Users' text, made safe from plotly's markup and formulas."""
    return html.escape(str(text), quote=False).replace("$", "&#36;")


def plain_in_webgl(text: object) -> str:
    """WebGL text knows tags but no escapes, so look-alikes stand in for the brackets."""
    return str(text).replace("<", "‹").replace(">", "›")


def looks(inks: Inks) -> dict[str, dict[str, Any]]:
    """Plotly's properties for each kind of trace.

    A marker's diameter is ``scale`` times that of a point, plus ``extra`` pixels. A line's width is
    ``scale`` times that of an edge, plus ``extra``.
    """

    def marker(name: str, scale: float, extra: float, **properties: Any) -> dict[str, Any]:
        return {"name": name, "scale": scale, "extra": extra, "marker": properties}

    def line(name: str, scale: float, extra: float, **properties: Any) -> dict[str, Any]:
        return {"name": name, "scale": scale, "extra": extra, "line": properties}

    rim = {"color": inks.text, "width": 1.6}
    return {
        "edge": line("edge", 1, 0, color=inks.muted) | {"opacity": 0.6},
        "link": line("edge outside the tree", 0, 0.7, color=inks.muted) | {"opacity": 0.45},
        "loose": line("edge to an outlier", 0.7, 0, color=inks.muted) | {"opacity": 0.35},
        "cut": line("cut edge", 0.5, 1.1, color=inks.text, dash="dot"),
        "snip": marker("cut edge", 0.25, 6.5, symbol="diamond", color=inks.paper, line=rim),
        "point": marker("point", 1, 0, symbol="circle", color=inks.muted),
        "junction": marker("junction", 0.2, 1.5, symbol="circle", color=inks.muted),
        "outlier": marker("outlier", 0.7, 3, symbol="x", color=inks.text),
        "highlighted": marker("highlighted", 1.5, 1.5, symbol="circle", color="#ffd91a"),
        "selected": marker("selected", 1.1, 3.5, symbol="circle", color=inks.text),
        "forced_out": marker("must be an outlier", 1.1, 9, symbol="square-open", **_open(rim)),
        "forced_in": marker("must stay in", 1.1, 9, symbol="circle-open", **_open(rim)),
    }


def looks_3d(inks: Inks) -> dict[str, dict[str, Any]]:
    """The same for 3-D, where plotly draws markers larger and lines thinner."""
    found = looks(inks)
    for look in found.values():
        factor = 0.7 if "marker" in look else 2.0
        look.update(scale=look["scale"] * factor, extra=look["extra"] * factor)
    found["outlier"]["marker"]["symbol"] = "cross"  # The 3-D "x" is too thin to see.
    found["outlier"]["extra"] += 1.5
    for halo in ("highlighted", "selected"):  # A disc at the same depth would hide its point.
        found[halo]["marker"]["symbol"] = "circle-open"
    return found


def _open(rim: dict[str, Any]) -> dict[str, Any]:
    return {"color": rim["color"], "line": rim}  # An open symbol takes its outline from both.


def frame(inks: Inks) -> dict[str, dict[str, Any]]:
    """Plotly's properties for the page, an axis and each kind of annotation."""
    small = {"size": 12, "color": inks.muted}
    return {
        "page": {
            "paper_bgcolor": inks.paper,
            "plot_bgcolor": inks.paper,
            "font": {"family": FONT, "size": 13, "color": inks.text},
            "hovermode": "closest",
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yanchor": "bottom",
                "itemsizing": "constant",
            },
        },
        "axis": {
            "gridcolor": inks.grid,
            "zeroline": False,
            "ticks": "",
            "nticks": 8,
            "tickfont": small,
            "title": {"font": small | {"size": 13}},
        },
        "number": {
            "showarrow": False,
            "font": {"size": 12, "weight": 700, "color": inks.text},
            "bgcolor": inks.paper,
            "borderwidth": 2,
            "borderpad": 2,
            "opacity": 0.92,
        },
        "node": {"showarrow": False, "font": {"size": 12, "shadow": "auto"}},
        "similarity": {
            "showarrow": False,
            "font": {"size": 12},
            "bgcolor": inks.paper,
            "borderpad": 2,
        },
    }


def style_sheet() -> dict[str, Any]:
    """All of the above as plain values, for the browser."""
    return {
        "palette": PALETTE,
        "mostNamed": MOST_NAMED,
        "mostNumbered": MOST_NUMBERED,
        "leastUnderNumber": LEAST_UNDER_NUMBER,
        "heartSample": HEART_SAMPLE,
        "mostDrawn": MOST_DRAWN,
        "pointSizes": POINT_SIZES,
        "outlierOpacities": OUTLIER_OPACITIES,
        "edgeWidth": EDGE_WIDTH,
        "edgeWidthRange": EDGE_WIDTH_RANGE,
        "config": NO_EXTRAS,
        "themes": {
            name: {
                "inks": asdict(inks),
                "looks": looks(inks),
                "looks3d": looks_3d(inks),
                **frame(inks),
            }
            for name, inks in [("light", LIGHT), ("dark", DARK)]
        },
    }
