"""From data and the name of a metric to a space."""

from collections.abc import Callable
from typing import Any

from cmsc_core._errors import InputError
from cmsc_core._spanning.approximate import approximated
from cmsc_core._spanning.checks import check_shape, is_sparse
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
from cmsc_core._spanning.sparse_points import SparsePointSpace

_EMBEDDINGS: dict[str, Callable[[], Embedding]] = {
    "euclidean": Euclidean,
    "manhattan": Manhattan,
    "cosine": Cosine,
    "haversine": Haversine,
    "hamming": Hamming,
}
METRICS = (*_EMBEDDINGS, "precomputed")
_SPARSE_METRICS = ("euclidean", "manhattan", "cosine")
_FEW_COLUMNS = 64
_FEW_CELLS = 250_000
_ALIASES = {"l2": "euclidean", "l1": "manhattan", "cityblock": "manhattan"}  # scikit-learn's.


def make_space(data: Any, metric: str = "euclidean", approximate: bool = False) -> Space:
    """Check the data against the metric and merge its identical rows. The data is left as it is.

    With ``approximate``, a search that would be slow is approximated, and the notes say so.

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
    if metric == "precomputed":
        return SparseSpace(data) if is_sparse(data) else DenseSpace(data)
    kind = SparsePointSpace if _stays_sparse(data, metric) else PointSpace
    space = kind(data, _EMBEDDINGS[metric]())
    return approximated(space) if approximate else space


def _stays_sparse(data: Any, metric: str) -> bool:
    """Sparse data that is small or narrow, or nearly full, is quicker as a dense table."""
    if not is_sparse(data):
        return False
    check_shape(data.shape)
    n_rows, n_columns = data.shape
    if n_columns <= _FEW_COLUMNS or n_rows * n_columns <= max(_FEW_CELLS, 4 * data.nnz):
        return False
    if metric not in _SPARSE_METRICS:
        raise InputError(
            f"The data is sparse, so its metric must be one of {', '.join(_SPARSE_METRICS)}. For "
            f"{metric}, convert it with .toarray()."
        )
    return True
