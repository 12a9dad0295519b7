"""Weighted tree to solution. It gives the answers of `_textbook`, and approximates nothing.

1. `tables` carries the open cluster's slack, since the paper's Γ subtracts large, nearly equal
   sums. For each k it keeps only the `fronts` of (outliers, slack) pairs that no other beats.
2. `shrink` contracts the edges that no cluster could pay for. It also finds the most clusters that
   each subtree could have if outliers were free. A subtree cannot fall further short of its most
   than κ does of the total, so near ξ* only a narrow band of k remains, however large κ is.
3. `relaxation` prunes the fronts where potentials outweigh cuts, as they can then be as long as λ.
4. `sweep` is one pass at one ξ, and `effort` refuses one that would be too large.
5. `threshold` searches for ξ*. Where λ is generous, a search in which points with a potential are
   free comes first. It bounds ξ* from below, and one full pass usually meets that bound.
6. `polish` chooses among the optimal partitions. Ties that remain follow the order of the edges,
   and never the numbers of the vertices.
"""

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
