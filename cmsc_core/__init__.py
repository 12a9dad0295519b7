"""Exact connected multi-way sparsest cuts: clusters and outliers on a spanning tree.

The names in ``__all__`` are the whole public interface. They load on first use, so that a
program pays only for the libraries that it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cmsc_core._drawing.figure import tree_figure
    from cmsc_core._errors import InputError
    from cmsc_core._estimator import CMSC
    from cmsc_core._explaining.tuning import Suggestion, suggest_clusters
    from cmsc_core._graph import WeightedGraph
    from cmsc_core._reading.dataset import Dataset
    from cmsc_core._reading.reader import read_dataset
    from cmsc_core._solving.questions import (
        Solution,
        expansion_table,
        is_feasible,
        max_clusters,
        min_outliers,
        solve,
    )
    from cmsc_core._weighting.build import build_graph

_HOMES = {
    "CMSC": "_estimator",
    "Dataset": "_reading.dataset",
    "InputError": "_errors",
    "Solution": "_solving.questions",
    "Suggestion": "_explaining.tuning",
    "WeightedGraph": "_graph",
    "build_graph": "_weighting.build",
    "expansion_table": "_solving.questions",
    "is_feasible": "_solving.questions",
    "max_clusters": "_solving.questions",
    "min_outliers": "_solving.questions",
    "read_dataset": "_reading.reader",
    "solve": "_solving.questions",
    "suggest_clusters": "_explaining.tuning",
    "tree_figure": "_drawing.figure",
}

__all__ = [
    "CMSC",
    "Dataset",
    "InputError",
    "Solution",
    "Suggestion",
    "WeightedGraph",
    "build_graph",
    "expansion_table",
    "is_feasible",
    "max_clusters",
    "min_outliers",
    "read_dataset",
    "solve",
    "suggest_clusters",
    "tree_figure",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
