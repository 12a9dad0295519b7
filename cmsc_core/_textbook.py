"""The method, stated plainly: the tables of Javadi and Ashkboos, filled in exact fractions.

Root each tree and visit children before parents. A table has a cell (k, l) for k clusters and at
most l outliers. The cluster of the vertex u in hand is *open*: it may still grow upwards, so its
expansion is not judged yet. Every other cluster below u is *closed*, and has φ ≤ ξ.

======  =============  ==========================================================================
Paper   Here           Meaning
======  =============  ==========================================================================
T_u                    u and all below it. u_1 … u_d are the children of u, e_u its parent edge.
ε(e_u)  ``cut_cost``   What the cluster above loses if e_u is cut: ξ·ω(T_u) − p(T_u) + c(e_u).
        ``allowance``  What u's cluster can lose and still close: ξ·ω(T_u) − p(T_u) − c(e_u).
X(i)    ``offers``     The cheaper of keeping and cutting the edge to u_i.
Y(i)    ``inside``     The least loss of u's open cluster, over the first i children.
Γ(u)    ``gamma``      Y(d).
U(i)    ``outside``    Whether the first i children can be closed with u as an outlier.
μ(u)    ``mu``         Whether all of T_u can be closed: Γ is within the allowance, or U(d) holds.
Z(i)    ``forest``     Whether the first i trees can be closed together.
======  =============  ==========================================================================

Y, U and Z start here from stage 0, which covers leaves too. U(0) charges one outlier for u, once.
The paper's U charges one for each child but the first, which is right only for two children.

The cost is O(n·κ²·(λ + 1)²) operations on fractions.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import Literal, TypeAlias

from cmsc_core._errors import InputError
from cmsc_core._graph import WeightedGraph
from cmsc_core._types import OUTLIER

Symbol: TypeAlias = Literal["X", "Y", "U", "μ", "Z"]
Cell: TypeAlias = tuple[int, int]
NO_VERTEX = -1


@dataclass(frozen=True)
class Instance:
    """A graph in exact fractions, and the yes-or-no question that is asked of it."""

    edges: Sequence[tuple[int, int]]
    similarity: Sequence[Fraction]
    weight: Sequence[Fraction]
    potential: Sequence[Fraction]
    n_clusters: int
    max_outliers: int
    max_expansion: Fraction
    force_outliers: frozenset[int] = frozenset()
    force_inliers: frozenset[int] = frozenset()
    root: int = 0  # Other trees are rooted at their lowest vertex. No answer depends on it.


@dataclass(frozen=True, eq=False)
class Entry:
    """A cell that can be achieved, with the entries that it was made from."""

    symbol: Symbol
    vertex: int
    cell: Cell
    loss: Fraction = Fraction(0)  # In X and Y. The other tables only say yes.
    sources: tuple["Entry", ...] = field(default=(), repr=False)


# A cell that is missing is ∞ in X, Y and Γ, and 0 in U, μ and Z.
Table: TypeAlias = dict[Cell, Entry]


@dataclass
class Subtree:
    """A vertex u, the sums over T_u, and every table that is filled at u."""

    vertex: int
    potential: Fraction  # p(T_u), with the edges to forced outliers.
    weight: Fraction  # ω(T_u)
    parent_similarity: Fraction = Fraction(0)  # c(e_u), which is 0 at a root.
    cut_cost: Fraction = Fraction(0)
    allowance: Fraction = Fraction(0)
    children: list["Subtree"] = field(default_factory=list, repr=False)
    offers: list[Table] = field(default_factory=list)  # X(1) … X(d)
    inside: list[Table] = field(default_factory=list)  # Y(0) … Y(d)
    outside: list[Table] = field(default_factory=list)  # U(0) … U(d)
    mu: Table = field(default_factory=dict)

    @property
    def gamma(self) -> Table:
        return self.inside[-1]


class Programme:
    """One run of the dynamic programme. ``witness`` is None when the answer is no."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.roots, self.subtrees = rooted_forest(instance)
        for subtree in self.subtrees:
            self._visit(subtree)
        self.forest = [self._start("Z", NO_VERTEX, 0, len(instance.force_outliers))]
        for root in self.roots:
            self.forest.append(self._combine(self.forest[-1], root.mu))
        self.witness = self.forest[-1].get((instance.n_clusters, instance.max_outliers))

    def _visit(self, u: Subtree) -> None:
        u.weight += sum(child.weight for child in u.children)
        u.potential += sum(child.potential for child in u.children)
        worth = self.instance.max_expansion * u.weight - u.potential
        u.cut_cost = worth + u.parent_similarity
        u.allowance = worth - u.parent_similarity

        u.offers = [self._offer(u, child) for child in u.children]
        u.inside = [self._start("Y", u.vertex, clusters=1, outliers=0)]
        for offer in u.offers:
            u.inside.append(self._combine(u.inside[-1], offer, shared_clusters=1))
        u.outside = self._set_aside(u)

        closed = {cell: entry for cell, entry in u.gamma.items() if entry.loss <= u.allowance}
        for cell, entry in (u.outside[-1] | closed).items():
            u.mu[cell] = Entry("μ", u.vertex, cell, sources=(entry,))

    def _offer(self, u: Subtree, child: Subtree) -> Table:
        """X: the child joins u's open cluster, or its subtree is closed and the edge is cut."""
        offer = {
            cell: Entry("X", u.vertex, cell, kept.loss, (kept,))
            for cell, kept in child.gamma.items()
        }
        for (clusters, outliers), closed in child.mu.items():
            cell = (clusters + 1, outliers)
            self._keep_cheaper(offer, Entry("X", u.vertex, cell, child.cut_cost, (closed,)))
        return offer

    def _set_aside(self, u: Subtree) -> list[Table]:
        """U: u is an outlier, so each child's subtree must be closed."""
        may_go = u.vertex not in self.instance.force_inliers
        tables = [self._start("U", u.vertex, clusters=0, outliers=1) if may_go else {}]
        for child in u.children:
            tables.append(self._combine(tables[-1], child.mu))
        return tables

    def _start(self, symbol: Symbol, vertex: int, clusters: int, outliers: int) -> Table:
        cells = [(clusters, budget) for budget in range(outliers, self.instance.max_outliers + 1)]
        return {cell: Entry(symbol, vertex, cell) for cell in cells}

    def _combine(self, so_far: Table, branch: Table, shared_clusters: int = 0) -> Table:
        """Try every way to share k and l between what is done so far and one more branch."""
        table: Table = {}
        for a, b in product(so_far.values(), branch.values()):
            cell = (a.cell[0] + b.cell[0] - shared_clusters, a.cell[1] + b.cell[1])
            self._keep_cheaper(table, Entry(a.symbol, a.vertex, cell, a.loss + b.loss, (a, b)))
        return table

    def _keep_cheaper(self, table: Table, entry: Entry) -> None:
        clusters, outliers = entry.cell
        fits = clusters <= self.instance.n_clusters and outliers <= self.instance.max_outliers
        if fits and (entry.cell not in table or entry.loss < table[entry.cell].loss):
            table[entry.cell] = entry


