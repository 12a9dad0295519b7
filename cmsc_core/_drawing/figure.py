"""The tree as a plotly figure, for notebooks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from cmsc_core._drawing import style
from cmsc_core._drawing.colours import PALETTE, assign_colours, hex_colours
from cmsc_core._drawing.layouts import Layout, fits_one_scale, pca_layout, tree_layout
from cmsc_core._drawing.projections import in_unit_box
from cmsc_core._drawing.reduction import longest, vertices_to_draw
from cmsc_core._errors import InputError
from cmsc_core._graph import WeightedGraph
from cmsc_core._solving import Solution
from cmsc_core._types import OUTLIER, Floats, Ints

Properties = dict[str, Any]

_FRAME = style.frame(style.LIGHT)


def tree_figure(
    graph: WeightedGraph,
    labels: Solution | ArrayLike | None = None,
    coordinates: ArrayLike | None = None,
    *,
    names: Sequence[object] | None = None,
) -> go.Figure:
    """Draw a tree or forest, coloured by cluster, with its outliers and cut edges marked.

    A tree of up to 40 vertices shows their names and each edge's similarity. Past 20,000, points
    that lie on or beside others are left out, and the figure says so.

    Parameters
    ----------
    graph : WeightedGraph
    labels : Solution or (n_vertices,) integers, optional
        Clusters from 0, and -1 for an outlier. Without them the tree has one colour.
    coordinates : (n_vertices, d) array or data frame, optional
        Two columns give a flat picture and three a 3-D one. More are flattened by PCA. Without
        them, the tree itself is drawn without crossings.
    names : one for each vertex, optional
        Shown on hovering. By default, the vertex numbers.

    Examples
    --------
    >>> path = WeightedGraph(4, [(0, 1), (1, 2), (2, 3)], similarity=[4, 1, 4])
    >>> figure = tree_figure(path, [0, 0, 1, 1], names="abcd")
    >>> [trace.name for trace in figure.data if trace.showlegend]
    ['cut edge', 'cluster 0', 'cluster 1']
    """
    if not isinstance(graph, WeightedGraph):
        raise InputError(
            f"graph is a {type(graph).__name__}, but it must be a WeightedGraph, such as a fitted "
            "model's graph_ or WeightedGraph.from_networkx(G)."
        )
    n = graph.n_vertices
    if names is not None and len(names) != n:
        raise InputError(f"names has {len(names)} entries, but it needs {n}, one for each vertex.")
    checked = _checked_labels(labels, n)
    layout = tree_layout(graph) if coordinates is None else _checked_layout(coordinates, n)
    texts = None if names is None else [str(name) for name in names]
    return _draw(graph, replace(layout, names=texts), checked)


def _checked_labels(labels: Solution | ArrayLike | None, n_vertices: int) -> Ints:
    if labels is None:
        return np.zeros(n_vertices, np.int64)
    if isinstance(labels, Solution):
        if labels.labels is None:
            raise InputError(
                "The solution is infeasible, so it has no labels to draw. Solve again with a "
                "larger max_expansion or max_outliers, or with fewer clusters."
            )
        labels = labels.labels
    given = np.asarray(labels)
    if given.shape != (n_vertices,) or given.dtype.kind not in "iu":
        raise InputError(
            f"labels has shape {given.shape} and type {given.dtype}, but it needs {n_vertices} "
            "whole numbers, one for each vertex."
        )
    if given.min() < OUTLIER or given.max() >= n_vertices:
        raise InputError(
            f"labels runs from {given.min()} to {given.max()}, but it must stay between -1 and "
            f"{n_vertices - 1}. Number the clusters from 0."
        )
    return given.astype(np.int64)


def _checked_layout(coordinates: ArrayLike, n_vertices: int) -> Layout:
    try:
        points = np.asarray(coordinates, np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"coordinates must be a table of numbers: {error}.") from error
    if points.ndim != 2 or len(points) != n_vertices or points.shape[1] < 2:
        raise InputError(
            f"coordinates has shape {points.shape}, but it needs {n_vertices} rows, one for each "
            "vertex, and at least two columns."
        )
    if not np.isfinite(points).all():
        row = int(np.argmin(np.isfinite(points).all(axis=1)))
        raise InputError(f"Row {row} of coordinates is missing or infinite. Fill it in.")
    if points.shape[1] > 3:
        return pca_layout(points)
    titles = getattr(coordinates, "columns", "xyz"[: points.shape[1]])
    return Layout(points, tuple(map(str, titles)), fits_one_scale(points))


def _draw(graph: WeightedGraph, layout: Layout, labels: Ints) -> go.Figure:
    colours = assign_colours(labels, graph.edges, layout.coordinates)
    box = in_unit_box(layout.coordinates)
    drawn = vertices_to_draw(box, labels)
    pen = _Pen(layout, len(labels))
    traces = [
        *_edge_traces(pen, box, graph.edges, labels, colours),
        *_vertex_traces(pen, drawn, labels, colours),
    ]
    if len(labels) > style.MOST_NAMED or pen.is_3d:
        cuts = graph.edges[_is_cut(labels[graph.edges])]
        traces.append(pen.markers("snip", layout.coordinates[cuts].mean(axis=1), showlegend=False))

    annotations: list[Properties] = []
    if len(labels) <= style.MOST_NAMED:
        annotations += _small_print(pen, graph, labels)
    if len(labels) > style.MOST_NAMED or len(colours) > len(PALETTE):
        annotations += _cluster_numbers(pen, box, labels, colours)
    note = f"{_reduction_note(drawn, labels)} {layout.note}".strip()
    return go.Figure(
        [trace for trace in traces if len(trace["x"])], _page(layout, annotations, note)
    )


class _Pen:
    """Makes traces in the shared style, at the size that suits the number of vertices."""

    def __init__(self, layout: Layout, n_vertices: int) -> None:
        self.points = layout.coordinates
        self.names = pd.Series(range(n_vertices) if layout.names is None else layout.names)
        self.is_3d = self.points.shape[1] == 3
        flat_type = "scattergl" if n_vertices > style.MOST_VECTOR else "scatter"
        self.type = "scatter3d" if self.is_3d else flat_type
        self.looks = (style.looks_3d if self.is_3d else style.looks)(style.LIGHT)
        self.point_size = style.for_count(style.POINT_SIZES, n_vertices)

    def markers(self, look: str, points: Floats, colour: str = "", **extra: Any) -> Properties:
        return self._trace(look, "marker", {"size": self.point_size}, points, colour) | extra

    def lines(self, look: str, edges: Ints, colour: str = "") -> Properties:
        path = np.full((len(edges), 3, self.points.shape[1]), np.nan)  # NaN lifts the pen.
        path[:, :2] = self.points[edges]
        width = float(np.clip(style.EDGE_WIDTH * self.point_size, *style.EDGE_WIDTH_RANGE))
        trace = self._trace(look, "line", {"width": width}, path.reshape(-1, path.shape[2]), colour)
        return trace | {"showlegend": look == "cut"}

    def _trace(
        self, look: str, part: str, measure: dict[str, float], points: Floats, colour: str
    ) -> Properties:
        own = self.looks[look]
        scaled = {name: own["scale"] * value + own["extra"] for name, value in measure.items()}
        return {
            "type": self.type,
            "mode": f"{part}s",
            "name": own["name"],
            "legendgroup": own["name"] if look in ("cut", "snip") else None,
            "showlegend": True,
            "hoverinfo": "skip",
            "opacity": own.get("opacity", 1),
            part: own[part] | scaled | ({"color": colour} if colour else {}),
            **dict(zip("xyz", points.T, strict=False)),
        }

    def text_at(self, point: Floats, text: str, look: Properties) -> Properties:
        return {**dict(zip("xyz", point.tolist(), strict=False)), "text": text, **look}


def _is_cut(end_labels: Ints) -> Any:
    return (end_labels[:, 0] != end_labels[:, 1]) & (end_labels >= 0).all(axis=1)


def _edge_traces(
    pen: _Pen, box: Floats, edges: Ints, labels: Ints, colours: Ints
) -> Iterator[Properties]:
    shown = longest(box, edges)
    ends = labels[shown]
    is_loose = (ends == OUTLIER).any(axis=1)
    yield pen.lines("loose", shown[is_loose])
    inner = shown[~is_loose & ~_is_cut(ends)]
    for index, colour in enumerate(PALETTE):
        yield pen.lines("edge", inner[colours[labels[inner[:, 0]]] == index], colour)
    yield pen.lines("cut", edges[_is_cut(labels[edges])])


def _vertex_traces(pen: _Pen, drawn: Ints, labels: Ints, colours: Ints) -> Iterator[Properties]:
    def hoverable(look: str, vertices: Ints, colour: str, says: str, **extra: Any) -> Properties:
        return pen.markers(
            look,
            pen.points[vertices],
            colour,
            text=np.array([style.plain(name) for name in pen.names.iloc[vertices]], dtype=object),
            customdata=labels[vertices],
            hoverinfo=None,
            hovertemplate=f"<b>%{{text}}</b><br>{says}<extra></extra>",
            **extra,
        )

    inliers = drawn[labels[drawn] != OUTLIER]
    for index in dict.fromkeys(colours.tolist()):
        wearers = np.flatnonzero(colours == index)
        yield hoverable(
            "point",
            inliers[colours[labels[inliers]] == index],
            PALETTE[index],
            "cluster %{customdata}",
            name=f"cluster {wearers[0]}",
            showlegend=len(colours) <= len(PALETTE),
        )
    outliers = drawn[labels[drawn] == OUTLIER]
    opacity = style.for_count(style.OUTLIER_OPACITIES, len(outliers))
    yield hoverable("outlier", outliers, "", "outlier", opacity=opacity)


def _small_print(pen: _Pen, graph: WeightedGraph, labels: Ints) -> Iterator[Properties]:
    above = {"showarrow": False, "yshift": pen.point_size + 3}
    for point, name in zip(pen.points, pen.names, strict=True):
        yield pen.text_at(point, style.plain(name), above)
    cut = {"bordercolor": style.LIGHT.text, "font": _FRAME["number"]["font"]}
    for edge, c, is_cut in zip(
        graph.edges, graph.similarity, _is_cut(labels[graph.edges]), strict=True
    ):
        look = _FRAME["similarity"] | (cut if is_cut else {})
        yield pen.text_at(pen.points[edge].mean(axis=0), f"{c:.3g}", look)


def _cluster_numbers(pen: _Pen, box: Floats, labels: Ints, colours: Ints) -> Iterator[Properties]:
    sizes = np.bincount(labels[labels >= 0])
    css = hex_colours(colours)
    largest = np.argsort(-sizes, kind="stable")[: style.MOST_NUMBERED]
    for cluster in largest[sizes[largest] > 0]:
        look = _FRAME["number"] | {"bordercolor": css[cluster]}
        if sizes[cluster] * pen.point_size**2 < style.LEAST_UNDER_NUMBER:
            look["yshift"] = pen.point_size / 2 + 12
        heart = _heart(box, np.flatnonzero(labels == cluster))
        yield pen.text_at(pen.points[heart], str(cluster), look)


def _heart(box: Floats, members: Ints) -> int:
    """A member in a crowded spot. The one nearest to the middle of a ring would be a straggler."""
    sample = members[:: -(-len(members) // style.HEART_SAMPLE)]
    squares = ((box[sample, None] - box[sample]) ** 2).sum(axis=2)
    return int(sample[(1 / (squares + (squares.mean() / 10 or 1.0))).sum(axis=1).argmax()])


def _reduction_note(drawn: Ints, labels: Ints) -> str:
    if len(drawn) == len(labels):
        return ""
    has_all = (labels[drawn] == OUTLIER).sum() == (labels == OUTLIER).sum()
    kept = "every cluster, cut and outlier" if has_all else "every cluster and cut"
    return f"A reduced picture: {len(drawn):,} of {len(labels):,} points, with {kept}."


def _page(layout: Layout, annotations: list[Properties], note: str) -> Properties:
    n_axes = layout.coordinates.shape[1]
    as_text = style.plain if n_axes == 2 else style.plain_in_webgl
    axes = {
        f"{letter}axis": _FRAME["axis"]
        | {
            "visible": bool(title),
            "title": _FRAME["axis"]["title"] | {"text": as_text(title)},
        }
        for letter, title in zip("xyz", layout.axis_titles or [""] * n_axes, strict=False)
    }
    page = _FRAME["page"] | {
        "template": "none",
        "height": 600,
        "margin": {"l": 60, "r": 20, "t": 50, "b": 80 if note else 50},
        "title": {
            "text": style.plain(note),
            "x": 0.01,
            "y": 0.02,
            "font": _FRAME["axis"]["tickfont"],
        },
    }
    if n_axes == 3:
        shape = "data" if layout.equal_aspect else "cube"
        return page | {"scene": {**axes, "annotations": annotations, "aspectmode": shape}}
    if layout.equal_aspect:
        axes["yaxis"]["scaleanchor"] = "x"
    return page | axes | {"annotations": annotations}
