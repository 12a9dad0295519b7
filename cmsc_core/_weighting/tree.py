"""The weighted tree that κ, λ and ξ ask questions of, and the options that shape it."""

from dataclasses import dataclass
from typing import Literal

from cmsc_core._graph import WeightedGraph
from cmsc_core._types import Floats, Ints


@dataclass(frozen=True)
class Weighting:
    """How data becomes a weighted tree. Every field is a plain JSON value."""

    contamination: float | Literal["auto"] = "auto"
    similarity: Literal["crossings", "inverse", "exponential"] = "crossings"
    spanning: Literal["reachability", "distance"] = "reachability"


@dataclass(frozen=True, eq=False)
class WeightedTree:
    """A weighted forest with one vertex for each row in use, and what is known about its points."""

    graph: WeightedGraph
    n_isolated: int  # The rows that got a potential, which is the default λ.
    outlier_scores: Floats  # Higher for a more isolated point.
    first_twin: Ints  # Identical rows share one value here: the vertex of one of them.
    whole_graph: WeightedGraph | None = None  # The user's graph, where it has cycles.
    notes: tuple[str, ...] = ()
