"""Which κ to choose, judged by the gaps in the curve of ξ* against κ."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cmsc_core._arguments import whole_number
from cmsc_core._explaining.summary import number
from cmsc_core._graph import WeightedGraph
from cmsc_core._solving import Problem, Vertices, expansion_table, pose
from cmsc_core._types import Floats, Progress

_MOST_TRIED = 50
_MOST_SUGGESTED = 3
_LEAST_RISE, _SLIGHT_RISE = 1.01, 1.5


@dataclass(frozen=True)
class Suggestion:
    """One answer of `suggest_clusters`.

    Attributes
    ----------
    n_clusters : int
    reason : str
        One sentence, for people to read.
    level : str
        "coarse", "middle" or "fine" where the data has clusters at several scales, or else "".
    """

    n_clusters: int
    reason: str
    level: str = ""


def suggest_clusters(
    graph: WeightedGraph,
    max_outliers: int = 0,
    *,
    max_clusters: int | None = None,
    force_outliers: Vertices = (),
    force_inliers: Vertices = (),
    progress: Progress | None = None,
) -> list[Suggestion]:
    """Up to three values of κ, best first, after which one more cluster raises ξ* sharply.

    They are ranked by √κ · log(ξ*(κ + 1) / ξ*(κ)).

    The list is empty only if no κ is possible, as when more than λ vertices are forced out. The
    other arguments are those of `solve`, and `expansion_table` gives the curve itself.

    Parameters
    ----------
    max_clusters : int, optional
        The largest κ to try. By default √n values are tried, and at most 50. A forest that needs
        more clusters than this is given the fewest that it needs.

    Examples
    --------
    >>> path = WeightedGraph(9, [(v, v + 1) for v in range(8)], [9, 9, 1, 9, 9, 1, 9, 9])
    >>> suggest_clusters(path)[0].n_clusters
    3
    """
    allowed = whole_number("max_outliers", max_outliers, least=0)
    out, kept = (_listed(marked) for marked in (force_outliers, force_inliers))
    problem = pose(graph, out, kept)
    tried = _counts_to_try(graph, problem, allowed, max_clusters)
    if not tried:
        return []
    curve = expansion_table(
        graph,
        range(tried.start, tried.stop + 1),
        [allowed],
        force_outliers=out,
        force_inliers=kept,
        progress=progress,
    )
    return _suggestions_from(tried, curve[:, 0])


def _counts_to_try(
    graph: WeightedGraph, problem: Problem, max_outliers: int, max_clusters: int | None = None
) -> range:
    """The values of κ that may be suggested. All of them are possible."""
    if max_clusters is not None:
        max_clusters = whole_number("max_clusters", max_clusters, least=1)
    fewest = problem.fewest_clusters(max_outliers)
    if fewest is None:
        return range(0)
    if max_clusters is None:
        max_clusters = fewest - 1 + min(_MOST_TRIED, max(2, math.isqrt(len(problem.vertex))))
    return range(fewest, max(fewest, min(max_clusters, _n_separable(graph, problem))) + 1)


def _suggestions_from(tried: range, expansions: Floats) -> list[Suggestion]:
    """``expansions`` holds ξ* for each κ that was tried, and for the one after the last."""
    counts, here, after = np.array(tried), expansions[:-1], expansions[1:]
    # One cluster cuts nothing, so the rise after it says nothing about the data.
    rises = np.flatnonzero((after > here * _LEAST_RISE) & np.isfinite(after) & (counts > 1))
    if not len(rises):
        return [_fallback(tried)]
    # The first few rises are steep even in data without clusters, so later ones count for more.
    with np.errstate(divide="ignore"):
        gaps = np.sqrt(counts[rises]) * (np.log(after[rises]) - np.log(here[rises]))
    best = rises[np.argsort(-gaps, kind="stable")[:_MOST_SUGGESTED]]
    return [Suggestion(tried[i], _reason(tried[i], here[i], after[i])) for i in best]


def _listed(marked: Vertices) -> Vertices:
    """The marks are read twice, which an iterator would not survive."""
    return list(marked) if isinstance(marked, Iterator) else marked


def _n_separable(graph: WeightedGraph, problem: Problem) -> int:
    """The largest κ that makes no cluster of a leaf that hangs by the strongest of all edges.

    That is how repeated rows hang from the first of their kind, so this κ never parts them.
    """
    is_free = np.zeros(graph.n_vertices, np.bool_)
    is_free[problem.vertex] = True
    is_leaf = np.bincount(graph.edges.ravel(), minlength=graph.n_vertices) == 1
    strongest = graph.edges[graph.similarity == graph.similarity.max(initial=0)]
    hangs = is_free[strongest].all(axis=1) & is_leaf[strongest].any(axis=1)
    return len(problem.vertex) - int(np.count_nonzero(hangs))


def _reason(k: int, here: float, after: float) -> str:
    if here == 0:
        return f"The data falls into {k:,} pieces that no edge joins, so they cost nothing to part."
    ratio = after / here
    rise = f"{number(float(f'{ratio:.2g}'))} times as much"
    if ratio < _SLIGHT_RISE:
        rise = f"only {ratio - 1:.0%} more"
    needs = f"{k:,} clusters need ξ = {number(here)} and {k + 1:,} need {number(after)}"
    return f"{needs}, which is {rise}."


def _fallback(tried: range) -> Suggestion:
    if tried == range(1, 2):
        return Suggestion(1, "There is no split to suggest, so the data stays as one cluster.")
    k = max(tried.start, 2)
    return Suggestion(k, f"No κ stands out, and {k:,} is the fewest that divides the data.")
