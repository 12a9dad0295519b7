"""Exact numbers and worked fractions, in the markup of slides.

The markup is ``**bold**``, ``_{subscript}``, ``^{superscript}``, ``[[above|below]]`` for a stacked
fraction, and ``<<2>>`` for a potential, which looks like its tag in the drawing.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from cmsc_app.pages.learn.model.parts import Part

_LONGEST_SUM = 6  # In a longer one, equal terms are gathered.


def inline(value: Fraction) -> str:
    return str(value).replace("-", "−")


def unbroken(text: str) -> str:
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def with_decimal(value: Fraction) -> str:
    if value.denominator == 1:
        return inline(value)
    decimal = f"{float(value):.3g}"
    return unbroken(f"{inline(value)} {'=' if Fraction(decimal) == value else '≈'} {decimal}")


def times(a: Fraction | int, b: Fraction) -> str:
    return "·".join(str(factor) if factor.denominator == 1 else f"({factor})" for factor in (a, b))


def sum_of(terms: Sequence[Fraction]) -> str:
    if len(terms) > _LONGEST_SUM:
        gathered = Counter(terms).items()
        return " + ".join(times(n, term) if n > 1 else inline(term) for term, n in gathered)
    return " + ".join(map(inline, terms)).replace("+ −", "− ") or "0"


def worked_expansion(part: Part) -> str:
    above = sum_of(part.boundary)
    if part.potentials:
        above += f" + <<{sum_of(part.potentials)}>>"
    worked = f"[[{above}|{sum_of(part.weights)}]]"
    result = inline(part.expansion)
    result = f"[[{result.replace('/', '|')}]]" if "/" in result else result
    return f"φ = {worked}" + ("" if worked == result else f" = {result}")


def count(number: int, noun: str) -> str:
    return unbroken(f"{number:,} {noun}{'' if number == 1 else 's'}")
