"""A small named graph with its question."""

from collections.abc import Iterable
from dataclasses import dataclass

import networkx as nx

from cmsc_core._errors import InputError
from cmsc_core._textbook import Instance

MOST_VERTICES, MOST_CLUSTERS, MOST_OUTLIERS = 16, 6, 4
MUST_GO, MUST_STAY = "must be an outlier", "must stay in"


@dataclass(frozen=True, kw_only=True)
class Example(Instance):
    """An instance whose vertices have names. It is hashable, so its results can be cached."""

    names: tuple[str, ...]

    @property
    def vertices(self) -> range:
        return range(len(self.names))

    @property
    def has_potentials(self) -> bool:
        """The edges to a forced outlier count, since they turn into potentials."""
        return any(self.potential) or bool(self.force_outliers)

    def list_names(self, vertices: Iterable[int]) -> str:
        return ", ".join(self.names[vertex] for vertex in sorted(vertices))

    def edge_name(self, edge: int, dash: str = "–") -> str:
        return dash.join(self.names[end] for end in self.edges[edge])

    def edge_between(self, u: int, v: int) -> int:
        return [set(ends) for ends in self.edges].index({u, v})

    def mark(self, vertex: int) -> str | None:
        if vertex in self.force_outliers:
            return MUST_GO
        return MUST_STAY if vertex in self.force_inliers else None


def check_marks(example: Example) -> None:
    """The marks must agree with each other, and the forced outliers must leave a forest."""
    if both := example.force_outliers & example.force_inliers:
        raise InputError(
            f"{example.names[min(both)]} is marked both “{MUST_GO}” and “{MUST_STAY}”. "
            "Remove one of its marks."
        )
    graph = nx.Graph(list(example.edges))
    graph.remove_nodes_from(example.force_outliers)
    if cycles := nx.cycle_basis(graph):
        path = "–".join(example.names[vertex] for vertex in [*cycles[0], cycles[0][0]])
        raise InputError(
            f"The edges {path} make a cycle, but the method needs a tree or a forest. Remove one "
            f"of those edges, or mark one of those vertices “{MUST_GO}”."
        )
    if len(example.force_outliers) == len(example.names):
        raise InputError(f"Every vertex is marked “{MUST_GO}”. Clear at least one mark.")
