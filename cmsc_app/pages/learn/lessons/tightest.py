"""The search for the tightest ξ, one question at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from cmsc_app.pages.learn.lessons.question import why_not
from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.model.bisection import Round, at_tightest, bisect, possible_values
from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.typeset import count, inline, unbroken, with_decimal
from cmsc_app.pages.learn.slides.blocks import Block, Ladder, Rung, Slide, Text
from cmsc_app.pages.learn.slides.controls import budget_sliders, tree_menu
from cmsc_app.pages.learn.slides.trees import picture

_MOST_RUNGS = 7


def slides(link: Link) -> list[Slide]:
    example = link.example
    rounds = bisect(example)
    story = list(_story(example, rounds)) if rounds else []
    story = story or [Slide("No ξ is enough", why_not(example), [[picture(example)]])]
    controls = [tree_menu(link, restarts=True), *budget_sliders(link)]
    return [replace(slide, controls=controls, explore=at_tightest(example)) for slide in story]


def _story(example: Example, rounds: Sequence[Round]) -> Iterator[Slide]:
    def slide(heading: str, caption: str, n_answered: int, n_asked: int) -> Slide:
        best = next(each.labels for each in reversed(rounds[:n_answered]) if each.labels)
        tree: list[Block] = [
            picture(example, best),
            Text("The best partition so far", "note"),
        ]
        return Slide(heading, caption, [tree, [ladder(rounds[:n_asked], n_answered)]], (2, 3))

    yield slide(
        "Question 1",
        "A yes at one ξ is a yes at every larger ξ, so the **tightest ξ**, written ξ*, can be "
        f"trapped. Ask first with no limit. The partition found has a worst φ of "
        f"{inline(rounds[0].high)}, so ξ* is at most that.",
        1,
        1,
    )
    for number, each in enumerate(rounds[1:], start=2):
        question = f"Is ξ = {inline(each.asked)} enough?"
        where = "near the middle of what is left" if each.asked else "at the one end left open"
        yield slide(f"Question {number}", f"Ask {where}. **{question}**", number - 1, number)
        answer = "**No**, so ξ* lies above it."
        if each.labels:
            answer = (
                f"**Yes**, and the partition found has a worst φ of {inline(each.high)}, so ξ* is "
                "at most that."
            )
        yield slide(f"Answer {number}", f"{question} {answer}", number, number)
    yield slide("The end", _ending(example, rounds), len(rounds), len(rounds))


def _ending(example: Example, rounds: Sequence[Round]) -> str:
    tightest = unbroken(f"ξ* = {with_decimal(rounds[-1].high)}")
    result = f"**{tightest}**, after {count(len(rounds), 'question')}."
    if rounds[-1].high == 0:
        return f"No φ is negative, so {result}"
    unit, largest = possible_values(example)
    scale = "" if unit == 1 else f"{inline(unit)} times "
    return (
        f"Every φ here is {scale}a fraction with a denominator of at most {largest}, and no such "
        f"number is left inside the interval. So {result}"
    )


def ladder(rounds: Sequence[Round], n_answered: int) -> Ladder:
    """The last few questions. The axis is the interval that the first of them started from."""
    first = max(len(rounds) - _MOST_RUNGS, 0)
    widest = rounds[max(first - 1, 0)]

    def place(value: Fraction) -> float:
        return float((value - widest.low) / (widest.high - widest.low or 1))

    def rung(index: int) -> Rung:
        each, is_answered = rounds[index], index < n_answered
        known = each if is_answered else rounds[index - 1]
        sign = "<" if known.low else "≤"
        return Rung(
            f"ξ = {inline(each.asked) if index else '∞'}",
            "?" if not is_answered else "yes" if each.labels else "no",
            f"{inline(each.low)} {sign} ξ* ≤ {inline(each.high)}" if is_answered else "",
            place(each.asked) if index else None,
            place(known.low),
            place(known.high),
        )

    rungs = [rung(index) for index in range(first, len(rounds))]
    return Ladder(rungs, (inline(widest.low), inline(widest.high)))
