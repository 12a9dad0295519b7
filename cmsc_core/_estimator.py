"""The method as a scikit-learn clusterer."""

from dataclasses import replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted, validate_data

from cmsc_core._arguments import expansion_limit, whole_number
from cmsc_core._errors import InputError
from cmsc_core._solving import Solution, min_outliers, solve
from cmsc_core._spanning import NO_POINT, Space, make_space
from cmsc_core._types import OUTLIER, Bools, Floats, Ints
from cmsc_core._weighting import (
    Contamination,
    Coordinates,
    Rule,
    Similarity,
    Spanning,
    WeightedTree,
    Weighting,
    first_rows,
    oddest_rows,
    outlier_scores,
    representatives,
    shaped_graph,
    weigh_points,
)

# A vertex needs some weight. This share of the lightest row's is too small to move an expansion.
_WEIGHTLESS = 1e-15


class CMSC(ClusterMixin, BaseEstimator):
    """Clusters and outliers by an exact connected sparsest cut of a spanning tree.

    The data and the weighting options fix one weighted tree. `fit` finds κ connected clusters on
    it, with at most λ outliers, whose worst expansion is least. Columns are not rescaled.

    Parameters
    ----------
    n_clusters : int, default=2
        κ, at most the number of distinct rows.
    max_outliers : int or "auto", default="auto"
        λ, in rows. "auto" is the number of rows that have a potential.
    max_expansion : float or None, default=None
        ξ. It does not change the labels: `fit` raises `InputError` if it cannot be met.
    contamination : float from 0 to 0.5, or "auto", default="auto"
        The share of rows that count as isolated and get a potential. 0 is the paper's plain model.
    metric : str, default="euclidean"
        "euclidean", "manhattan", "cosine", "haversine" (latitude and longitude in degrees),
        "hamming", or "precomputed" for a dense or sparse matrix of distances.
    similarity : {"crossings", "inverse", "exponential"}, default="crossings"
        The c of a tree edge: the pairs of neighbours that it separates over its length, 1/d, or
        exp(−d/σ) with σ the mean length.
    spanning : {"reachability", "distance"}, default="reachability"
        Build the tree on mutual reachability, which avoids sparse places, or on plain distance.
    rule : {"auto", "classic"}, default="auto"
        "auto" builds the tree of data of over three dimensions from its communities, and scores
        outliers more broadly. "classic" goes by density alone, as the first release did. A plain
        ``similarity`` or ``spanning`` implies "classic".
    exact_neighbours : bool, default=False
        Never approximate the neighbours of large, wide data. ``notes_`` says when they were.
    oddest_first : bool, default=False
        Set aside exactly the λ rows of the highest scores, and solve the rest.

    Attributes
    ----------
    labels_ : (n_samples,) integers
        0 to κ − 1, the largest cluster first, and −1 for an outlier.
    graph_ : WeightedGraph
        The tree that was solved, with one vertex for each row. Pass it to `solve` to ask about
        another κ, λ or ξ without building it again.
    solution_ : Solution
    max_outliers_ : int
        The λ that was used.
    outlier_scores_ : (n_samples,) floats
        How many times further each row is from the data than is usual. About 1 is ordinary.
    notes_ : tuple of sentences on how the tree was built
    representatives_ : (n_clusters,) integers
        For each cluster, the row at its centre of weight on the tree.
    n_features_in_ : int
    feature_names_in_ : (n_features_in_,) strings, if X had them

    Examples
    --------
    >>> X = [[0, 0], [0, 1], [1, 0], [1, 1], [9, 9], [9, 8], [8, 9]]
    >>> model = CMSC(n_clusters=2).fit(X)
    >>> model.labels_.tolist(), model.predict([[8, 8], [40, -40]]).tolist()
    ([0, 0, 0, 0, 1, 1, 1], [1, -1])
    """

    def __init__(
        self,
        n_clusters: int = 2,
        max_outliers: int | Literal["auto"] = "auto",
        max_expansion: float | None = None,
        contamination: Contamination = "auto",
        metric: str = "euclidean",
        *,
        similarity: Similarity = "crossings",
        spanning: Spanning = "reachability",
        rule: Rule = "auto",
        exact_neighbours: bool = False,
        oddest_first: bool = False,
    ) -> None:
        self.n_clusters = n_clusters
        self.max_outliers = max_outliers
        self.max_expansion = max_expansion
        self.contamination = contamination
        self.metric = metric
        self.similarity = similarity
        self.spanning = spanning
        self.rule = rule
        self.exact_neighbours = exact_neighbours
        self.oddest_first = oddest_first

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A model that was stored before these options existed keeps its behaviour."""
        defaults = {"rule": "classic", "exact_neighbours": False, "oddest_first": False}
        super().__setstate__(defaults | state)

    def fit(self, X: ArrayLike, y: None = None, sample_weight: ArrayLike | None = None) -> Self:
        """Build the weighted tree and solve it. Raises `InputError` if there is no solution.

        A row of weight 3 acts as three copies of it, though it costs only one unit of λ. A row of
        weight 0 does not shape the tree, and takes the label of the nearest row that does.
        """
        weighting = Weighting(
            self.contamination, self.similarity, self.spanning, self.rule, self.exact_neighbours
        )
        n_clusters = whole_number("n_clusters", self.n_clusters, least=1)
        allowed = self._allowed_outliers()
        if not isinstance(self.oddest_first, bool | np.bool_):
            raise InputError(
                f"oddest_first is {self.oddest_first!r}, but it must be True or False."
            )
        if self.max_expansion is not None:
            expansion_limit(self.max_expansion)
        data = self._validated(X, reset=True)
        weight = _checked_weight(sample_weight, data.shape[0])
        if n_clusters > data.shape[0]:
            raise InputError(
                f"n_clusters is {n_clusters:,}, but n_samples={data.shape[0]}. Lower it to that."
            )
        has_weight = weight > 0
        space, point_of_row, rows = _measured(data, self.metric, has_weight, weighting)
        weight = np.maximum(weight, _WEIGHTLESS * weight[has_weight].min())
        weighed = weigh_points(
            space, point_of_row, weighting, weight, coordinates=Coordinates(rows, self.metric)
        )
        tree, graph, local = weighed.tree, weighed.tree.graph, weighed.local
        tree.check_clusters(n_clusters)
        allowed = budget = tree.n_isolated if allowed is None else allowed
        if self.oddest_first:
            if local is not None:
                scores, local = outlier_scores(space, local)[point_of_row], None
                tree = replace(tree, outlier_scores=scores)
            aside = oddest_rows(tree, allowed)
            _check_enough_remain(tree, aside, n_clusters)
            graph, budget = shaped_graph(tree, set_aside=aside), len(aside)
        solution = solve(graph, n_clusters, budget, self.max_expansion)
        if not solution.feasible:
            raise InputError(self._why_not(tree, solution, allowed))
        self.solution_ = solution if sample_weight is None else _heaviest_first(solution, weight)
        self.labels_ = np.array(self.solution_.labels)
        self.graph_, self.max_outliers_, self.notes_ = graph, allowed, tree.notes
        self._local_scores, self._point_of_row = local, point_of_row
        self.__dict__.pop("outlier_scores_", None)
        if local is None:
            self.outlier_scores_ = tree.outlier_scores
        self._first_twin = tree.first_twin
        self._space, self._has_weight = space, has_weight
        self._label_of_point = self.labels_[first_rows(point_of_row)]
        seeks_outliers = self.contamination != 0 and self.max_outliers != 0
        self._limit = np.where(seeks_outliers, weighed.limit, np.inf)
        return self

    @cached_property
    def outlier_scores_(self) -> Floats:
        """Measured on request, as most fits never need them."""
        check_is_fitted(self, "labels_")
        assert self._local_scores is not None
        return outlier_scores(self._space, self._local_scores)[self._point_of_row]

    @property
    def representatives_(self) -> Ints:
        """Found on request, as most fits never need them."""
        check_is_fitted(self, "labels_")
        return self._first_twin[representatives(self.graph_, self.labels_)]

    def predict(self, X: ArrayLike) -> Ints:
        """The label of the nearest training row, or −1 for a point too far from it.

        Too far is a distance that would count as isolated in that row's region. No distance is too
        far if ``contamination`` or ``max_outliers`` is 0. For ``metric="precomputed"``, X holds
        the distances from each new point to all the training rows.
        """
        check_is_fitted(self, "labels_")
        data = self._validated(X, reset=False)
        if self.metric == "precomputed" and not self._has_weight.all():
            data = data[:, self._has_weight]
        nearest = self._space.nearest(data)
        points, distances = nearest.indices[:, 0], nearest.distances[:, 0]
        is_near = (points != NO_POINT) & (distances <= self._limit[points])
        return np.where(is_near, self._label_of_point[points], OUTLIER)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        is_matrix = self.metric == "precomputed"
        tags.input_tags.pairwise = tags.input_tags.positive_only = is_matrix
        tags.input_tags.sparse = True
        return tags

    def _allowed_outliers(self) -> int | None:
        if isinstance(self.max_outliers, str) and self.max_outliers == "auto":
            return None
        return whole_number("max_outliers, if not 'auto',", self.max_outliers, least=0)

    def _validated(self, X: ArrayLike, reset: bool) -> Any:
        is_matrix = self.metric == "precomputed"
        return validate_data(
            self,
            X,
            reset=reset,
            dtype=[np.float64, np.float32],
            accept_sparse="csr",
            ensure_all_finite=not is_matrix,  # There infinity means no edge.
        )

    def _why_not(self, tree: WeightedTree, solution: Solution, allowed: int) -> str:
        question = f"n_clusters={self.n_clusters} with at most {allowed:,} outliers"
        if np.isfinite(solution.max_expansion):
            return (
                f"max_expansion is {self.max_expansion!r}, but the tightest that {question} can "
                f"meet is {solution.max_expansion!r}. Raise it to that, or leave it as None."
            )
        n_parts = tree.graph.n_vertices - len(tree.graph.edges)
        needed = min_outliers(tree.graph, self.n_clusters, np.inf)
        return (
            f"The distances leave {n_parts:,} unconnected parts, too many for {question}. Raise "
            f"n_clusters to {n_parts:,} or max_outliers to {needed}, or give more distances."
        )


def _check_enough_remain(tree: WeightedTree, aside: Ints, n_clusters: int) -> None:
    n_left = tree.n_distinct - len(np.unique(tree.first_twin[aside]))
    if n_clusters > n_left:
        raise InputError(
            f"n_clusters is {n_clusters:,}, but setting {len(aside):,} rows aside leaves only "
            f"{n_left:,} distinct ones. Lower n_clusters or max_outliers."
        )


def _measured(
    data: Any, metric: str, has_weight: Bools, weighting: Weighting
) -> tuple[Space, Ints, Any]:
    """The space of the rows that have weight, each row's point in it, and those rows."""
    if has_weight.all():
        space = make_space(data, metric, weighting.may_approximate)
        return space, space.point_of_row, data
    if metric == "precomputed" and data.shape[0] == data.shape[1]:
        data = data[:, has_weight]
    rows = data[has_weight]
    space = make_space(rows, metric, weighting.may_approximate)
    point_of_row = np.empty(len(has_weight), np.int64)
    point_of_row[has_weight] = space.point_of_row
    point_of_row[~has_weight] = space.nearest(data[~has_weight]).indices[:, 0]
    if (point_of_row == NO_POINT).any():
        raise InputError(
            f"Row {np.argmin(point_of_row)} has weight 0 and no distance to a row with weight. "
            "Give it a weight or a distance, or remove it."
        )
    return space, point_of_row, rows


