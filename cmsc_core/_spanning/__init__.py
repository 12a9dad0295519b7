"""Data set to spanning forest. `metrics` chooses the `space` that measures the data.

For n points, d columns, k neighbours and m edges:

    Space                        Time                            Memory
    `points`, few dimensions     about n log n                   n (d + k)
    `points`, many dimensions    n² d for each Borůvka round     n (d + k)
    `approximate`                about n (k² + log n) d          the same, and n k for each core
    `sparse_points`, z a row     n², or 1,000 n z approximately  n (z + k)
    `matrices`, dense            n² for each round               two copies, of which one is kept
    `matrices`, sparse           m log n                         m

Ties are settled by the points' numbers, which come from their content and not from the row order.
"""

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
