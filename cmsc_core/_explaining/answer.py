"""The answer to a question."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from cmsc_core._explaining.question import Question, Setup, set_up
from cmsc_core._graph import WeightedGraph
from cmsc_core._solving import (
    Problem,
    Solution,
    expansion_table,
    max_clusters,
    meets,
    min_outliers,
    solve,
)
from cmsc_core._types import Floats, Ints, Progress, no_progress, part_of
from cmsc_core._weighting import WeightedTree

# Given a key and a way to compute its value, returns the value, perhaps from a cache.
Memo: TypeAlias = Callable[[Hashable, Callable[[], Any]], Any]

_NO_PARTITION = Solution(False, None, None, math.inf)


def no_memo(key: Hashable, compute: Callable[[], Any]) -> Any:
    return compute()


@dataclass(frozen=True, eq=False)
class Answer:
    """A yes or a no, with the best partition at its κ and λ even if that misses ξ."""

    question: Question  # With what was solved for filled in.
    setup: Setup
    feasible: bool
    best: Solution

    @property
    def graph(self) -> WeightedGraph:
        """Where the labels give each φ. Rows that were taken out alone have no edges here."""
        return self.setup.shaped.spliced

    @property
    def drawn(self) -> WeightedGraph:
        """The tree with all its rows, or the user's whole graph if the marks leave a forest."""
        return self.setup.shaped.whole

    @cached_property
    def sides(self) -> Ints | None:
        """The labels, but a row taken out alone has that of the cluster that it hangs in.

        An edge of `drawn` counts towards a boundary if these differ at its ends.
        """
        return None if self.best.labels is None else self.best.labels[self.setup.shaped.host]

    @property
    def problem(self) -> Problem:
        return self.setup.problem

    @property
    def n_outliers(self) -> int:
        return 0 if self.best.labels is None else int(np.count_nonzero(self.best.labels < 0))

    def against(self, max_expansion: float) -> "Answer":
        """The same partition, with the same outliers, as a yes or no to this ξ."""
        question = replace(self.question, goal="nothing", max_expansion=max_expansion)
        is_met = self.best.feasible and meets(self.best.max_expansion, max_expansion)
        return replace(self, question=question, feasible=is_met)


def answer_question(
    tree: WeightedTree, question: Question, progress: Progress = no_progress, memo: Memo = no_memo
) -> Answer:
    setup = set_up(tree, question)
    graph, marks, key = setup.graph, setup.marks, setup.key
    k, allowed, xi = question.n_clusters, setup.max_outliers, question.limit
    if question.goal == "clusters":
        most = memo(("κ", allowed, xi, key), lambda: max_clusters(graph, allowed, xi, **marks))
        if most:
            k = min(most, setup.n_separable)
        elif not setup.problem.is_possible(k, allowed):
            k = setup.problem.fewest_clusters(allowed) or k  # So that there is a split to show.
        question = replace(question, n_clusters=k)
    elif question.goal == "outliers":
        fewest = memo(("λ", k, xi, key), lambda: min_outliers(graph, k, xi, **marks))
        allowed = allowed if fewest is None else fewest
        question = replace(question, max_outliers=allowed)
        setup = replace(setup, max_outliers=allowed)
    best = _NO_PARTITION
    if k <= setup.n_separable:
        best = memo(
            ("ξ", k, allowed, key), lambda: solve(graph, k, allowed, progress=progress, **marks)
        )
    if question.goal == "expansion" and best.feasible:
        question = replace(question, max_expansion=best.max_expansion)
    return Answer(question, setup, best.feasible and meets(best.max_expansion, xi), best)


def expansions_for(
    tree: WeightedTree,
    question: Question,
    counts: Sequence[int],
    budgets: Sequence[int],
    progress: Progress = no_progress,
) -> Floats:
    """The question's ξ* with each of these κ, in rows, and each of these λ, in columns."""
    if not question.takes_oddest:
        setup = set_up(tree, question)
        return expansion_table(setup.graph, counts, budgets, progress=progress, **setup.marks)
    table = np.empty((len(counts), len(budgets)))
    for column, allowed in enumerate(budgets):
        report = part_of(progress, column / len(budgets), (column + 1) / len(budgets))
        setup = set_up(tree, replace(question, max_outliers=allowed))
        table[:, [column]] = expansion_table(
            setup.graph, counts, [setup.max_outliers], progress=report, **setup.marks
        )
    return table
