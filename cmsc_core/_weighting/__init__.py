"""Spanning forest to weighted tree."""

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
