"""Data set to spanning forest."""

from typing import TYPE_CHECKING

from cmsc_core._lazy import load_on_use

if TYPE_CHECKING:
    from cmsc_core._spanning.crossings import neighbour_crossings, pair_crossings
    from cmsc_core._spanning.embedding import Cosine, Haversine
    from cmsc_core._spanning.graphs import components, find, spanning_edges
    from cmsc_core._spanning.keys import POINT_BITS, distances_of, levels_of
    from cmsc_core._spanning.metrics import make_space
    from cmsc_core._spanning.refinement import content_ranks
    from cmsc_core._spanning.space import NO_POINT, Neighbours, Space, SpanningForest
else:
    __getattr__ = load_on_use(__name__)
