"""Exact numbers and worked fractions in TeX."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from cmsc_app.pages.learn.model.parts import Part

_POTENTIAL = "#ffe9a0"  # As on the tag in the drawing.
_LONGEST_SUM = 6  # In a longer one, equal terms are gathered.


def tex(value: Fraction) -> str:
    if value.denominator == 1:
        return str(value)
    return rf"{'-' if value < 0 else ''}\tfrac{{{abs(value.numerator)}}}{{{value.denominator}}}"


def inline(value: Fraction) -> str:
    """For running text, where a stacked fraction is too small to read from the back row."""
    return str(value).replace("-", "−")


def with_decimal(value: Fraction) -> str:
    if value.denominator == 1:
        return inline(value)
    decimal = f"{float(value):.3g}"
    return "&nbsp;".join([inline(value), "=" if Fraction(decimal) == value else "≈", decimal])


def tex_sum(terms: Sequence[Fraction]) -> str:
    if len(terms) > _LONGEST_SUM:
        gathered = Counter(terms).items()
        return "+".join(rf"{n}\cdot{tex(term)}" if n > 1 else tex(term) for term, n in gathered)
    return "+".join(map(tex, terms)) or "0"


def tex_name(name: str) -> str:
    return rf"\mathsf{{{name}}}"


def worked_expansion(part: Part) -> str:
    above = tex_sum(part.boundary)
    if part.potentials:
        above += rf"+\colorbox{{{_POTENTIAL}}}{{\(\color{{black}}{tex_sum(part.potentials)}\)}}"
    result = tex(part.expansion).replace("tfrac", "dfrac")
    worked = rf"\dfrac{{{above}}}{{{tex_sum(part.weights)}}}"
    return rf"\phi={worked}" + ("" if worked == result else f"={result}")


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
