"""The parts of a cut tree and their expansions, straight from the definition."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

import networkx as nx

from cmsc_app.pages.learn.model.example import Example
from cmsc_core._types import OUTLIER

# From vertex to cluster. A vertex that is missing has not been placed.
Labels: TypeAlias = Mapping[int, int]


@dataclass(frozen=True)
class Part:
    """A set of vertices, with every term of its expansion."""

    label: int
    vertices: tuple[int, ...]
    boundary: tuple[Fraction, ...]
    potentials: tuple[Fraction, ...]
    weights: tuple[Fraction, ...]

    @property
    def expansion(self) -> Fraction:
        return sum(self.boundary + self.potentials, Fraction(0)) / sum(self.weights)


def parts_of(example: Example, labels: Labels) -> list[Part]:
    parts = []
    for label in sorted(set(labels.values()) - {OUTLIER}):
        inside = tuple(v for v in example.vertices if labels.get(v) == label)
        boundary = tuple(
            c
            for (u, v), c in zip(example.edges, example.similarity, strict=True)
            if (u in inside) != (v in inside)
        )
        potentials = tuple(example.potential[v] for v in inside if example.potential[v])
        weights = tuple(example.weight[v] for v in inside)
        parts.append(Part(label, inside, boundary, potentials, weights))
    return parts


def worst_expansion(example: Example, labels: Labels) -> Fraction:
    return max(part.expansion for part in parts_of(example, labels))


def outliers_of(labels: Labels) -> list[int]:
    return sorted(vertex for vertex, label in labels.items() if label == OUTLIER)


def labels_after(example: Example, cuts: Collection[int], outliers: Collection[int] = ()) -> Labels:
    """The connected pieces that are left when these edges are cut and these vertices go."""
    graph = nx.empty_graph(example.vertices)
    graph.add_edges_from(edge for index, edge in enumerate(example.edges) if index not in cuts)
    graph.remove_nodes_from(outliers)
    pieces = nx.connected_components(graph)
    labels = {vertex: label for label, piece in enumerate(pieces) for vertex in piece}
    return labels | dict.fromkeys(outliers, OUTLIER)


def cuts_between(example: Example, labels: Labels) -> set[int]:
    """The edges whose ends are both placed, but not in one cluster."""
    return {
        edge
        for edge, (u, v) in enumerate(example.edges)
        if u in labels and v in labels and (labels[u] != labels[v] or labels[u] == OUTLIER)
    }
