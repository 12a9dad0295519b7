"""The weighted graph that the solver works on."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cmsc_core._arguments import whole_number
from cmsc_core._errors import InputError
from cmsc_core._types import Bools, Floats, Ints

if TYPE_CHECKING:
    import networkx as nx

# The weight of a junction, such as an inner node of a phylogeny. The solver takes it for none, so
# no cluster is made of junctions alone. Being above 0, it survives every export and conversion.
WEIGHTLESS = 2.0**-499


class Links(NamedTuple):
    """Pairs of vertices that are neighbours in the data, whether or not the tree joins them."""

    pairs: Ints
    weights: Floats
    of_communities: bool = True  # Whether the tree was built from their communities.


class WeightedGraph:
    """An undirected graph with edge similarities c, vertex weights ω and vertex potentials p.

    The expansion of a set A of vertices is φ(A) = (c(∂A) + p(A)) / ω(A), where ∂A holds the edges
    with one end in A. The graph keeps read-only copies of its arguments and never changes.

    Parameters
    ----------
    n_vertices : int
        Vertices are numbered from 0.
    edges : (m, 2) integers
        No loops and no repeats. Their order settles ties between equally good partitions.
    similarity : (m,) positive numbers
    weight : (n_vertices,) positive numbers, 1 by default
    potential : (n_vertices,) numbers from 0 up, 0 by default

    Examples
    --------
    >>> WeightedGraph(3, [(0, 1), (1, 2)], similarity=[1.0, 0.2])
    WeightedGraph(3 vertices, 2 edges)
    """

    _links: Links | None = None  # For a tree that we built: suggestions of κ are judged on them.

    def __init__(
        self,
        n_vertices: int,
        edges: ArrayLike,
        similarity: ArrayLike,
        weight: ArrayLike | None = None,
        potential: ArrayLike | None = None,
    ) -> None:
        n = whole_number("n_vertices", n_vertices, least=1)
        self._edges = _checked_edges(edges, n)
        self._similarity = _checked_values("similarity", similarity, len(self._edges), "edge")
        self._weight = _checked_values("weight", 1.0 if weight is None else weight, n, "vertex")
        self._potential = _checked_values(
            "potential", 0.0 if potential is None else potential, n, "vertex", allow_zero=True
        )
        self._nodes: list[Hashable] | None = None

    @property
    def n_vertices(self) -> int:
        return len(self._weight)

    @property
    def edges(self) -> Ints:
        return self._edges

    @property
    def similarity(self) -> Floats:
        return self._similarity

    @property
    def weight(self) -> Floats:
        return self._weight

    @property
    def potential(self) -> Floats:
        return self._potential

    @classmethod
    def from_networkx(cls, G: "nx.Graph") -> "WeightedGraph":
        """Convert a simple undirected graph. Vertex i is the i-th node of ``G``.

        An edge's c is its ``similarity`` attribute, or else its ``weight``, or else 1. A node's ω
        and p are its ``weight`` and ``potential`` attributes, or else 1 and 0.
        """
        if G.is_directed() or G.is_multigraph():
            raise InputError(
                f"G is a {type(G).__name__}, but only a simple undirected graph has expansions. "
                "Convert it with networkx.Graph(G), or load it with read_dataset, which merges "
                "directed and parallel edges."
            )
        number = {node: index for index, node in enumerate(G)}
        graph = cls(
            len(number),
            [(number[u], number[v]) for u, v in G.edges],
            [data.get("similarity", data.get("weight", 1.0)) for *_, data in G.edges(data=True)],
            [weight for _, weight in G.nodes(data="weight", default=1.0)],
            [potential for _, potential in G.nodes(data="potential", default=0.0)],
        )
        graph._nodes = list(number)
        return graph

    def to_networkx(self) -> "nx.Graph":
        """The inverse of `from_networkx`. Edges carry c as both ``similarity`` and ``weight``."""
        import networkx as nx

        nodes = self._nodes or range(self.n_vertices)
        G = nx.Graph()
        for node, weight, potential in zip(
            nodes, self.weight.tolist(), self.potential.tolist(), strict=True
        ):
            G.add_node(node, weight=weight, potential=potential)
        for (u, v), c in zip(self.edges.tolist(), self.similarity.tolist(), strict=True):
            G.add_edge(nodes[u], nodes[v], similarity=c, weight=c)
        return G

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        for array in (self._edges, self._similarity, self._weight, self._potential):
            array.flags.writeable = False

    def __repr__(self) -> str:
        return f"WeightedGraph({self.n_vertices:,} vertices, {len(self.edges):,} edges)"


def linked(graph: WeightedGraph, links: Links | None) -> WeightedGraph:
    """A graph that was just made, with its links."""
    graph._links = links
    return graph


def links_of(graph: WeightedGraph) -> Links | None:
    return graph._links


def junctions(graph: WeightedGraph) -> Bools:
    return graph.weight == WEIGHTLESS


def _checked_edges(edges: ArrayLike, n_vertices: int) -> Ints:
    wanted = "edges must be pairs of whole vertex numbers, of shape (m, 2)"
    try:
        given = np.asarray(edges)
    except ValueError as error:
        raise InputError(f"{wanted}, but its rows differ in length.") from error
    if given.size == 0:
        given = np.empty((0, 2), np.int64)
    is_whole = given.dtype.kind in "iu" or (
        given.dtype.kind == "f" and (given == given.round()).all()
    )
    if given.ndim != 2 or given.shape[1] != 2 or not is_whole:
        raise InputError(f"{wanted}, but it has shape {given.shape} and type {given.dtype}.")
    if given.size and (given.min() < 0 or given.max() >= n_vertices):
        stray = given[(given < 0) | (given >= n_vertices)][0]
        raise InputError(
            f"edges names vertex {stray}, but vertices run from 0 to {n_vertices - 1}. "
            "Renumber them or raise n_vertices."
        )
    pairs = np.array(given, dtype=np.int64, order="C")
    low, high = np.minimum(*pairs.T), np.maximum(*pairs.T)
    if (low == high).any():
        raise InputError(f"edges joins vertex {low[low == high][0]} to itself. Remove the loop.")
    keys = np.sort(low * n_vertices + high)
    repeats = keys[1:][keys[1:] == keys[:-1]]
    if len(repeats):
        u, v = divmod(int(repeats[0]), n_vertices)
        raise InputError(f"edges lists ({u}, {v}) twice. List it once, with the summed similarity.")
    pairs.flags.writeable = False
    return pairs


def _checked_values(
    name: str, values: ArrayLike, count: int, owner: str, allow_zero: bool = False
) -> Floats:
    try:
        if np.iscomplexobj(values):
            raise TypeError("some are complex")
        array = np.array(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold real numbers: {error}.") from error
    if array.ndim == 0:
        array = np.full(count, array)
    if array.shape != (count,):
        raise InputError(
            f"{name} has shape {array.shape}, but it needs {count} numbers, one for each {owner}."
        )
    valid = np.isfinite(array) & (array >= 0 if allow_zero else array > 0)
    if not valid.all():
        index = int(np.argmin(valid))
        limit = "0 or more" if allow_zero else "above 0"
        raise InputError(
            f"The {name} of {owner} {index} is {array[index]}, but it must be finite and {limit}."
        )
    array.flags.writeable = False
    return array
