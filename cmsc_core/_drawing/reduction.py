"""What `tree_figure` draws of a tree that is too large to draw whole.

The app's view makes this choice in the browser instead, afresh at each zoom.
"""

import numpy as np

from cmsc_core._drawing.style import MOST_DRAWN
from cmsc_core._types import OUTLIER, Floats, Ints

_FINEST_GRID = {2: 500, 3: 140}  # Cells along an axis, by the number of axes.


def vertices_to_draw(box: Floats, labels: Ints) -> Ints:
    """Every cluster, and the outliers and other points, each thinned only if they are too many."""
    is_outlier = labels == OUTLIER
    outliers, others = np.flatnonzero(is_outlier), np.flatnonzero(~is_outlier)
    kept = [_thinned(box, outliers), _thinned(box, others), np.unique(labels, return_index=True)[1]]
    return np.unique(np.concatenate(kept))


def _thinned(box: Floats, vertices: Ints) -> Ints:
    """One vertex from each occupied cell of the finest grid that leaves few enough."""
    # By lot, not by row order: a sorted file would otherwise favour one colour.
    kept = shuffled = np.random.default_rng(0).permutation(vertices)
    n_axes = box.shape[1]
    side = _FINEST_GRID[n_axes]
    while len(kept) > MOST_DRAWN:
        cells = (box[shuffled] * side).astype(np.int64) @ (side + 1) ** np.arange(n_axes)
        kept = shuffled[np.unique(cells, return_index=True)[1]]
        side = int(side * min((MOST_DRAWN / len(kept)) ** (1 / n_axes), 0.9))
    return kept


def longest(box: Floats, edges: Ints) -> Ints:
    """The edges, without the shortest if they are too many. Those lie under their ends anyway."""
    if len(edges) <= MOST_DRAWN:
        return edges
    lengths = np.linalg.norm(box[edges[:, 0]] - box[edges[:, 1]], axis=1)
    return edges[np.argpartition(-lengths, MOST_DRAWN)[:MOST_DRAWN]]