def trace_back(entry: Entry) -> Iterator[tuple[Entry, int]]:
    """The entries behind an entry, parents first, each with the top vertex of its cluster."""
    stack = [(entry, entry.vertex)]
    while stack:
        entry, top = stack.pop()
        top = entry.vertex if entry.symbol == "μ" else top
        yield entry, top
        stack.extend((source, top) for source in reversed(entry.sources))


def partition_behind(entry: Entry) -> dict[int, int]:
    """The label of each vertex that an entry covers. An open cluster gets the label 0."""
    labels: dict[int, int] = {}
    label_of_top: dict[int, int] = {}
    for step, top in trace_back(entry):
        if step.symbol in ("X", "Y"):
            labels[step.vertex] = label_of_top.setdefault(top, len(label_of_top))
        elif step.symbol == "U":
            labels[step.vertex] = OUTLIER
    return labels


def plain_partition(
    graph: WeightedGraph,
    n_clusters: int,
    max_outliers: int,
    max_expansion: Fraction | float,
    *,
    force_outliers: Collection[int] = (),
    force_inliers: Collection[int] = (),
) -> list[int] | None:
    """The labels of a partition that answers yes, or None. Floats count at their exact value."""
    similarity, weight, potential = (
        [Fraction(value) for value in values.tolist()]
        for values in (graph.similarity, graph.weight, graph.potential)
    )
    if max_expansion == math.inf:
        max_expansion = sum(similarity + potential) / min(weight)  # No φ is above this.
    instance = Instance(
        [(u, v) for u, v in graph.edges.tolist()],
        similarity,
        weight,
        potential,
        n_clusters,
        max_outliers,
        Fraction(max_expansion),
        frozenset(force_outliers),
        frozenset(force_inliers),
    )
    witness = Programme(instance).witness
    if witness is None:
        return None
    labels = partition_behind(witness)
    return [labels.get(vertex, OUTLIER) for vertex in range(graph.n_vertices)]


def rooted_forest(instance: Instance) -> tuple[list[Subtree], list[Subtree]]:
    """The roots, and all subtrees with children first, once the forced outliers are gone."""
    gone = instance.force_outliers
    if both := gone & instance.force_inliers:
        raise InputError(f"Vertex {min(both)} is forced both out and in. Remove one of its marks.")
    subtrees = {
        v: Subtree(v, instance.potential[v], weight)
        for v, weight in enumerate(instance.weight)
        if v not in gone
    }
    neighbours: dict[int, dict[int, Fraction]] = {v: {} for v in subtrees}
    for (a, b), similarity in zip(instance.edges, instance.similarity, strict=True):
        for u, v in ((a, b), (b, a)):
            if u not in gone and v not in gone:
                neighbours[u][v] = similarity
            elif u not in gone:  # This edge is sure to be cut, so it acts as a potential.
                subtrees[u].potential += similarity

    roots: list[Subtree] = []
    order: list[Subtree] = []
    seen = set()
    for root in sorted(subtrees, key=lambda v: v != instance.root):
        if root in seen:
            continue
        seen.add(root)
        roots.append(subtrees[root])
        stack, parents_first = [subtrees[root]], []
        while stack:
            parent = stack.pop()
            parents_first.append(parent)
            for v, similarity in neighbours[parent.vertex].items():
                if v in seen:
                    raise InputError(
                        f"Vertex {v} lies on a cycle. Remove an edge of the cycle, or force one "
                        "of its vertices to be an outlier."
                    )
                seen.add(v)
                del neighbours[v][parent.vertex]
                subtrees[v].parent_similarity = similarity
                parent.children.append(subtrees[v])
            stack.extend(parent.children)
        order += parents_first[::-1]
    return roots, order
