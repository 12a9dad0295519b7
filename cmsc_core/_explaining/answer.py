"""What the sliders ask of a weighted tree, and the answer."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from cmsc_core._arguments import expansion_limit, whole_number
from cmsc_core._errors import InputError
from cmsc_core._graph import WeightedGraph
from cmsc_core._solving import Problem, Solution, max_clusters, meets, min_outliers, pose, solve
from cmsc_core._types import Ints, Progress, no_progress
from cmsc_core._weighting import WeightedTree

# What to solve for. "nothing" asks the paper's yes-or-no question.
Goal = Literal["expansion", "clusters", "outliers", "nothing"]

# Given a key and a way to compute its value, returns the value, perhaps from a cache.
Memo: TypeAlias = Callable[[Hashable, Callable[[], Any]], Any]

_NO_PARTITION = Solution(False, None, None, math.inf)


@dataclass(frozen=True)
class Question:
    """The three sliders and the marks. The slider that the goal names is ignored."""

    n_clusters: int
    max_outliers: int
    max_expansion: float | None = None
    goal: Goal = "expansion"
    force_outliers: tuple[int, ...] = ()
    force_inliers: tuple[int, ...] = ()
    oddest_first: bool = False  # Spend λ on the highest outlier scores.
    together: tuple[tuple[int, ...], ...] = ()  # Groups of vertices that each share a cluster.
    cuts: tuple[tuple[int, int], ...] = ()  # Edges of the tree, by their ends, that are cut.

    def __post_init__(self) -> None:
        whole_number("The number of clusters κ", self.n_clusters, least=1)
        whole_number("The number of outliers allowed λ", self.max_outliers, least=0)
        if self.max_expansion is not None:
            expansion_limit(self.max_expansion, "The worst expansion allowed ξ")
        if self.goal not in get_args(Goal):
            raise InputError(f"The goal is {self.goal!r}, but it must be one of {get_args(Goal)}.")

    @property
    def limit(self) -> float:
        """The ξ in force."""
        is_free = self.goal == "expansion" or self.max_expansion is None
        return math.inf if is_free else float(self.max_expansion or 0)

    @property
    def marks(self) -> dict[str, Any]:
        """As keywords for the solver."""
        return {"force_outliers": self.force_outliers, "force_inliers": self.force_inliers}


@dataclass(frozen=True, eq=False)
class Answer:
    """A yes or a no, with the best partition at its κ and λ even if that misses ξ."""

    question: Question  # With what was solved for filled in.
    graph: WeightedGraph  # The tree, or the user's whole graph if the marks leave a forest.
    feasible: bool
    best: Solution

    @property
    def problem(self) -> Problem:
        return pose(self.graph, **self.question.marks)

    @property
    def n_outliers(self) -> int:
        return 0 if self.best.labels is None else int(np.count_nonzero(self.best.labels < 0))


def answer_question(
    tree: WeightedTree,
    question: Question,
    progress: Progress = no_progress,
    memo: Memo = lambda key, compute: compute(),
) -> Answer:
    graph = tree.graph_for(question.force_outliers)
    k, allowed, xi, marks = (
        question.n_clusters,
        question.max_outliers,
        question.limit,
        question.marks,
    )
    marked = question.force_outliers, question.force_inliers
    if question.goal == "clusters":
        most = memo(("κ", allowed, xi, marked), lambda: max_clusters(graph, allowed, xi, **marks))
        if most:
            k = min(most, tree.n_distinct)
        elif not (problem := pose(graph, **marks)).is_possible(k, allowed):
            k = problem.fewest_clusters(allowed) or k  # So that there is a best split to show.
    elif question.goal == "outliers":
        fewest = memo(("λ", k, xi, marked), lambda: min_outliers(graph, k, xi, **marks))
        allowed = allowed if fewest is None else fewest
    best = _NO_PARTITION
    if k <= n_free_points(tree, question):
        best = memo(
            ("ξ", k, allowed, marked), lambda: solve(graph, k, allowed, progress=progress, **marks)
        )
    settled = replace(question, n_clusters=k, max_outliers=allowed)
    if question.goal == "expansion" and best.feasible:
        settled = replace(settled, max_expansion=best.max_expansion)
    return Answer(settled, graph, best.feasible and meets(best.max_expansion, xi), best)


def n_free_points(tree: WeightedTree, question: Question) -> int:
    """The distinct rows that are not forced out. There cannot be more clusters than these."""
    return tree.n_distinct - len(np.unique(tree.first_twin[list(question.force_outliers)]))


def with_twins(tree: WeightedTree, vertices: Iterable[int] | Ints) -> tuple[int, ...]:
    """Identical rows get one label, so a mark on one of them is a mark on all."""
    marked = tree.first_twin[np.fromiter(vertices, np.int64)]
    return tuple(np.flatnonzero(np.isin(tree.first_twin, marked)).tolist())


def default_outliers(tree: WeightedTree, force_outliers: tuple[int, ...] = ()) -> int:
    """The default λ: room for every isolated point and every forced outlier."""
    return tree.n_isolated + int(np.count_nonzero(tree.graph.potential[list(force_outliers)] == 0))