def _checked_weight(sample_weight: ArrayLike | None, n_rows: int) -> Floats:
    try:
        weight = np.asarray(1.0 if sample_weight is None else sample_weight).astype(np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"sample_weight must hold numbers: {error}.") from error
    if weight.ndim == 0:
        weight = np.full(n_rows, weight)
    if weight.shape != (n_rows,):
        raise InputError(
            f"sample_weight has shape {weight.shape}, but it needs {n_rows} numbers, one a row."
        )
    is_valid = np.isfinite(weight) & (weight >= 0)
    if not is_valid.all():
        row = int(np.argmin(is_valid))
        raise InputError(
            f"The sample_weight of row {row} is {weight[row]}, but it must be finite and 0 or more."
        )
    if not weight.any():
        raise InputError("Every sample_weight is zero. Give some row a weight above zero.")
    return weight


def _heaviest_first(solution: Solution, weight: Floats) -> Solution:
    """Number the clusters by sample weight, as they would be if the rows were repeated."""
    assert solution.labels is not None and solution.expansions is not None
    totals = np.bincount(solution.labels + 1, weight)[1:]
    order = np.argsort(-totals.astype(np.float32), kind="stable")  # Rounding must not break ties.
    renamed = np.append(np.argsort(order), OUTLIER)
    return replace(solution, labels=renamed[solution.labels], expansions=solution.expansions[order])
