"""The same points side by side, in colours matched to the first result's."""

from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from cmsc_app.components.tree_view import answer_view, tree_view
from cmsc_app.pages.compare.results import Result
from cmsc_app.pages.compare.scoreboard import Scores, in_brief
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._describing import disagreements, partners
from cmsc_core._drawing import PALETTE, Layout
from cmsc_core._types import Ints

_HEIGHTS = {2: 440, 3: 330, 4: 290}  # By the number of pictures in a row.


def show_pictures(
    results: list[Result], scored: Scores, colours: Ints, layout: Layout, highlights: bool
) -> None:
    """``colours`` are those of the first result, with which the others are compared."""
    reference, n_across = results[0], {1: 2, 2: 2, 4: 2, 7: 4, 8: 4}.get(len(results), 3)
    # The note stands once, under all the pictures, and small ones have no room for axes.
    bare_layout = replace(layout, note="", axis_titles=layout.axis_titles * (n_across == 2))
    for first in range(0, len(results), n_across):
        columns = st.columns(n_across, gap="medium")
        for column, result in zip(columns, results[first:], strict=False):
            with column.container(gap="xsmall"):
                st.markdown(f"**{result.name}** &nbsp; :gray[{in_brief(result, scored)}]")
                _show_picture(
                    result, reference, colours, bare_layout, highlights, _HEIGHTS[n_across]
                )
    if layout.note:
        st.caption(escape(layout.note))


def _show_picture(
    result: Result, reference: Result, colours: Ints, layout: Layout, highlights: bool, height: int
) -> None:
    answer = result.answer
    differs = np.flatnonzero(disagreements(result.labels, reference.labels))
    if result.setting:
        st.markdown(f":small[{result.setting}]")
    key = f"compare-{result.name.lower().replace(' ', '-')}"
    options: dict[str, Any] = {"key": key, "height": height, "file_name": result.name}
    if result is reference:
        answer_view(answer, layout, **options)
    else:
        with st.container(key=f"of_answer_{key}"):
            tree_view(
                answer.drawn if answer else state.current().tree.graph,
                layout,
                result.labels,
                colours=matched_colours(result.labels, reference.labels, colours),
                highlighted=differs if highlights else (),
                highlight_name=f"{len(differs):,} unlike {reference.name}",
                show_edges=answer is not None,
                **options | (answer.question.marks if answer else {}),
            )
    if result.caption:
        st.caption(result.caption)


def matched_colours(labels: Ints, reference: Ints, colours: Ints) -> Ints:
    """Each cluster takes its partner's colour. One without a partner takes a colour left over."""
    partner = partners(labels, reference)
    spare = np.setdiff1d(np.arange(len(PALETTE)), colours)
    choices = spare if len(spare) else np.arange(len(PALETTE))
    return np.where(
        partner >= 0, colours[partner], choices[(np.cumsum(partner < 0) - 1) % len(choices)]
    )
