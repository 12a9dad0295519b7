"""The nearest settings that turn a no into a yes."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from cmsc_core._errors import InputError, TooLargeError
from cmsc_core._explaining.answer import Answer
from cmsc_core._explaining.question import Question, set_up
from cmsc_core._explaining.summary import number
from cmsc_core._solving import first_feasible, max_clusters, min_outliers, solve
from cmsc_core._weighting import WeightedTree

_SYMBOLS = {"n_clusters": "κ", "max_outliers": "λ", "max_expansion": "ξ"}
_NEARBY = 16


@dataclass(frozen=True)
class Remedy:
    changes: dict[str, Any]  # New values for fields of the question.

    def __str__(self) -> str:
        if "oddest_first" in self.changes:
            return "Oddest first" if self.changes["oddest_first"] else "Best split"
        return ", ".join(
            f"{_SYMBOLS[name]} = {number(value) if isinstance(value, float) else f'{value:,}'}"
            for name, value in self.changes.items()
        )


def remedies(tree: WeightedTree, answer: Answer) -> list[Remedy]:
    """The nearest κ, λ and ξ that each work alone. Failing those, a change to several."""
    question, setup, found = answer.question, answer.setup, []
    n_aside = setup.shaped.is_aside.sum()
    if setup.takes_oddest and answer.problem.n_forced > n_aside:
        return []  # The marks leave a piece of junctions alone, and no λ is spent on that.
    if not (n_points := setup.n_separable):
        has_rows_left = setup.takes_oddest and n_aside > len(question.force_outliers)
        return [_fewer_oddest(tree, question)] if has_rows_left else []
    # A remedy that is too large to find is of no use as a setting either.
    with suppress(TooLargeError):
        if question.goal != "clusters" and (k := _nearest_clusters(answer, n_points)):
            found.append(Remedy({"n_clusters": k}))
    with suppress(TooLargeError):
        if (
            question.goal != "outliers"
            and question.n_clusters <= n_points
            and not setup.takes_oddest
        ):
            fewest = min_outliers(setup.graph, question.n_clusters, question.limit, **setup.marks)
            if fewest is not None:
                found.append(Remedy({"max_outliers": fewest}))
    if answer.best.feasible:
        found.append(Remedy({"max_expansion": answer.best.max_expansion}))
    elif question.takes_oddest and _works_without_oddest(tree, question):
        found.append(Remedy({"oddest_first": False}))
    return found or [_joint_remedy(answer, n_points)]


def _works_without_oddest(tree: WeightedTree, question: Question) -> bool:
    """The optimum can spend λ on small pieces of a forest."""
    try:
        setup = set_up(tree, replace(question, oddest_first=False))
    except InputError:  # A forced outlier would then part a group.
        return False
    k = question.n_clusters
    return k <= setup.n_separable and setup.problem.is_possible(k, question.max_outliers)


def _nearest_clusters(answer: Answer, n_points: int) -> int | None:
    """Feasibility is not monotone in κ, so look on both sides, in a widening range."""
    setup, question = answer.setup, answer.question
    k, allowed, xi = question.n_clusters, setup.max_outliers, question.limit
    least = answer.problem.fewest_clusters(allowed)
    if least is None or least > n_points:
        return None
    if math.isinf(xi):
        return min(max(k, least), n_points)
    most = n_points
    reach = _NEARBY
    while True:
        nearby = range(max(least, k - reach), min(most, k + reach) + 1)
        nearest_first = sorted(nearby, key=lambda other: abs(other - k))
        if working := first_feasible(answer.problem, nearest_first, allowed, xi):
            return working
        if reach == _NEARBY:
            most = min(most, max_clusters(setup.graph, allowed, xi, **setup.marks))
        if most < least or (k - reach <= least and k + reach >= most):
            return None
        reach *= 4


def _joint_remedy(answer: Answer, n_points: int) -> Remedy:
    question, setup, problem = answer.question, answer.setup, answer.problem
    most_outliers = problem.n_forced if setup.takes_oddest else setup.graph.n_vertices
    k = max(min(question.n_clusters, n_points), problem.fewest_clusters(most_outliers) or 1)
    allowed = max(question.max_outliers, problem.fewest_outliers(k) or 0)
    wanted: dict[str, Any] = {"n_clusters": k, "max_outliers": allowed}
    if math.isfinite(question.limit):
        tightest = solve(setup.graph, k, min(allowed, most_outliers), **setup.marks).max_expansion
        wanted["max_expansion"] = max(tightest, question.limit)
    return _remedy(question, wanted)


def _fewer_oddest(tree: WeightedTree, question: Question) -> Remedy:
    """For a λ that takes every row."""
    allowed = len(question.force_outliers)
    setup = set_up(tree, replace(question, max_outliers=allowed))
    k = min(max(question.n_clusters, setup.problem.n_trees), setup.n_separable)
    return _remedy(question, {"n_clusters": k, "max_outliers": allowed})


def _remedy(question: Question, wanted: dict[str, Any]) -> Remedy:
    return Remedy(
        {name: value for name, value in wanted.items() if value != getattr(question, name)}
    )
