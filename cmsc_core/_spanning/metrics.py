"""From data and the name of a metric to a space."""

from collections.abc import Callable
from typing import Any

from cmsc_core._errors import InputError
from cmsc_core._spanning.checks import is_sparse
from cmsc_core._spanning.embedding import (
    Cosine,
    Embedding,
    Euclidean,
    Hamming,
    Haversine,
    Manhattan,
)
from cmsc_core._spanning.matrices import DenseSpace, SparseSpace
from cmsc_core._spanning.points import PointSpace
from cmsc_core._spanning.space import Space

_EMBEDDINGS: dict[str, Callable[[], Embedding]] = {
    "euclidean": Euclidean,
    "manhattan": Manhattan,
    "cosine": Cosine,
    "haversine": Haversine,
    "hamming": Hamming,
}
METRICS = (*_EMBEDDINGS, "precomputed")
_ALIASES = {"l2": "euclidean", "l1": "manhattan", "cityblock": "manhattan"}  # scikit-learn's.


def make_space(data: Any, metric: str = "euclidean", approximate: bool = False) -> Space:
    """Check the data against the metric and merge its identical rows. The data is left as it is.

    Examples
    --------
    >>> space = make_space([[0.0], [0.1], [0.1], [0.4]])
    >>> space.counts
    array([1, 2, 1])
    >>> space.spanning_forest(space.neighbours(1)).lengths
    array([1., 3.])
    """
    if not isinstance(metric, str) or metric not in (*METRICS, *_ALIASES):
        raise InputError(f"metric is {metric!r}, but it must be one of {', '.join(METRICS)}.")
    metric = _ALIASES.get(metric, metric)
    if metric in _EMBEDDINGS:
        return PointSpace(data, _EMBEDDINGS[metric]())
    return SparseSpace(data) if is_sparse(data) else DenseSpace(data)
