"""The public questions about a weighted forest. All answers are exact.

Each takes ``force_outliers`` and ``force_inliers``, lists of vertices that must and must not be
outliers. Forced outliers count against λ, and the graph may have cycles if removing them leaves a
forest. ``together`` lists groups of vertices that must each lie within one cluster.
φ ≤ ξ is judged to a relative 1e-9. Bad arguments raise `InputError`, a `ValueError`.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from cmsc_core._arguments import expansion_limit, whole_number
from cmsc_core._errors import InputError
from cmsc_core._graph import WeightedGraph
from cmsc_core._solving.forest import expansions
from cmsc_core._solving.polish import polish
from cmsc_core._solving.problem import Groups, Problem, Vertices, pose
from cmsc_core._solving.shrink import most_clusters
from cmsc_core._solving.sweep import Sweep
from cmsc_core._solving.threshold import ThresholdSearch
from cmsc_core._types import OUTLIER, Floats, Ints, Progress, no_progress

TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Solution:
    """The answer of `solve`.

    Attributes
    ----------
    feasible : bool
    labels : (n_vertices,) integers, or None when infeasible
        0 to κ − 1, the cluster with the most vertices first, and −1 for an outlier.
    expansions : (κ,) floats, or None when infeasible
    max_expansion : float
        ξ*, also when it is above the ξ asked for. Infinite if no ξ would do.
    """

    feasible: bool
    labels: Ints | None = field(repr=False)
    expansions: Floats | None
    max_expansion: float


def meets(expansion: float, max_expansion: float) -> bool:
    return bool(expansion <= max_expansion * (1 + TOLERANCE))


def solve(
    graph: WeightedGraph,
    n_clusters: int,
    max_outliers: int = 0,
    max_expansion: float | None = None,
    *,
    force_outliers: Vertices = (),
    force_inliers: Vertices = (),
    together: Groups = (),
    progress: Progress | None = None,
) -> Solution:
    """Find κ connected clusters, with at most λ outliers, whose worst expansion is least.

    ``max_expansion`` does not change the partition. It makes the answer infeasible when ξ* is above
    it. ``progress(share, task)`` is called between passes, and may raise to stop the work.

    Examples
    --------
    >>> path = WeightedGraph(5, [(0, 1), (1, 2), (2, 3), (3, 4)], [4, 4, 1, 4])
    >>> solution = solve(path, n_clusters=2)
    >>> solution.labels.tolist(), solution.max_expansion
    ([0, 0, 0, 1, 1], 0.5)
    """
    k, allowed = _clusters(n_clusters), _outliers(max_outliers)
    limit = math.inf if max_expansion is None else expansion_limit(max_expansion)
    problem = pose(graph, force_outliers, force_inliers, together)
    if not problem.is_possible(k, allowed):
        return Solution(False, None, None, math.inf)
    search = ThresholdSearch(problem, [k], [allowed], progress or no_progress)
    search.run()
    shrunk, shrunk_labels, group = search.witness()
    polished = polish(shrunk, shrunk_labels, k, problem.budget(allowed))
    ordered = _largest_first(polished, group[problem.position], k)[group]
    phi = expansions(problem.forest, ordered, k)
    if not meets(phi.max(), limit):
        return Solution(False, None, None, float(phi.max()))
    labels = np.full(graph.n_vertices, OUTLIER, np.int64)
    labels[problem.vertex] = ordered[problem.position]
    return Solution(True, labels, phi, float(phi.max()))


def is_feasible(
    graph: WeightedGraph,
    n_clusters: int,
    max_outliers: int,
    max_expansion: float,
    *,
    force_outliers: Vertices = (),
    force_inliers: Vertices = (),
    together: Groups = (),
) -> bool:
    """Are there κ connected clusters, each with φ ≤ ξ, that leave at most λ outliers?

    Examples
    --------
    >>> star = WeightedGraph(5, [(0, 1), (0, 2), (0, 3), (0, 4)], [1, 1, 1, 1])
    >>> is_feasible(star, 4, 0, 1.0), is_feasible(star, 4, 1, 1.0)
    (False, True)
    """
    k, allowed = _clusters(n_clusters), _outliers(max_outliers)
    problem = pose(graph, force_outliers, force_inliers, together)
    return _fewest(problem, k, allowed, _working_xi(problem, max_expansion)) is not None


def max_clusters(
    graph: WeightedGraph,
    max_outliers: int,
    max_expansion: float,
    *,
    force_outliers: Vertices = (),
    force_inliers: Vertices = (),
    together: Groups = (),
) -> int:
    """The largest κ that λ and ξ allow, or 0 if there is none.

    With potentials, or on a forest, a smaller κ need not be feasible.
    """
    allowed = _outliers(max_outliers)
    problem = pose(graph, force_outliers, force_inliers, together)
    high, width = most_clusters(problem.forest, _working_xi(problem, max_expansion))[1], 1
    while high > 0:
        # A narrow range below the bound keeps the tables narrow, however many clusters there are.
        nearest = range(max(1, high - width + 1), high + 1)
        if most := first_feasible(problem, nearest[::-1], allowed, max_expansion):
            return most
        high, width = nearest.start - 1, 3 * width
    return 0


def min_outliers(
    graph: WeightedGraph,
    n_clusters: int,
    max_expansion: float,
    *,
    force_outliers: Vertices = (),
    force_inliers: Vertices = (),
    together: Groups = (),
) -> int | None:
    """The smallest λ with which κ clusters meet ξ, or None if there is none."""
    k = _clusters(n_clusters)
    problem = pose(graph, force_outliers, force_inliers, together)
    xi, budget = _working_xi(problem, max_expansion), 0
    # Growing the budget makes the cost depend on the answer, not on the size of the graph.
    while (fewest := _fewest(problem, k, problem.n_forced + budget, xi)) is None:
        if budget >= graph.n_vertices:
            return None
        budget = max(16, 4 * budget)
    return fewest


def expansion_table(
    graph: WeightedGraph,
    n_clusters: Iterable[int],
    max_outliers: Iterable[int],
    *,
    force_outliers: Vertices = (),
    force_inliers: Vertices = (),
    together: Groups = (),
    progress: Progress | None = None,
) -> Floats:
    """ξ* with a row for each κ and a column for each λ; infinite where no ξ would do.

    The cells share passes of the solver, so this is faster than calling `solve` for each.

    Examples
    --------
    >>> star = WeightedGraph(5, [(0, 1), (0, 2), (0, 3), (0, 4)], [1, 1, 1, 1])
    >>> expansion_table(star, n_clusters=[3, 4], max_outliers=[0, 1]).tolist()
    [[1.0, 1.0], [1.5, 1.0]]
    """
    if not (isinstance(n_clusters, Iterable) and isinstance(max_outliers, Iterable)):
        raise InputError("n_clusters and max_outliers must be lists here, such as [2, 3] and [0].")
    clusters, outliers = list(map(_clusters, n_clusters)), list(map(_outliers, max_outliers))
    problem = pose(graph, force_outliers, force_inliers, together)
    if not (clusters and outliers):
        return np.empty((len(clusters), len(outliers)))
    return ThresholdSearch(problem, clusters, outliers, progress or no_progress).run()


def first_feasible(problem: Problem, counts: Sequence[int], allowed: int, xi: float) -> int | None:
    """The first of these κ that λ and ξ allow. They share one pass where they can."""
    if not counts or allowed < problem.n_forced:
        return None
    xi = _working_xi(problem, xi)
    sweep = Sweep(problem.forest, xi, problem.budget(allowed), min(counts), max(counts))
    return next((k for k in counts if sweep.fewest_outliers(k) is not None), None)


def _clusters(value: int) -> int:
    return whole_number("n_clusters", value, least=1)


def _outliers(value: int) -> int:
    return whole_number("max_outliers", value, least=0)


def _working_xi(problem: Problem, max_expansion: float) -> float:
    return min(expansion_limit(max_expansion) * (1 + TOLERANCE), problem.loosest)


def _fewest(problem: Problem, k: int, allowed: int, xi: float) -> int | None:
    if not problem.is_possible(k, allowed):
        return None
    if xi == problem.loosest:
        return problem.fewest_outliers(k)
    fewest = Sweep(problem.forest, xi, problem.budget(allowed), k, k).fewest_outliers(k)
    return None if fewest is None else problem.n_forced + fewest


def _largest_first(shrunk_labels: Ints, group: Ints, k: int) -> Ints:
    """Renumber by size and then by position. ``group`` has an entry for each vertex."""
    values, first = np.unique(shrunk_labels, return_index=True)
    sizes = np.bincount(shrunk_labels[group] + 1, minlength=k + 1)[1:]
    renamed = np.full(k + 1, OUTLIER)
    renamed[np.lexsort((first[values != OUTLIER], -sizes))] = np.arange(k)
    return renamed[shrunk_labels]
