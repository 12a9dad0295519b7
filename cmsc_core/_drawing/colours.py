"""Which colour each cluster gets."""

from dataclasses import dataclass

import numpy as np

from cmsc_core._drawing.projections import in_unit_box
from cmsc_core._drawing.regions import greedy_regions
from cmsc_core._graph import WeightedGraph
from cmsc_core._types import Floats, Ints

# One palette for light and dark pages. Every pair stays apart under simulated protanopia,
# deuteranopia and tritanopia, which the tests check.
PALETTE = (
    "#2b75f7",
    "#dd8800",
    "#02b686",
    "#d92815",
    "#863cb2",
    "#56cbff",
    "#f296c4",
    "#857a66",
    "#b6c84f",
    "#096977",
)

_NO_COLOUR = -1
_N_REGIONS = 48
_MOST_WISHING = 1_000  # Clusters, which come largest first.


def hex_colours(colours: Ints) -> list[str]:
    """The CSS colour of each palette index."""
    return [PALETTE[index % len(PALETTE)] for index in np.asarray(colours).tolist()]


@dataclass(frozen=True, eq=False)
class Colouring:
    """Colours for any partition of one forest. They depend on that partition and on no other.

    The forest has fixed regions, each with a colour. A cluster asks for the colour of the first
    region that lies mostly in it, so when it splits, one part keeps that colour.
    """

    edges: Ints
    coordinates: Floats | None
    regions: Ints
    region_colours: Ints

    @classmethod
    def of(cls, forest: WeightedGraph, coordinates: Floats | None = None) -> "Colouring":
        regions = greedy_regions(forest, _N_REGIONS)
        first = {region: region for region in range(min(regions.max() + 1, len(PALETTE)))}
        colours = assign_colours(regions, forest.edges, coordinates, first)
        return cls(forest.edges, coordinates, regions, colours)

    def colours(self, labels: Ints) -> Ints:
        """A palette index for each cluster."""
        n_regions = len(self.region_colours)
        rows = np.where(labels < _MOST_WISHING, labels + 1, 0).astype(np.int64)
        shared = np.bincount(
            rows * n_regions + self.regions, minlength=(rows.max() + 1) * n_regions
        )
        wishes: dict[int, int] = {}
        for region, members in enumerate(shared.reshape(-1, n_regions)[1:].T):
            if members.any():
                wishes.setdefault(int(members.argmax()), int(self.region_colours[region]))
        return assign_colours(labels, self.edges, self.coordinates, wishes)


def assign_colours(
    labels: Ints,
    edges: Ints,
    coordinates: Floats | None = None,
    wishes: dict[int, int] | None = None,
) -> Ints:
    """A palette index for each cluster. ``wishes`` gives some clusters' own, most pressing first.

    While the palette lasts no colour is used twice. After that, clusters that an edge joins still
    differ, and so if they can do those that are near in the tree or at the given ``coordinates``.
    """
    n_clusters, wishes = max(int(labels.max()) + 1, 0), wishes or {}
    if n_clusters > len(PALETTE):
        neighbours = _neighbours(labels, edges, n_clusters)
        return _shared_colours(wishes, neighbours, _nearest(labels, n_clusters, coordinates))
    colours = np.full(n_clusters, _NO_COLOUR)
    for cluster, colour in wishes.items():
        if colour not in colours:
            colours[cluster] = colour
    # From the far end, since the next cluster to appear will wish for the first spare colour.
    spare = np.setdiff1d(np.arange(len(PALETTE)), colours)[:: -1 if wishes else 1]
    colours[colours == _NO_COLOUR] = spare[: (colours == _NO_COLOUR).sum()]
    return colours


def _shared_colours(wishes: dict[int, int], neighbours: list[list[int]], nearest: Ints) -> Ints:
    """Colour more clusters than there are colours, starting from their wishes."""
    n_clusters = len(nearest)
    colours = np.full(n_clusters, _NO_COLOUR)
    # For each node, how many of its neighbours have each colour: wished or chosen, and for good.
    around = np.zeros((len(neighbours), len(PALETTE)))
    settled = np.zeros_like(around)
    uses = np.zeros(len(PALETTE))
    for cluster, colour in wishes.items():
        if not around[cluster, colour]:
            colours[cluster] = colour
            around[neighbours[cluster], colour] += 1
            uses[colour] += 1
    for cluster in _outwards(neighbours, n_clusters):
        own = neighbours[cluster]
        if colours[cluster] == _NO_COLOUR or settled[cluster, colours[cluster]]:
            beside = (colours[nearest[cluster], None] == np.arange(len(PALETTE))).sum(axis=0)
            objections = [settled[cluster], around[cluster], beside, around[own].sum(axis=0), uses]
            colours[cluster] = np.lexsort(objections[::-1])[0]
            around[own, colours[cluster]] += 1
            uses[colours[cluster]] += 1
        settled[own, colours[cluster]] += 1
    return colours


def _nearest(labels: Ints, n_clusters: int, coordinates: Floats | None) -> Ints:
    """For each cluster, those whose middles are closest to its own."""
    if coordinates is None:
        return np.empty((n_clusters, 0), np.int64)
    from scipy.spatial import KDTree

    members = labels >= 0
    sizes = np.bincount(labels[members]).clip(min=1)
    box = in_unit_box(coordinates)[members]
    middles = np.column_stack([np.bincount(labels[members], axis) / sizes for axis in box.T])
    return KDTree(middles).query(middles, len(PALETTE))[1][:, 1:]


def _neighbours(labels: Ints, edges: Ints, n_clusters: int) -> list[list[int]]:
    """Adjacency of the clusters, followed by one node for each connected group of outliers."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    is_out = labels < 0
    n_out = int(is_out.sum())
    node = labels.astype(np.int64)
    if n_out:
        node[is_out] = np.arange(n_out)
        among = node[edges[is_out[edges[:, 0]] & is_out[edges[:, 1]]]]
        links = coo_array((np.ones(len(among)), tuple(among.T)), shape=(n_out, n_out))
        node[is_out] = n_clusters + connected_components(links, directed=False)[1]
    ends = node[edges]
    neighbours: list[list[int]] = [[] for _ in range(int(node.max()) + 1)]
    for u, v in np.unique(np.sort(ends[ends[:, 0] != ends[:, 1]]), axis=0).tolist():
        neighbours[u].append(v)
        neighbours[v].append(u)
    return neighbours


def _outwards(neighbours: list[list[int]], n_clusters: int) -> list[int]:
    """The clusters breadth first, so that in a tree each meets one settled neighbour at most."""
    order: list[int] = []
    seen = [False] * len(neighbours)
    for start in range(n_clusters):
        queue = [] if seen[start] else [start]
        seen[start] = True
        for node in queue:
            for other in neighbours[node]:
                if not seen[other]:
                    seen[other] = True
                    queue.append(other)
        order += queue
    return [node for node in order if node < n_clusters]
