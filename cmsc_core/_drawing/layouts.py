"""Where each vertex is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from cmsc_core._drawing.fern import draw_forest
from cmsc_core._drawing.neighbour_map import MOST_PLACED, neighbour_links, neighbour_map
from cmsc_core._drawing.projections import network_positions, pivot_scaling, principal_components
from cmsc_core._errors import InputError
from cmsc_core._explaining import values_of
from cmsc_core._graph import WeightedGraph
from cmsc_core._reading import Dataset, shortened
from cmsc_core._types import Floats, Ints, Progress, no_progress

_MOST_LOPSIDED = 8.0
_FEWEST_MAPPED = 30
_ROWS_FOR_OPENING = 2_000
_LEAST_SHOWN = 0.5  # Of the variance.
_BULK, _LEAST_ROOM = (0.05, 0.95), 0.05  # Quantiles, and their share of the widest range.
_NARROWEST_SEAM = 30.0  # Degrees.


@dataclass(frozen=True, eq=False)
class Layout:
    """Positions and names for the vertices. Nothing in it may change once it has been drawn."""

    coordinates: Floats  # (n, 2) or (n, 3), finite.
    axis_titles: tuple[str, ...] = ()  # Without titles, the axes mean nothing and are hidden.
    equal_aspect: bool = True
    note: str = ""  # What a reader should know about the picture, as plain text.
    names: Sequence[str] | pd.Series | None = None  # By default, the vertex numbers.
    # Longitude and latitude in degrees. Longitudes run on past 180 where the data crosses the date
    # line, and an edge that spans more than 180 of them goes round the back of the globe.
    is_geographic: bool = False


def layout_choices(dataset: Dataset) -> dict[str, str]:
    """The ``choice`` values of `lay_out` that suit a data set, with their titles, best first."""
    columns = {"columns": "Two columns"} if len(plottable_columns(dataset)) >= 2 else {}
    tree, solid = {"tree": "Tree"}, {"3d": "3-D"}
    mapped = {"map": "Map"} if dataset.n_vertices >= _FEWEST_MAPPED else {}
    if dataset.edges is not None:
        network = {"network": "Network"}
        is_sparse = len(dataset.edges) < dataset.n_vertices
        return (tree | network if is_sparse else network | tree | mapped) | solid | columns
    if dataset.kind != "points":
        return {"distances": "Distances"} | tree | mapped | solid | columns
    n_features = len(dataset.feature_names)
    if n_features > 2:
        return {"pca": "PCA"} | tree | mapped | columns | solid
    if n_features == 2:
        return columns | (solid if dataset.metric == "haversine" else {"pca": "PCA"}) | tree
    return {"columns": "Two columns"} | tree


def opening_layout(dataset: Dataset) -> str:
    """The first of `layout_choices`, or the tree where PCA would show too little."""
    first = next(iter(layout_choices(dataset)))
    if first != "pca" or dataset.features is None:
        return first
    sample = dataset.features[:: 1 + dataset.n_vertices // _ROWS_FOR_OPENING]
    shown = principal_components(_as_measured(sample, dataset.metric), 2).shares.sum()
    return "tree" if 0 < shown < _LEAST_SHOWN or _is_dwarfed(dataset, sample) else first


def _is_dwarfed(dataset: Dataset, sample: Any) -> bool:
    """Whether a few far rows would leave only a speck of the picture for all the others."""
    if sparse.issparse(sample) or dataset.metric == "cosine":
        return False
    bulk = np.ptp(np.quantile(sample, _BULK, axis=0), axis=0)
    return bool(bulk.max() < _LEAST_ROOM * np.ptp(dataset.features, axis=0).max())


def plottable_columns(dataset: Dataset) -> list[str]:
    """The columns that can be an axis. The first two are the default, across and up."""
    features = [] if sparse.issparse(dataset.features) else list(dataset.feature_names)
    if dataset.metric == "haversine":
        features.reverse()
    numeric = [str(name) for name in dataset.table.select_dtypes("number", exclude="timedelta")]
    return list(dict.fromkeys(features + numeric))


def lay_out(
    dataset: Dataset,
    graph: WeightedGraph,
    choice: str,
    columns: Sequence[str] = (),
    neighbours: Ints | None = None,
    progress: Progress = no_progress,
) -> Layout:
    """The layout for one of `layout_choices`.

    ``columns`` names two of `plottable_columns` for "columns". For "3d" it may name three, which
    then replace the projection. "map" takes seconds, and follows the ``neighbours`` of each vertex
    or, without them, the graph's links.
    """
    choices = layout_choices(dataset)
    if choice not in choices:
        raise InputError(f"There is no layout {choice!r} here. Choose one of {list(choices)}.")
    if choice == "tree":
        layout = tree_layout(graph)
    elif choice == "columns" or (choice == "3d" and len(columns) == 3):
        names = list(columns)[: 3 if choice == "3d" else 2]
        layout = _from_columns(dataset, names or _default_columns(dataset))
    elif choice == "map":
        layout = _map(dataset, graph, neighbours, progress)
    else:
        layout = _projection(dataset, graph, 3 if choice == "3d" else 2)
    return replace(layout, names=dataset.display_names.iloc[dataset.used_rows])


def tree_layout(graph: WeightedGraph, names: Sequence[str] | None = None) -> Layout:
    """The forest itself, without crossings."""
    note = "Only the connections matter in this drawing. Lengths and directions mean nothing."
    return Layout(draw_forest(graph.n_vertices, graph.edges), note=note, names=names)


def pca_layout(points: Floats, n_axes: int = 2, feature_names: Sequence[str] = ()) -> Layout:
    projected, shares, loadings = principal_components(points, n_axes)
    titles = tuple(
        f"PC {axis + 1} ({share:.0%}){_main_columns(loadings[:, axis], feature_names, 4 - n_axes)}"
        for axis, share in enumerate(shares)
    )
    note = f"These axes show {shares.sum():.0%} of the variance of {points.shape[1]:,} features."
    return Layout(projected, titles, note=note if points.shape[1] > n_axes else "")


def fits_one_scale(points: Floats) -> bool:
    """Whether the axes can share a scale without one being squeezed into a sliver."""
    spans = np.ptp(points, axis=0)
    return bool(spans.max() <= _MOST_LOPSIDED * spans.min())


def _main_columns(loadings: Floats, names: Sequence[str], most: int) -> str:
    """Such as ": + income, − age"."""
    sizes = np.abs(loadings)
    main = [i for i in np.argsort(-sizes, kind="stable")[:most] if sizes[i] > sizes.max() / 2]
    if not (names and main):
        return ""
    terms = (f"{'+' if loadings[i] > 0 else '−'} {shortened(names[i], 24)}" for i in main)
    return f": {', '.join(terms)}"


def _projection(dataset: Dataset, graph: WeightedGraph, n_axes: int) -> Layout:
    if dataset.features is not None:
        return _from_features(dataset, dataset.features, n_axes)
    if dataset.matrix is not None:
        return _from_matrix(dataset.matrix, dataset.kind == "similarities", n_axes)
    links = graph.edges if dataset.edges is None else dataset.edges
    note = "Placed by all the graph's links." * (len(links) > len(graph.edges))
    return Layout(network_positions(graph.n_vertices, links, n_axes), note=note)


def _map(
    dataset: Dataset, graph: WeightedGraph, neighbours: Ints | None, progress: Progress
) -> Layout:
    n = graph.n_vertices
    if neighbours is not None and dataset.edges is None:
        links = neighbour_links(neighbours)
    else:
        edges = graph.edges if dataset.edges is None else dataset.edges
        values = dataset.edge_values if dataset.edge_meaning == "similarity" else None
        strengths = np.ones(len(edges)) if values is None else values
        links = sparse.csr_array((strengths, tuple(edges.T)), (n, n))
        links = links + links.T
    note = "A t-SNE map: neighbours stay close, but sizes and wide gaps mean little."
    if n > MOST_PLACED:
        note += f" A sample of {MOST_PLACED:,} was mapped, and the rest put among their neighbours."
    start = _projection(dataset, graph, 2).coordinates
    return Layout(neighbour_map(links, start, progress), note=note)


def _default_columns(dataset: Dataset) -> list[str]:
    return plottable_columns(dataset)[: 1 if len(dataset.feature_names) == 1 else 2]


def _from_columns(dataset: Dataset, names: list[str]) -> Layout:
    values = np.column_stack([_column(dataset, name) for name in names])
    if dataset.metric == "haversine" and names == _default_columns(dataset):
        return _places(dataset, names)
    gaps = ~np.isfinite(values)
    note = ""
    if gaps.any():
        middles = pd.DataFrame(np.where(gaps, np.nan, values)).median().fillna(0.0).to_numpy()
        values = np.where(gaps, middles, values)
        note = f"Missing values are drawn at their column's median ({gaps.sum():,} of them)."
    if len(names) == 1:
        return Layout(
            np.column_stack([values, dataset.used_rows + 1]), (names[0], "row"), False, note
        )
    return Layout(values, tuple(names), _share_a_scale(dataset, names, values), note)


def _places(dataset: Dataset, titles: list[str]) -> Layout:
    """The map is cut open at the date line, unless far more room is free at another longitude."""
    assert dataset.features is not None
    latitude, longitude = dataset.features.T
    longitude = np.where(np.abs(longitude) > 180, (longitude + 180) % 360 - 180, longitude)
    rising = np.unique(longitude)
    gaps = np.diff(rising, prepend=rising[-1] - 360)
    if gaps.max() > max(2 * gaps[0], _NARROWEST_SEAM):
        longitude = np.where(longitude < rising[gaps.argmax()], longitude + 360, longitude)
    return Layout(np.column_stack([longitude, latitude]), tuple(titles), is_geographic=True)


def _column(dataset: Dataset, name: str) -> Floats:
    if name not in plottable_columns(dataset):
        raise InputError(f"{name!r} is not a column of numbers. Choose another for this axis.")
    if dataset.measures is not None and name in dataset.measures.numbers:
        return dataset.measures.numbers[name]  # With gaps filled as they were for clustering.
    return values_of(dataset, name)


def _share_a_scale(dataset: Dataset, names: list[str], values: Floats) -> bool:
    """Whether a step along one axis counts as much in the distances as a step along another."""
    spans = np.ptp(values, axis=0)
    if dataset.features is None or not set(names) <= set(dataset.feature_names) or not spans.all():
        return False
    used = dataset.features[:, [dataset.feature_names.index(name) for name in names]]
    stretch = np.ptp(used, axis=0) / spans
    is_even = np.allclose(stretch, stretch[0], rtol=0.05, atol=0)
    return is_even and fits_one_scale(values)


def _from_features(dataset: Dataset, features: Floats, n_axes: int) -> Layout:
    if dataset.metric == "haversine":
        latitude, longitude = np.radians(features).T
        ring = np.cos(latitude)
        globe = [ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)]
        return Layout(np.column_stack(globe), note="The places are drawn on a globe.")
    if features.shape[1] == n_axes == 3 and not sparse.issparse(features):
        return _from_columns(dataset, list(dataset.feature_names))
    return pca_layout(_as_measured(features, dataset.metric), n_axes, dataset.feature_names)


def _as_measured(features: Any, metric: str) -> Any:
    """Under the cosine metric only directions count."""
    if metric != "cosine":
        return features
    lengths = np.sqrt((features * features).sum(axis=1), dtype=np.float64)
    return sparse.diags_array(1 / lengths.clip(min=1e-300)) @ features


def _from_matrix(matrix: Floats, holds_similarities: bool, n_axes: int) -> Layout:
    most = np.nanmax(matrix) if holds_similarities else 0.0

    def distances_from(pivot: int) -> Floats:
        row = np.sqrt(most - matrix[pivot]) if holds_similarities else matrix[pivot].copy()
        row[pivot] = 0.0
        return row

    note = "Rows that are alike are placed close together, as far as the picture allows."
    return Layout(pivot_scaling(len(matrix), distances_from, n_axes), note=note)
