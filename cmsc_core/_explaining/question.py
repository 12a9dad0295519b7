"""What the sliders and the marks ask of a weighted tree, and how that is put to the solver."""

import math
import threading
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, get_args
from weakref import WeakKeyDictionary

import numpy as np

from cmsc_core._arguments import expansion_limit, whole_number
from cmsc_core._errors import InputError
from cmsc_core._graph import WeightedGraph
from cmsc_core._solving import Problem, pose
from cmsc_core._types import Ints
from cmsc_core._weighting import Shaped, WeightedTree, oddest_rows, shape, twins_of

# What to solve for. "nothing" asks the paper's yes-or-no question.
Goal = Literal["expansion", "clusters", "outliers", "nothing"]

_SETUPS_KEPT = 3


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
    def takes_oddest(self) -> bool:
        """The other goals are the paper's own questions, in which the optimum picks outliers."""
        return self.oddest_first and self.goal == "expansion"

    @property
    def marks(self) -> dict[str, Any]:
        """The marks on single points."""
        return {"force_outliers": self.force_outliers, "force_inliers": self.force_inliers}

    @property
    def kept_in(self) -> set[int]:
        """The vertices that a mark or a group keeps in a cluster."""
        return set(self.force_inliers).union(*self.together)


@dataclass(frozen=True, eq=False)
class Setup:
    """The solver's arguments for a question: ``solve(graph, κ, max_outliers, **marks)``."""

    shaped: Shaped
    max_outliers: int
    marks: dict[str, Any]
    takes_oddest: bool
    n_separable: int  # The largest κ that parts no identical rows and no group.
    key: Hashable  # Stands for the graph and the marks, on one tree.

    @property
    def graph(self) -> WeightedGraph:
        return self.shaped.severed

    @cached_property
    def problem(self) -> Problem:
        return pose(self.graph, **self.marks)


_latest: WeakKeyDictionary[WeightedTree, dict[Hashable, Setup]] = WeakKeyDictionary()
_lock = threading.Lock()


def set_up(tree: WeightedTree, question: Question) -> Setup:
    """The last few are kept, so that moving κ neither shapes nor roots the tree again."""
    n_oddest = question.max_outliers if question.takes_oddest else None
    key = n_oddest, *question.marks.values(), question.together, question.cuts
    with _lock:
        recent = _latest.setdefault(tree, {})
        setup = recent.pop(key, None)
    setup = setup or _new_setup(tree, question, key)
    with _lock:
        recent[key] = setup
        for oldest in list(recent)[:-_SETUPS_KEPT]:
            del recent[oldest]
    if setup.takes_oddest or setup.max_outliers == question.max_outliers:
        return setup
    return replace(setup, max_outliers=question.max_outliers)


def _new_setup(tree: WeightedTree, question: Question, key: Hashable) -> Setup:
    if not question.kept_in.isdisjoint(question.force_outliers):
        raise InputError("A point is marked as an outlier and also to stay in. Remove one mark.")
    allowed, forced, aside = question.max_outliers, question.force_outliers, np.empty(0, np.int64)
    if question.takes_oddest or tree.is_built:
        aside, forced = np.flatnonzero(twins_of(tree, forced)), ()
    if question.takes_oddest:
        skipped = question.kept_in.union(question.force_outliers)
        aside = np.append(aside, oddest_rows(tree, max(0, allowed - len(aside)), skipped))
        allowed = min(allowed, len(aside))  # The solver gets none to spend on other rows.
    shaped = shape(tree, forced, aside, question.cuts)
    given = question.marks | {"force_outliers": forced, "together": question.together}
    marks: dict[str, Any] = {name: value for name, value in given.items() if value}
    n_separable = _count_separable(tree, pose(shaped.severed, **marks))
    return Setup(shaped, allowed, marks, question.takes_oddest, n_separable, key)


def _count_separable(tree: WeightedTree, problem: Problem) -> int:
    if tree.n_distinct == tree.graph.n_vertices:
        return problem.most_clusters
    positions = problem.position[tree.first_twin[problem.vertex] == problem.vertex]
    return int(np.count_nonzero(np.bincount(positions)))


def library_keywords(
    tree: WeightedTree, question: Question
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The keywords with which `build_graph` and then `solve` give this question's partition."""
    setup = set_up(tree, question)
    aside = np.flatnonzero(setup.shaped.is_aside).tolist()
    by_score_alone = setup.takes_oddest and not (question.force_outliers or question.kept_in)
    building = {
        "force_outliers": list(question.force_outliers) * (setup.shaped.whole is not tree.graph),
        "set_aside": len(aside) if by_score_alone else aside,
        "cuts": list(question.cuts),
    }
    return (
        {name: value for name, value in building.items() if value},
        {"max_outliers": setup.max_outliers} | {name: list(v) for name, v in setup.marks.items()},
    )


def n_free_points(tree: WeightedTree, question: Question) -> int:
    """The distinct rows that are not taken out, a group counting as one. κ cannot be more."""
    return set_up(tree, question).n_separable


def with_twins(tree: WeightedTree, vertices: Iterable[int] | Ints) -> tuple[int, ...]:
    """Identical rows get one label, so a mark on one of them is a mark on all."""
    return tuple(np.flatnonzero(twins_of(tree, vertices)).tolist())


def default_outliers(tree: WeightedTree, force_outliers: tuple[int, ...] = ()) -> int:
    """The default λ: room for every isolated point and every forced outlier."""
    return tree.n_isolated + int(np.count_nonzero(tree.graph.potential[list(force_outliers)] == 0))


def most_oddest(tree: WeightedTree) -> int:
    """How far a slider for Oddest first reaches. Rows beyond a quarter are no longer odd ones."""
    return max(1, tree.graph.n_vertices // 4)
