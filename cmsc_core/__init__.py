"""Exact connected multi-way sparsest cuts: clusters and outliers on a spanning tree.

The names in ``__all__`` are the whole public interface. They load on first use, so that a
program pays only for the libraries that it needs.
"""

from typing import TYPE_CHECKING

from cmsc_core._lazy import load_on_use

if TYPE_CHECKING:
    from cmsc_core._describing import cluster_profiles
    from cmsc_core._drawing import tree_figure
    from cmsc_core._errors import InputError
    from cmsc_core._estimator import CMSC
    from cmsc_core._explaining import Suggestion, suggest_clusters
    from cmsc_core._graph import WeightedGraph
    from cmsc_core._reading import Dataset, read_dataset
    from cmsc_core._solving import (
        Solution,
        expansion_table,
        is_feasible,
        max_clusters,
        min_outliers,
        solve,
    )
    from cmsc_core._weighting import build_graph
else:
    __getattr__ = load_on_use(__name__)

__all__ = [
    "CMSC",
    "Dataset",
    "InputError",
    "Solution",
    "Suggestion",
    "WeightedGraph",
    "build_graph",
    "cluster_profiles",
    "expansion_table",
    "is_feasible",
    "max_clusters",
    "min_outliers",
    "read_dataset",
    "solve",
    "suggest_clusters",
    "tree_figure",
]


def __dir__() -> list[str]:
    return __all__
