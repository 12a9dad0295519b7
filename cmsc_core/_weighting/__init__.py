"""Spanning forest to weighted tree. `build` sends a data set to `points` or to `networks`.

- The tree by `density`: `cloud` measures each point's spacing, `terrain` finds valleys and regions,
  and `similarities` gives c. `shared_neighbours` helps it in many dimensions.
- The tree by `communities`, of a network or of the points' `neighbour_graph`. See also `rounding`.
- Outliers: `isolation` and `strays` find them, `potentials` loads them, and `scores` ranks all.
- `twins` holds identical rows together, and `shaping` splices rows out and cuts edges.
"""

from typing import TYPE_CHECKING

from cmsc_core._lazy import load_on_use

if TYPE_CHECKING:
    from cmsc_core._weighting.build import build_graph, weigh
    from cmsc_core._weighting.centres import representatives
    from cmsc_core._weighting.peeling import dangling
    from cmsc_core._weighting.points import weigh_points
    from cmsc_core._weighting.rounding import Coordinates
    from cmsc_core._weighting.scores import outlier_scores
    from cmsc_core._weighting.shaping import (
        Shaped,
        by_oddness,
        oddest_rows,
        shape,
        shaped_graph,
        twins_of,
    )
    from cmsc_core._weighting.similarities import inverse
    from cmsc_core._weighting.tree import (
        Contamination,
        Rule,
        Similarity,
        Spanning,
        WeightedTree,
        Weighting,
    )
    from cmsc_core._weighting.twins import first_rows
else:
    __getattr__ = load_on_use(__name__)
