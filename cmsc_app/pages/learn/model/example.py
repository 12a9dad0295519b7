"""A small named graph with its question, and the rules for typing one in."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeAlias

import networkx as nx

from cmsc_core._errors import InputError
from cmsc_core._textbook import Instance

MOST_VERTICES = 16
LARGEST_TERM = 10_000  # Of a numerator or a denominator, so that sums stay fit for pen and paper.
MUST_GO, MUST_STAY = "must be an outlier", "must stay in"
VERTEX_COLUMNS = ("vertex", "weight", "potential", "mark")
EDGE_COLUMNS = ("from", "to", "similarity")

Row: TypeAlias = Mapping[str, Any]

_NAME = re.compile(r"[A-Za-z0-9]{1,3}")  # Fits in a circle, and is safe in markdown and TeX.
_NUMBER = re.compile(r"[-+]?(\d{1,9}/0*[1-9]\d{0,8}|\d{1,9}\.?\d{0,9}|\.\d{1,9})", re.ASCII)


@dataclass(frozen=True, kw_only=True)
class Example(Instance):
    """A problem whose vertices have names. It is hashable, so its results can be cached."""

    names: tuple[str, ...]

    @property
    def vertices(self) -> range:
        return range(len(self.names))

    def list_names(self, vertices: Iterable[int]) -> str:
        return ", ".join(self.names[vertex] for vertex in sorted(vertices))

    def edge_name(self, edge: int) -> str:
        return "–".join(self.names[end] for end in self.edges[edge])

    def mark(self, vertex: int) -> str | None:
        if vertex in self.force_outliers:
            return MUST_GO
        return MUST_STAY if vertex in self.force_inliers else None

    def vertex_rows(self) -> list[Row]:
        columns = (
            self.names,
            map(str, self.weight),
            map(str, self.potential),
            map(self.mark, self.vertices),
        )
        return [dict(zip(VERTEX_COLUMNS, row, strict=True)) for row in zip(*columns, strict=True)]

    def edge_rows(self) -> list[Row]:
        return [
            dict(zip(EDGE_COLUMNS, (self.names[u], self.names[v], str(c)), strict=True))
            for (u, v), c in zip(self.edges, self.similarity, strict=True)
        ]


def read_number(typed: object, what: str, allow_zero: bool = False) -> Fraction:
    """Read 2, 0.1 or 1/3 as the fraction that was meant, never through a float."""
    text = re.sub(r"\s*/\s*", "/", _text(typed))
    if not _NUMBER.fullmatch(text):
        raise InputError(f"{what} is “{text:.30}”, but it must be a number like 2, 0.5 or 1/3.")
    value = Fraction(text)
    if value < 0 or (value == 0 and not allow_zero):
        limit = "0 or more" if allow_zero else "above 0"
        raise InputError(f"{what} is {text}, but it must be {limit}.")
    if max(value.numerator, value.denominator) > LARGEST_TERM:
        raise InputError(
            f"{what} is {value}, but its numerator and denominator must be at most "
            f"{LARGEST_TERM:,} here. Round it, or use the Explore page."
        )
    return value


def example_from_rows(vertex_rows: Sequence[Row], edge_rows: Sequence[Row]) -> Example:
    """Check the two tables of the editor. Blank rows are skipped; ω and c default to 1, p to 0."""
    vertices = [row for row in vertex_rows if any(map(_text, row.values()))]
    links = [row for row in edge_rows if any(map(_text, row.values()))]
    names = _checked_names([_text(row["vertex"]) for row in vertices])
    edges = _checked_edges(links, names)

    def numbers(rows: list[Row], column: str, owners: Iterable[str], blank: int) -> Any:
        return tuple(
            read_number(_text(row.get(column)) or blank, f"The {column} of {owner}", blank == 0)
            for row, owner in zip(rows, owners, strict=True)
        )

    def marked(mark: str) -> frozenset[int]:
        return frozenset(v for v, row in enumerate(vertices) if row.get("mark") == mark)

    example = Example(
        edges,
        numbers(links, "similarity", (f"edge {names[u]}–{names[v]}" for u, v in edges), 1),
        numbers(vertices, "weight", (f"vertex {name}" for name in names), 1),
        numbers(vertices, "potential", (f"vertex {name}" for name in names), 0),
        n_clusters=1,
        max_outliers=0,
        max_expansion=Fraction(1),
        force_outliers=marked(MUST_GO),
        force_inliers=marked(MUST_STAY),
        names=names,
    )
    check_forest(example)
    return example


def check_forest(example: Example) -> None:
    """Name a cycle that the forced outliers leave, if there is one."""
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


def sketch(
    edges: Mapping[str, object],
    weight: Mapping[str, object] | None = None,
    potential: Mapping[str, object] | None = None,
    marks: Mapping[str, str] | None = None,
    **question: Any,
) -> Example:
    """An example from edges written like ``{"a-b": 2}``. The first vertex named is the root."""
    ends = [edge.split("-") for edge in edges]
    columns = (weight or {}, potential or {}, marks or {})
    vertex_rows = [
        dict(zip(VERTEX_COLUMNS, (name, *(column.get(name) for column in columns)), strict=True))
        for name in dict.fromkeys(name for pair in ends for name in pair)
    ]
    edge_rows = [
        dict(zip(EDGE_COLUMNS, (*pair, c), strict=True))
        for pair, c in zip(ends, edges.values(), strict=True)
    ]
    return replace(example_from_rows(vertex_rows, edge_rows), **question)


def _text(cell: object) -> str:
    is_blank = cell is None or cell != cell  # An empty cell of a data frame is NaN.
    return "" if is_blank else str(cell).strip()


def _checked_names(names: list[str]) -> tuple[str, ...]:
    if not 1 <= len(names) <= MOST_VERTICES:
        raise InputError(
            f"The table has {len(names)} vertices, but a tree on this page has 1 to "
            f"{MOST_VERTICES}. Load a larger one on the Data page."
        )
    for name in names:
        if not _NAME.fullmatch(name):
            named = f"is called “{name:.30}”" if name else "has no name"
            raise InputError(f"A vertex {named}. Name it with 1 to 3 letters (a to z) or digits.")
        if names.count(name) > 1:
            raise InputError(f"Two vertices are called {name}. Rename one of them.")
    return tuple(names)


def _checked_edges(rows: list[Row], names: tuple[str, ...]) -> tuple[tuple[int, int], ...]:
    edges: list[tuple[int, int]] = []
    for row in rows:
        ends = [_text(row["from"]), _text(row["to"])]
        if not all(ends):
            raise InputError("An edge lacks one of its ends. Fill in both “from” and “to”.")
        for end in ends:
            if end not in names:
                raise InputError(
                    f"An edge ends at “{end:.30}”, which is not a vertex. Add it to the table of "
                    "vertices, or change the edge."
                )
        u, v = map(names.index, ends)
        if u == v:
            raise InputError(f"An edge joins {ends[0]} to itself. Change one of its ends.")
        if (u, v) in edges or (v, u) in edges:
            raise InputError(f"The edge {'–'.join(ends)} is listed twice. Remove one of the rows.")
        edges.append((u, v))
    return tuple(edges)
