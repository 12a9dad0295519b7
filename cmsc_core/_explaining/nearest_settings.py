"""The nearest settings that turn a no into a yes."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from cmsc_core._errors import TooLargeError
from cmsc_core._explaining.answer import Answer, n_free_points
from cmsc_core._explaining.summary import number
from cmsc_core._solving import feasible_clusters, max_clusters, min_outliers, solve
from cmsc_core._weighting import WeightedTree

_SYMBOLS = {"n_clusters": "κ", "max_outliers": "λ", "max_expansion": "ξ"}
_NEARBY = 16


@dataclass(frozen=True)
class Remedy:
    changes: dict[str, Any]  # New values for fields of the question.

    def __str__(self) -> str:
        return ", ".join(
            f"{_SYMBOLS[name]} = {number(value) if isinstance(value, float) else f'{value:,}'}"
            for name, value in self.changes.items()
        )


def remedies(tree: WeightedTree, answer: Answer) -> list[Remedy]:
    """The nearest κ, λ and ξ that each work alone. Failing those, a change to several."""
    question, found = answer.question, []
    n_points = n_free_points(tree, question)
    if not n_points:
        return []
    # A remedy that is too large to find is of no use as a setting either.
    with suppress(TooLargeError):
        if question.goal != "clusters" and (k := _nearest_clusters(answer, n_points)):
            found.append(Remedy({"n_clusters": k}))
    with suppress(TooLargeError):
        if question.goal != "outliers" and question.n_clusters <= n_points:
            fewest = min_outliers(
                answer.graph, question.n_clusters, question.limit, **question.marks
            )
            if fewest is not None:
                found.append(Remedy({"max_outliers": fewest}))
    if answer.best.feasible:
        found.append(Remedy({"max_expansion": answer.best.max_expansion}))
    return found or [_joint_remedy(answer, n_points)]


def _nearest_clusters(answer: Answer, n_points: int) -> int | None:
    """Feasibility is not monotone in κ, so look on both sides, in a widening range."""
    graph, question = answer.graph, answer.question
    k, allowed, xi = question.n_clusters, question.max_outliers, question.limit
    least = answer.problem.fewest_clusters(allowed)
    if least is None or least > n_points:
        return None
    if math.isinf(xi):
        return min(max(k, least), n_points)
    most = n_points
    reach = _NEARBY
    while True:
        nearby = range(max(least, k - reach), min(most, k + reach) + 1)
        if working := feasible_clusters(answer.problem, nearby, allowed, xi):
            return min(working, key=lambda other: abs(other - k))
        if reach == _NEARBY:
            most = min(most, max_clusters(graph, allowed, xi, **question.marks))
        if most < least or (k - reach <= least and k + reach >= most):
            return None
        reach *= 4


def _joint_remedy(answer: Answer, n_points: int) -> Remedy:
    question, problem = answer.question, answer.problem
    k = max(
        min(question.n_clusters, n_points), problem.fewest_clusters(answer.graph.n_vertices) or 1
    )
    allowed = max(question.max_outliers, problem.fewest_outliers(k) or 0)
    wanted: dict[str, Any] = {"n_clusters": k, "max_outliers": allowed}
    if math.isfinite(question.limit):
        tightest = solve(answer.graph, k, allowed, **question.marks).max_expansion
        wanted["max_expansion"] = max(tightest, question.limit)
    return Remedy(
        {name: value for name, value in wanted.items() if value != getattr(question, name)}
    )
