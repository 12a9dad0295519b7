"""Which values of κ and λ the charts cover, and the exact ξ* at each.

The ranges move in large steps, so a click inside a chart seldom changes its axes or costs a pass.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cmsc_app.study.model import Study
from cmsc_core._explaining import default_outliers, expansions_for, most_oddest, set_up
from cmsc_core._solving import meets
from cmsc_core._types import Floats, Progress

_LEAST_OUTLIERS_SHOWN, _ODDEST_SHOWN = 10, 50


def table(study: Study, counts: range, budgets: Sequence[int], progress: Progress) -> Floats:
    """ξ* with a row for each κ and a column for each λ."""
    question = study.question
    asked = replace(question, n_clusters=1, max_outliers=0, max_expansion=None)
    return study.memo(
        ("ξ table", counts, tuple(budgets), asked),
        lambda: expansions_for(study.tree, question, counts, budgets, progress),
    )


def possible_counts(study: Study) -> range:
    """Every κ that the visitor's λ and marks allow when ξ is no obstacle."""
    setup = set_up(study.tree, study.question)
    fewest = setup.problem.fewest_clusters(setup.max_outliers)
    return range(0) if fewest is None else range(fewest, setup.n_separable + 1)


def window(counts: range, current: int, step: int, most: int) -> range:
    """At most ``most`` of the counts, from the first if that reaches the current κ."""
    place = min(max(current - counts.start, 0), len(counts) - 1)
    # Room after the current κ lets clicks walk on beyond the end.
    stop = min(len(counts), step * math.ceil((place + 2) / step))
    return counts[max(0, stop - most) : stop]


def budgets(study: Study, n_steps: int) -> list[int]:
    """Round values of λ, from the forced outliers to past the visitor's λ, and the default λ."""
    question = study.question
    first, last = len(question.force_outliers), study.tree.graph.n_vertices - 1
    default = default_outliers(study.tree, question.force_outliers)
    oddest = min(_ODDEST_SHOWN, most_oddest(study.tree)) if question.takes_oddest else 0
    reach = max(1.2 * default - first, _LEAST_OUTLIERS_SHOWN, oddest)
    while first + reach < min(question.max_outliers, last):
        reach *= 2
    step = _round_step(min(reach, last - first) / n_steps)
    top = min(int(first + reach), last)
    values = {first, default, *range(0, top + step // 2 + 1, step)}
    return sorted(value for value in values if first <= value <= max(first, last))


def steps(counts: range, expansions: Floats) -> list[tuple[float, int]]:
    """Each ξ at which the largest feasible κ rises, with that κ. ξ* need not rise with κ."""
    found: list[tuple[float, int]] = []
    for k, xi in zip(reversed(counts), expansions[::-1].tolist(), strict=True):
        if np.isfinite(xi) and not (found and meets(found[-1][0], xi)):
            found.append((xi, k))
    return found[::-1]


def _round_step(least: float) -> int:
    """The first of 1, 2, 5, 10, 20, 25, 50, … that is not below ``least``."""
    power = 10 ** int(math.log10(max(least, 1)))
    return next(step for factor in (1, 2, 2.5, 5, 10) if (step := int(factor * power)) >= least)
