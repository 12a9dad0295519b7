"""The weighted tree that κ, λ and ξ ask questions of, and the options that shape it."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Literal, get_args

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._graph import WeightedGraph
from cmsc_core._types import Floats, Ints
from cmsc_core._weighting.groups import is_forest

Contamination = float | Literal["auto"]
Similarity = Literal["crossings", "inverse", "exponential"]
Spanning = Literal["reachability", "distance"]
Rule = Literal["auto", "classic"]

MAX_CONTAMINATION = 0.5
OWN_POTENTIALS = "The data has its own potentials, so the outlier sensitivity does not apply."


@dataclass(frozen=True)
class Weighting:
    """How data becomes a weighted tree. Every field is a plain JSON value."""

    contamination: Contamination = "auto"
    similarity: Similarity = "crossings"
    spanning: Spanning = "reachability"
    rule: Rule = "auto"
    exact_neighbours: bool = False

    def __post_init__(self) -> None:
        share: object = self.contamination
        if isinstance(share, Real) and not isinstance(share, bool):
            is_valid = 0 <= float(share) <= MAX_CONTAMINATION
        else:
            is_valid = isinstance(share, str) and share == "auto"
        if not is_valid:
            raise InputError(
                f"contamination is {share!r}, but it must be 'auto' or a share of the points "
                f"from 0 to {MAX_CONTAMINATION}."
            )
        _check_choice("similarity", self.similarity, get_args(Similarity))
        _check_choice("spanning", self.spanning, get_args(Spanning))
        _check_choice("rule", self.rule, get_args(Rule))
        if not isinstance(self.exact_neighbours, bool | np.bool_):
            raise InputError(
                f"exact_neighbours is {self.exact_neighbours!r}, but it must be True or False."
            )

    @property
    def rule_used(self) -> Rule:
        """The plain choices of similarity and tree belong to the classic rule."""
        is_plain = self.similarity != "crossings" or self.spanning != "reachability"
        return "classic" if is_plain else self.rule

    @property
    def may_approximate(self) -> bool:
        return self.rule_used == "auto" and not self.exact_neighbours


@dataclass(frozen=True, eq=False)
class WeightedTree:
    """A weighted forest with one vertex for each row in use, and what is known about its points."""

    graph: WeightedGraph
    outlier_scores: Floats  # Higher for a more isolated point.
    first_twin: Ints  # Identical rows share one value here: the vertex of one of them.
    whole_graph: WeightedGraph | None = None  # The user's graph, where it has cycles.
    notes: tuple[str, ...] = ()
    neighbours: Ints | None = None  # (n, k) vertices, nearest first and one for each distinct row.
    is_built: bool = False  # From points under the rule "auto", so no vertex is a real junction.

    @property
    def n_isolated(self) -> int:
        """The rows that have a potential, which is the default λ."""
        return int(np.count_nonzero(self.graph.potential))

    @property
    def n_distinct(self) -> int:
        """The largest κ that keeps identical rows together."""
        return int(np.count_nonzero(self.first_twin == np.arange(len(self.first_twin))))

    def graph_for(self, force_outliers: Iterable[int]) -> WeightedGraph:
        """A graph with cycles needs no spanning forest once its forced outliers leave a forest."""
        whole, removed = self.whole_graph, list(force_outliers)
        if whole is None or not removed:
            return self.graph
        remaining = whole.edges[~np.isin(whole.edges, removed).any(axis=1)]
        return whole if is_forest(whole.n_vertices, remaining) else self.graph

    def check_clusters(self, n_clusters: int) -> None:
        """Refuse a κ that could be met only by parting identical rows, or not at all."""
        if n_clusters > self.n_distinct:
            rows = (
                "1 distinct row" if self.n_distinct == 1 else f"{self.n_distinct:,} distinct rows"
            )
            raise InputError(
                f"{n_clusters:,} clusters were asked for, but the data has only {rows}, and "
                f"identical rows stay together. Ask for at most {self.n_distinct:,}."
            )


def _check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if not (isinstance(value, str) and value in choices):
        raise InputError(
            f"{name} is {value!r}, but it must be one of {', '.join(map(repr, choices))}."
        )
