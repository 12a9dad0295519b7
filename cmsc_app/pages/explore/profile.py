"""The heat map of the most telling columns, for the clusters or for a selection."""

from functools import partial

import numpy as np
import streamlit as st

from cmsc_app.pages.explore.profile_view import mount
from cmsc_app.visitor import described, state
from cmsc_app.visitor.text import escape
from cmsc_core._describing import Profiles, Summary, percent
from cmsc_core._drawing import LIGHT, PALETTE, category_chart, spread_chart
from cmsc_core._explaining import number
from cmsc_core._types import Ints

_COLUMNS_SHOWN = 8


def show_selection(vertices: Ints) -> None:
    """The selected points against all the others."""
    labels = np.ones(state.current().dataset.n_vertices, np.int64)
    labels[vertices] = 0
    if labels.all() or not labels.any():
        return
    profiles = Profiles(described.columns(), labels)
    if not profiles.telling(1):
        return
    st.markdown(f"Against the rest: {escape(profiles.describe(0))}.")
    colours = [PALETTE[0], LIGHT.muted]
    show_heat_map(profiles, np.arange(2), ["Selected", "The rest"], colours, "selection")


def show_heat_map(
    profiles: Profiles, groups: Ints, titles: list[str], colours: list[str], key: str
) -> None:
    """``titles`` and ``colours`` go with ``groups``, the clusters to show."""
    summaries, memory = profiles.telling(_COLUMNS_SHOWN), state.about_data()
    if not summaries:
        return
    chosen = memory.get(f"{key}_column")
    if chosen in profiles.explained and chosen not in [each.name for each in summaries]:
        summaries.append(profiles.summary(chosen))  # It stays in view as the sliders move.
    data = {
        "groups": [
            {"title": title, "colour": colour}
            for title, colour in zip(titles, colours, strict=True)
        ],
        "rows": [_row(summary, groups, titles) for summary in summaries],
        "chosen": chosen,
    }
    with st.container(gap="xsmall"):
        mount("heatMap", f"{key}_heat_map", data, partial(memory.__setitem__, f"{key}_column"))
        if chosen in profiles.explained:
            _show_distribution(profiles, chosen, groups, titles, colours, key)
        else:
            st.caption(
                "Means in your own units, orange for high and blue for low, or the main category. "
                "Click a row for its distribution."
                + " The columns were chosen on a sample of the rows."
                * profiles.is_sampled
            )


def _row(summary: Summary, groups: Ints, titles: list[str]) -> dict[str, object]:
    cells = []
    for group, title in zip(groups.tolist(), titles, strict=True):
        value = float(summary.values[group])
        if summary.main is not None:
            text = summary.main[group]
            detail = f"{percent(value)} {text}"
        else:
            text = "–" if np.isnan(value) else _precisely(value, summary)
            detail = f"mean {value:.6g}"
        cells.append([text, round(float(summary.contrast[group]), 2), f"{title}: {detail}"])
    return {"name": summary.name, "isCategory": summary.main is not None, "cells": cells}


def _precisely(value: float, summary: Summary) -> str:
    """Three digits of the row's largest, or more where all would look alike, as years do."""
    known = summary.values[np.isfinite(summary.values)]
    size, span = np.abs(known).max(), np.ptp(known)
    if 0 < 20 * span < size:
        return f"{value:.{min(2 + int(np.ceil(np.log10(size / span))), 8)}g}"
    return number(round(value, 2 - int(np.floor(np.log10(size)))) + 0.0) if size else "0"


def _show_distribution(
    profiles: Profiles, name: str, groups: Ints, titles: list[str], colours: list[str], key: str
) -> None:
    if name in profiles.columns.categories:
        levels = profiles.columns.categories[name][1]
        chart = category_chart(name, profiles.counts(name)[groups], levels, titles)
        caption = "The share of each category."
    else:
        chart = spread_chart(name, profiles.quantiles(name, groups), titles, colours)
        caption = "A box holds the middle half of the values, and its whiskers nine in ten."
    st.plotly_chart(chart, config={"displayModeBar": False}, key=f"{key}_distribution")
    st.caption(caption)
