"""The search for the tightest ξ, made of yes-or-no runs of the plain solver."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.parts import Labels, worst_expansion
from cmsc_core._textbook import Entry, Programme, partition_behind
from cmsc_core._types import OUTLIER


@dataclass(frozen=True)
class Round:
    """One question, and the interval that holds ξ* once it is answered."""

    asked: Fraction
    labels: Labels | None  # None for a no.
    low: Fraction
    high: Fraction


@dataclass(frozen=True)
class Optimum:
    expansion: Fraction
    labels: Labels


@lru_cache(maxsize=32)
def run(example: Example) -> Programme:
    return Programme(example)


def labels_behind(example: Example, entry: Entry) -> Labels:
    """The partition behind an entry. One for the whole forest includes the forced outliers."""
    forced = example.force_outliers if entry.symbol == "Z" else ()
    return partition_behind(entry) | dict.fromkeys(forced, OUTLIER)


def witness(example: Example) -> Labels | None:
    """A partition that answers yes, with the fewest outliers that any such partition has."""
    answers = run(example).forest[-1]
    cells = [cell for cell in answers if cell[0] == example.n_clusters]
    return labels_behind(example, answers[min(cells)]) if cells else None


def possible_values(example: Example) -> tuple[Fraction, int]:
    """Every φ is ``unit`` times a fraction whose denominator is at most ``largest``."""
    above = math.lcm(*(value.denominator for value in (*example.similarity, *example.potential)))
    below = math.lcm(*(value.denominator for value in example.weight))
    return Fraction(below, above), int(sum(example.weight) * below)


@lru_cache(maxsize=64)
def bisect(example: Example) -> tuple[Round, ...]:
    """Halve the interval until no possible φ is left inside. Empty if no ξ is enough."""
    unit, largest = possible_values(example)
    asked = sum((*example.similarity, *example.potential), Fraction(0)) / min(example.weight)
    low, high = Fraction(0), asked
    rounds: list[Round] = []
    while True:
        labels = witness(replace(example, max_expansion=asked))
        if labels is not None:
            high = worst_expansion(example, labels)
        elif rounds:
            low = asked
        else:
            return ()
        rounds.append(Round(asked, labels, low, high))
        # If the possible value nearest to the middle is not inside, then none is.
        asked = unit * ((low + high) / 2 / unit).limit_denominator(largest)
        if not low < asked < high:
            if low > 0 or high == 0 or rounds[-1].asked == 0:
                return tuple(rounds)
            asked = Fraction(0)  # The one end that no answer has ruled out.


def optimum(example: Example) -> Optimum | None:
    """The best partition for the example's κ and λ, whatever its ξ."""
    rounds = bisect(example)
    if not rounds:
        return None
    labels = witness(replace(example, max_expansion=rounds[-1].high))
    assert labels is not None
    return Optimum(rounds[-1].high, labels)


def solved(example: Example) -> Optimum:
    """The optimum of an example that is known to have one."""
    best = optimum(example)
    assert best is not None
    return best


def at_tightest(example: Example) -> Example:
    """The example with its ξ set to ξ*, if it has one."""
    best = optimum(example)
    return replace(example, max_expansion=best.expansion) if best else example
