"""Which colour each cluster gets."""

import numpy as np

from cmsc_core._types import Ints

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


def hex_colours(colours: Ints) -> list[str]:
    """The CSS colour of each palette index."""
    return [PALETTE[index % len(PALETTE)] for index in np.asarray(colours).tolist()]


def assign_colours(labels: Ints, edges: Ints, previous: tuple[Ints, Ints] | None = None) -> Ints:
    """A palette index for each cluster.

    ``previous`` holds earlier labels of the same vertices and their colours. A cluster keeps the
    colour of the earlier cluster that it overlaps most. While the palette lasts no colour is used
    twice; after that, clusters that an edge joins still differ, and those nearby do if they can.
    """
    n_clusters = max(int(labels.max()) + 1, 0)
    wishes = _inherited(labels, n_clusters, previous)
    neighbours = _neighbours(labels, edges, n_clusters)
    # How many coloured clusters of each colour touch a cluster or a group of outliers.
    around = np.zeros((len(neighbours), len(PALETTE)))
    uses = np.zeros(len(PALETTE))
    colours = np.full(n_clusters, _NO_COLOUR)

    def give(cluster: int, colour: int) -> None:
        colours[cluster] = colour
        around[neighbours[cluster], colour] += 1
        uses[colour] += 1

    for cluster, colour in wishes.items():
        clashes = uses[colour] if n_clusters <= len(PALETTE) else around[cluster, colour]
        if not clashes:
            give(cluster, colour)
    for cluster in _outwards(neighbours, n_clusters):
        if colours[cluster] == _NO_COLOUR:
            two_steps_away = around[neighbours[cluster]].sum(axis=0)
            give(cluster, int(np.lexsort((uses, two_steps_away, around[cluster]))[0]))
    return colours


def _inherited(labels: Ints, n_clusters: int, previous: tuple[Ints, Ints] | None) -> dict[int, int]:
    """The colours that clusters take over, largest overlap first. Each old cluster has one heir."""
    if previous is None or len(previous[0]) != len(labels):
        return {}
    old_labels, old_colours = previous
    shared = (labels >= 0) & (old_labels >= 0)
    pairs, overlaps = np.unique(
        old_labels[shared].astype(np.int64) * n_clusters + labels[shared], return_counts=True
    )
    wishes: dict[int, int] = {}
    inherited = set()
    for pair in pairs[np.argsort(-overlaps, kind="stable")].tolist():
        old, new = divmod(pair, n_clusters)
        if new not in wishes and old not in inherited:
            wishes[new] = int(old_colours[old])
            inherited.add(old)
    return wishes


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
    """The order in which clusters choose.

    Breadth first, a cluster of a tree has one coloured neighbour at its turn, so it always finds a
    free colour. When there is a colour for each, the largest cluster simply takes the first.
    """
    if n_clusters <= len(PALETTE):
        return list(range(n_clusters))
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
