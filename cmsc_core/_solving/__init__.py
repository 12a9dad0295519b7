"""Weighted tree to solution."""

from typing import TYPE_CHECKING

from cmsc_core._lazy import load_on_use

if TYPE_CHECKING:
    from cmsc_core._solving.problem import Groups, Problem, Vertices, pose
    from cmsc_core._solving.questions import (
        Solution,
        expansion_table,
        first_feasible,
        is_feasible,
        max_clusters,
        meets,
        min_outliers,
        solve,
    )
    from cmsc_core._solving.shrink import where_clusters_fit
    from cmsc_core._solving.tables import fill
else:
    __getattr__ = load_on_use(__name__)
