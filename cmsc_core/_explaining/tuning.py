"""Which κ to choose, judged by the gaps in ξ* and by how each optimum fits the data."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from cmsc_core._arguments import whole_number
from cmsc_core._explaining.summary import number
from cmsc_core._graph import Links, WeightedGraph, links_of
from cmsc_core._solving import Groups, Problem, Vertices, expansion_table, pose, solve
from cmsc_core._types import OUTLIER, Floats, Ints, Progress, no_progress, part_of

_MOST_TRIED = 200
_REGION = 20  # Density cannot tell a cluster of fewer points from chance.
_MOST_SOLVED, _MOST_SUGGESTED = 16, 3
_LEAST_RISE, _SLIGHT_RISE = 1.01, 1.5
# A gap of this many natural logarithms is half clear, and a far wider one adds little. A tree of
# communities has sharper steps, even where its communities are arbitrary pieces of one shape.
_CLEAR_GAP, _CLEAR_COMMUNITY_GAP = 1.5, 7
_SLIGHT_SHARE = 0.25
_GAP_OF_PIECES = 2
# Values of κ that are closer than this factor are one level of the data.
_LEVEL_STEP = 1.5
_LEVELS = {2: ("coarse", "fine"), 3: ("coarse", "middle", "fine")}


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


class _Rise(NamedTuple):
    n_clusters: int
    here: float  # ξ* at this κ.
    after: float  # ξ* at the next.
    clear_gap: float

    @property
    def gap(self) -> float:
        return math.log(self.after) - math.log(self.here) if self.here else math.inf

    @property
    def clarity(self) -> float:
        """From 0 to 1. Pieces that no edge joins may still have clusters within them."""
        return 1 / (1 + (self.clear_gap / (self.gap if self.here else _GAP_OF_PIECES)) ** 2)

    @property
    def is_slight(self) -> bool:
        return self.gap < _SLIGHT_SHARE * self.clear_gap

    def is_level_with(self, other: "_Rise") -> bool:
        return 1 / _LEVEL_STEP < self.n_clusters / other.n_clusters < _LEVEL_STEP


def suggest_clusters(
    graph: WeightedGraph,
    max_outliers: int = 0,
    *,
    max_clusters: int | None = None,
    force_outliers: Vertices = (),
    force_inliers: Vertices = (),
    together: Groups = (),
    progress: Progress | None = None,
) -> list[Suggestion]:
    """Up to three values of κ, best first, after which one more cluster raises ξ* sharply.

    They are ranked by the gap log(ξ*(κ + 1) / ξ*(κ)). On a tree that the rule "auto" built, it
    also counts how well the optimum at κ keeps the data's neighbours together.

    The list is empty only if no κ is possible, as when more than λ vertices are forced out. The
    other arguments are those of `solve`, and `expansion_table` gives the curve itself.

    Parameters
    ----------
    max_clusters : int, optional
        The largest κ to try. By default up to 2√n values are tried, and at most 200. A forest that
        needs more clusters than this is given the fewest that it needs.

    Examples
    --------
    >>> path = WeightedGraph(9, [(v, v + 1) for v in range(8)], [9, 9, 1, 9, 9, 1, 9, 9])
    >>> suggest_clusters(path)[0].n_clusters
    3
    """
    allowed = whole_number("max_outliers", max_outliers, least=0)
    out, kept = (_listed(marked) for marked in (force_outliers, force_inliers))
    groups: Any = (
        [_listed(group) for group in together] if isinstance(together, Iterable) else together
    )
    marks: dict[str, Any] = {"force_outliers": out, "force_inliers": kept, "together": groups}
    tried = _counts_to_try(graph, pose(graph, out, kept, groups), allowed, max_clusters)
    if not tried:
        return []
    links, report = links_of(graph), progress or no_progress
    share = 1 if links is None else 0.5
    curve = expansion_table(
        graph,
        range(tried.start, tried.stop + 1),
        [allowed],
        progress=part_of(report, 0, share),
        **marks,
    )[:, 0]
    clear_gap = _CLEAR_COMMUNITY_GAP if links and links.of_communities else _CLEAR_GAP
    rises = _rises(tried, curve, clear_gap)
    if not rises:
        return [_fallback(tried)]
    if links is not None:
        merit = {}
        for rise in rises[:_MOST_SOLVED]:
            labels = solve(graph, rise.n_clusters, allowed, **marks).labels
            assert labels is not None
            merit[rise] = rise.clarity * _surprise(links, labels)
            report(share + (1 - share) * len(merit) / _MOST_SOLVED, "Comparing values of κ")
        rises = _spread_out(sorted(merit, key=merit.__getitem__, reverse=True))
    return _with_levels(rises[:_MOST_SUGGESTED])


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
        n, links = len(problem.vertex), links_of(graph)
        count = math.isqrt(n)
        # By its gap alone, a κ with clusters of a few points would often win by chance.
        if links is not None:
            count = 2 * count if links.of_communities else min(2 * count, max(count, n // _REGION))
        max_clusters = fewest - 1 + min(_MOST_TRIED, max(2, count))
    most = min(max_clusters, problem.most_clusters, _n_separable(graph, problem))
    return range(fewest, max(fewest, most) + 1)


def _rises(tried: range, expansions: Floats, clear_gap: float) -> list[_Rise]:
    """Steepest first. ``expansions`` holds ξ* for each κ tried, and for the one after the last."""
    # One cluster cuts nothing, so the rise after it says nothing about the data.
    rises = [
        _Rise(k, here, after, clear_gap)
        for k, (here, after) in zip(tried, pairwise(expansions.tolist()), strict=True)
        if k > 1 and here * _LEAST_RISE < after < math.inf
    ]
    # The first few rises are steep even in data without clusters, so later ones count for more.
    return sorted(rises, key=lambda rise: -math.sqrt(rise.n_clusters) * rise.gap)


def _surprise(links: Links, labels: Ints) -> float:
    """How far the share of the links within clusters is above chance, as a relative entropy."""
    ends = labels[links.pairs]
    counts = (ends[:, 0] != OUTLIER) & (ends[:, 1] != OUTLIER)
    ends, shares = ends[counts], links.weights[counts] / links.weights[counts].sum()
    within = min(float(shares[ends[:, 0] == ends[:, 1]].sum()), 1.0)
    by_chance = float(np.square(np.bincount(ends.ravel(), shares.repeat(2)) / 2).sum())
    if not 0 < by_chance < within:
        return 0.0
    between = (1 - within) * math.log((1 - within) / (1 - by_chance)) if within < 1 else 0.0
    return within * math.log(within / by_chance) + between


def _spread_out(rises: list[_Rise]) -> list[_Rise]:
    """Pass over a slight rise that is at the same level as a better one."""
    chosen: list[_Rise] = []
    for rise in rises:
        if not (rise.is_slight and any(map(rise.is_level_with, chosen))):
            chosen.append(rise)
    return chosen


def _with_levels(rises: list[_Rise]) -> list[Suggestion]:
    levels: list[_Rise] = []
    for rise in rises:
        if not (rise.is_slight or any(map(rise.is_level_with, levels))):
            levels.append(rise)
    names = level_names([rise.n_clusters for rise in levels])
    return [
        Suggestion(rise.n_clusters, _reason(rise), names.get(rise.n_clusters, "")) for rise in rises
    ]


def level_names(counts: list[int]) -> dict[int, str]:
    """By κ. One level alone has no name."""
    return dict(zip(sorted(counts), _LEVELS.get(len(counts), ()), strict=False))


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


def _reason(rise: _Rise) -> str:
    k, here, after, _ = rise
    if here == 0:
        return f"The data falls into {k:,} pieces that no edge joins, so they cost nothing to part."
    ratio = after / here
    more = f"{number(float(f'{ratio:.2g}'))} times as much"
    if ratio < _SLIGHT_RISE:
        more = f"only {ratio - 1:.0%} more"
    needs = f"{k:,} clusters need ξ = {number(here)} and {k + 1:,} need {number(after)}"
    return f"{needs}, which is {more}."


def _fallback(tried: range) -> Suggestion:
    if tried == range(1, 2):
        return Suggestion(1, "There is no split to suggest, so the data stays as one cluster.")
    k = max(tried.start, 2)
    return Suggestion(k, f"No κ stands out, and {k:,} is the fewest that divides the data.")
