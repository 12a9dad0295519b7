"""The drawing of a small tree, with its weights, clusters and cuts."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from statistics import mean
from typing import Any, TypeAlias

from cmsc_app.pages.learn.model.example import MUST_GO, MUST_STAY, Example
from cmsc_app.pages.learn.model.parts import Labels, cuts_between, parts_of
from cmsc_app.pages.learn.view.component import mount
from cmsc_core._drawing import PALETTE
from cmsc_core._textbook import rooted_forest
from cmsc_core._types import OUTLIER

_COLUMN, _ROW, _MARGIN = 108, 108, 76
_HEADROOM = 46
_MARKS = {MUST_GO: "out", MUST_STAY: "in", None: ""}

Places: TypeAlias = Sequence[tuple[float, float]]
OnPick: TypeAlias = Callable[[int], None]


@dataclass(frozen=True)
class Spotlight:
    """The part of the tree that the programme is working on."""

    lit: Collection[int]
    shaded: Collection[int] = ()
    vertex: int | None = None
    edge: int | None = None
    has_open_cluster: bool = False


def colour_of(label: int) -> str:
    return PALETTE[label % len(PALETTE)]


def places_of(example: Example) -> Places:
    """The column and row of each vertex: roots on top, and children in the solver's order.

    Forced outliers belong to no tree, and stand in a row of their own above the roots.
    """
    roots, subtrees = rooted_forest(example)
    row = {root.vertex: int(bool(example.force_outliers)) for root in roots}
    for subtree in reversed(subtrees):
        row |= {child.vertex: row[subtree.vertex] + 1 for child in subtree.children}
    column: dict[int, float] = {}
    n_leaves = 0
    for subtree in subtrees:
        below = [column[child.vertex] for child in subtree.children]
        column[subtree.vertex] = (below[0] + below[-1]) / 2 if below else n_leaves
        n_leaves += not below

    def wish(vertex: int) -> float:
        ends = [end for edge in example.edges if vertex in edge for end in edge if end in row]
        return mean([column[end] for end in ends] or [0])

    free = 0.0
    for vertex in sorted(example.force_outliers, key=wish):
        column[vertex] = max(free, wish(vertex))
        free = column[vertex] + 1
    return [(column[vertex], row.get(vertex, 0)) for vertex in example.vertices]


def picture(
    example: Example,
    key: str,
    labels: Labels | None = None,
    *,
    cuts: Collection[int] = (),
    spotlight: Spotlight | None = None,
    places: Places | None = None,
    on_vertex: OnPick | None = None,
    on_edge: OnPick | None = None,
    tallest: int = 52,
) -> None:
    """Draw the example. ``tallest`` is in hundredths of the window's height."""
    labels = labels or {}
    places = places or places_of(example)
    light = spotlight or Spotlight(example.vertices)
    vertices = _vertices(example, labels, light, places)
    edges = _edges(example, {*cuts, *cuts_between(example, labels)}, light)
    listeners = {"vertex": on_vertex, "edge": on_edge}
    items = {"vertex": vertices, "edge": edges}
    for kind in items:
        for index, item in enumerate(items[kind]):
            item["pick"] = [kind, index] if listeners[kind] else None

    def picked(value: list[Any]) -> None:
        kind, index = value
        # The tree may have changed since the click.
        if (listener := listeners[kind]) and index < len(items[kind]):
            listener(index)

    shades = [
        {"vertices": part.vertices, "colour": colour_of(part.label)}
        for part in parts_of(example, labels)
    ]
    if not labels:
        shades = [{"vertices": sorted(light.shaded), "colour": "var(--st-gray-color)"}]
    size = {
        "width": max(vertex["x"] for vertex in vertices) + _MARGIN,
        "height": max(vertex["y"] for vertex in vertices) + _HEADROOM,
        "tallest": tallest,
    }
    mount("picture", key, {"vertices": vertices, "edges": edges, "shades": shades, **size}, picked)


def _vertices(
    example: Example, labels: Labels, light: Spotlight, places: Places
) -> list[dict[str, Any]]:
    vertices = []
    for v, (column, row) in enumerate(places):
        label, name = labels.get(v), example.names[v]
        weight, potential = example.weight[v], example.potential[v]
        in_cluster = label is not None and label != OUTLIER
        is_open = light.has_open_cluster and label == 0
        above = [end for edge in example.edges if v in edge for end in edge if places[end][1] < row]
        is_top = in_cluster and all(labels.get(end) != label for end in above)
        fate = f"cluster {label}" if in_cluster else "outlier" if label == OUTLIER else None
        facts = [f"Vertex {name}", f"weight {weight}", potential and f"potential {potential}", fate]
        vertices.append(
            {
                "x": _MARGIN + _COLUMN * column,
                "y": _HEADROOM + _ROW * row,
                "name": name,
                "weight": f"ω {weight}",
                "potential": f"p {potential}" if potential else "",
                "mark": _MARKS[example.mark(v)],
                "tag": ("open" if is_open else f"#{label}") if is_top else "",
                "colour": colour_of(labels[v]) if in_cluster else "",
                "outlier": label == OUTLIER,
                "open": is_open,
                "faint": v not in light.lit,
                "current": v == light.vertex,
                "description": ", ".join(fact for fact in [*facts, example.mark(v)] if fact),
            }
        )
    return vertices


def _edges(example: Example, cuts: Collection[int], light: Spotlight) -> list[dict[str, Any]]:
    strongest = max(example.similarity, default=1)
    return [
        {
            "ends": ends,
            "text": str(c),
            "width": 2 + 3 * float(c / strongest),
            "cut": edge in cuts,
            "faint": any(end not in light.lit for end in ends),
            "current": edge == light.edge,
            "description": f"Edge {example.edge_name(edge)}, similarity {c}"
            + (", cut" if edge in cuts else ""),
        }
        for edge, (ends, c) in enumerate(zip(example.edges, example.similarity, strict=True))
    ]
