"""The matched confusion matrix of one result against the known labels."""

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from cmsc_app.pages.compare.results import Result
from cmsc_core._describing import Known, confusion
from cmsc_core._drawing import NO_EXTRAS, plain

_MOST_SHOWN = 60
_MOST_WITH_COUNTS = 20
_LONGEST_NAME = 24
_ROW_PIXELS, _COLUMN_PIXELS, _LABEL_PIXELS = 34, 80, 200
_SHADES = [[0, "rgba(43,117,247,0.03)"], [1, "rgba(43,117,247,0.45)"]]


def show_confusion(results: list[Result], known: Known) -> None:
    by_name = {result.name: result for result in results}
    st.markdown("**Confusion matrix**")
    name = st.segmented_control(
        "Result", by_name, default=results[0].name, required=True, label_visibility="collapsed"
    )
    counts = confusion(by_name[name].labels, known)
    config = NO_EXTRAS | {"displayModeBar": False}
    description = f"The points of each known label in each cluster of {name}"
    width = _LABEL_PIXELS + _COLUMN_PIXELS * counts.shape[1]
    st.plotly_chart(
        _figure(counts, known), width=width, config=config, key="confusion", alt=description
    )
    cut = f" Only the first {_MOST_SHOWN} are shown." if max(counts.shape) > _MOST_SHOWN else ""
    st.caption(
        "Clusters are matched to labels so that as many points as possible lie on the diagonal. "
        f"The shade is the share of the row.{cut}"
    )


def _figure(all_counts: pd.DataFrame, known: Known) -> go.Figure:
    counts = all_counts.iloc[:_MOST_SHOWN, :_MOST_SHOWN]
    shares = counts.div(all_counts.sum(axis=1).iloc[:_MOST_SHOWN], axis=0)
    rows = [plain(known.names[i][:_LONGEST_NAME]) if i >= 0 else "outliers" for i in counts.index]
    columns = [str(i) if i >= 0 else "outliers" for i in counts.columns]
    cells = {
        "type": "heatmap",
        "z": shares.to_numpy().tolist(),
        "zmin": 0,
        "zmax": 1,
        "colorscale": _SHADES,
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
        "hovertext": [
            [f"{row}, in {column}: {n:,}" for column, n in zip(columns, line, strict=True)]
            for row, line in zip(rows, counts.to_numpy().tolist(), strict=True)
        ],
        "hoverinfo": "text",
    }
    # Annotations take the page's text colour, which a heat map's own text does not.
    numbers = [
        {"x": x, "y": y, "text": f"{n:,}", "showarrow": False, "font": {"size": 14}}
        for y, line in enumerate(counts.to_numpy().tolist())
        for x, n in enumerate(line)
        if n and max(counts.shape) <= _MOST_WITH_COUNTS
    ]
    layout = {
        "height": 70 + min(_ROW_PIXELS * max(len(rows), 4), 900),
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "xaxis": _axis("cluster", columns) | {"side": "top"},
        "yaxis": _axis("known label", rows) | {"autorange": "reversed"},
        "annotations": numbers,
    }
    return go.Figure({"data": [cells], "layout": layout}, _validate=False)


def _axis(title: str, names: list[str]) -> dict[str, object]:
    ticks = {"tickvals": list(range(len(names))), "ticktext": names}
    plain_axis = {"fixedrange": True, "automargin": True, "showgrid": False, "zeroline": False}
    return {"title": {"text": title}} | ticks | plain_axis
