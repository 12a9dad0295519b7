"""The search for the tightest ξ, one question at a time."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import streamlit as st

from cmsc_app.pages.learn.lessons.question import why_not
from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.search import Round, possible_values, search
from cmsc_app.pages.learn.model.typeset import count, inline, with_decimal
from cmsc_app.pages.learn.view import bench
from cmsc_app.pages.learn.view.onward import onward
from cmsc_app.pages.learn.view.picture import picture
from cmsc_app.pages.learn.view.prose import takeaway, worked_parts
from cmsc_app.pages.learn.view.stepper import stepper

_MOST_RUNGS = 10
_KEY = (
    '<p class="ladder-key"><i style="background: var(--no)"></i> too tight &ensp;'
    '<i style="background: var(--open)"></i> not known yet &ensp;'
    '<i style="background: var(--yes)"></i> enough</p>'
)


def show() -> None:
    st.markdown(
        "The programme only says yes or no, but a yes at one ξ is a yes at every larger ξ. So the "
        r"**tightest ξ**, written ξ\*, can be trapped by asking near the middle again and again."
    )
    example = bench.controls("n_clusters", "max_outliers")
    rounds = search(example)
    if not rounds:
        takeaway(why_not(example))
        picture(example, "search")
        return
    index = stepper("learn_round", len(rounds), example).step
    so_far = rounds[: index + 1]
    best = next(each.labels for each in reversed(so_far) if each.labels)

    drawing, interval = st.columns([5, 6], gap="large")
    with drawing:
        picture(example, "search", best, tallest=38)
        st.caption("The best partition found so far.")
        worked_parts(example, best)
    with interval:
        ending = _ending(example, rounds) if index == len(rounds) - 1 else ""
        heading = f":gray[Question {index + 1}]"
        takeaway(f"{heading}  \n{_sentence(so_far[-1], index == 0)} {ending}")
        st.html(_ladder(so_far, _scale(rounds)))
    onward(replace(example, max_expansion=rounds[-1].high), from_bench=True)


def _sentence(asked: Round, is_first: bool) -> str:
    xi = inline(asked.asked)
    if asked.labels is None:
        return rf"Is ξ = {xi} enough? **No**, so ξ\* lies above it."
    opening = f"Start at ξ = {xi}, which no φ can exceed." if is_first else f"Is ξ = {xi} enough?"
    return (
        rf"{opening} **Yes**, and the partition found has a worst φ of {inline(asked.high)}, so "
        r"ξ\* is at most that."
    )


def _ending(example: Example, rounds: Sequence[Round]) -> str:
    result = rf"**ξ\* = {with_decimal(rounds[-1].high)}**, after {count(len(rounds), 'question')}."
    if rounds[-1].high == 0:
        return f"\n\nNo φ is negative, so {result}"
    unit, largest = possible_values(example)
    scale = "" if unit == 1 else f"{inline(unit)} times "
    return (
        f"\n\nEvery φ here is {scale}a fraction with a denominator of at most {largest}, and no "
        f"such number is left inside the interval. So {result}"
    )


def _scale(rounds: Sequence[Round]) -> Fraction:
    """The right end of the bars. A loose first answer runs off it, to leave the rest room."""
    at_first_no = next((each for each in rounds if not each.labels), rounds[0])
    return min(rounds[0].high, 2 * at_first_no.high) or Fraction(1)


def _ladder(rounds: Sequence[Round], scale: Fraction) -> str:
    """One bar for each answer: ruled out on the left, achieved on the right, open in between."""
    rungs = []
    for each in rounds[-_MOST_RUNGS:]:
        low, high = (f"{float(100 * end / scale):.2f}%" for end in (each.low, each.high))
        answer = "yes" if each.labels else "no"
        sign = "&lt;" if each.low else "≤"
        rungs.append(
            f'<span>ξ = {inline(each.asked)}</span><b class="{answer}">{answer}</b>'
            f'<span class="bar" style="--low: {low}; --high: {high}"></span>'
            f"<span>{inline(each.low)} {sign} ξ* ≤ {inline(each.high)}</span>"
        )
    axis = f'<span class="axis"><span>0</span><span>{inline(scale)}</span></span>'
    return f'<div class="ladder">{"".join(rungs)}{axis}</div>{_KEY}'
