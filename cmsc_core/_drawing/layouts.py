"""Where each vertex is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cmsc_core._drawing.fern import draw_forest
from cmsc_core._drawing.projections import network_positions, pivot_scaling, principal_components
from cmsc_core._errors import InputError
from cmsc_core._explaining import values_of
from cmsc_core._graph import WeightedGraph
from cmsc_core._reading import Dataset
from cmsc_core._types import Floats, Ints, Progress, no_progress

_MOST_LOPSIDED = 8.0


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
    if dataset.kind == "edges":
        network = {"network": "Network"}
        is_sparse = dataset.edges is None or len(dataset.edges) < dataset.n_vertices
        return (tree | network if is_sparse else network | tree) | solid | columns
    if dataset.kind != "points":
        return {"map": "Map"} | tree | solid | columns
    n_features = len(dataset.feature_names)
    if n_features > 2:
        return {"pca": "PCA"} | columns | solid | tree
    if n_features == 2:
        return columns | (solid if dataset.metric == "haversine" else {"pca": "PCA"}) | tree
    return {"columns": "Two columns"} | tree


def plottable_columns(dataset: Dataset) -> list[str]:
    """The columns that can be an axis. The first two are the default, across and up."""
    features = list(dataset.feature_names)
    if dataset.metric == "haversine":
        features.reverse()
    numeric = [str(name) for name in dataset.table.select_dtypes("number", exclude="timedelta")]
    return list(dict.fromkeys(features + numeric))


def opening_layout(dataset: Dataset, neighbours: Ints | None) -> str:
    """The choice to open on."""
    return next(iter(layout_choices(dataset)))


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
    then replace the projection.
    """
    choices = layout_choices(dataset)
    if choice not in choices:
        raise InputError(f"There is no layout {choice!r} here. Choose one of {list(choices)}.")
    n_axes = 3 if choice == "3d" else 2
    if choice == "tree":
        layout = tree_layout(graph)
    elif choice == "columns" or (choice == "3d" and len(columns) == 3):
        layout = _from_columns(dataset, list(columns)[:n_axes] or _default_columns(dataset))
    elif dataset.features is not None:
        layout = _from_features(dataset, dataset.features, n_axes)
    elif dataset.matrix is not None:
        layout = _from_matrix(dataset.matrix, dataset.kind == "similarities", n_axes)
    else:
        links = graph.edges if dataset.edges is None else dataset.edges
        note = "Placed by all the graph's links. Only the edges that are solved on are drawn."
        positions = network_positions(graph.n_vertices, links, n_axes)
        layout = Layout(positions, note=note if len(links) > len(graph.edges) else "")
    return replace(layout, names=dataset.ids.iloc[dataset.used_rows])


def tree_layout(graph: WeightedGraph, names: Sequence[str] | None = None) -> Layout:
    """The forest itself, without crossings."""
    note = "Only the connections matter in this drawing. Lengths and directions mean nothing."
    return Layout(draw_forest(graph.n_vertices, graph.edges), note=note, names=names)


def pca_layout(points: Floats, n_axes: int = 2) -> Layout:
    projected, shares = principal_components(points, n_axes)
    titles = tuple(f"PC {axis} ({share:.0%})" for axis, share in enumerate(shares, start=1))
    note = f"These axes show {shares.sum():.0%} of the variance of {points.shape[1]:,} features."
    return Layout(projected, titles, note=note if points.shape[1] > n_axes else "")


def fits_one_scale(points: Floats) -> bool:
    """Whether the axes can share a scale without one being squeezed into a sliver."""
    spans = np.ptp(points, axis=0)
    return bool(spans.max() <= _MOST_LOPSIDED * spans.min())


def _default_columns(dataset: Dataset) -> list[str]:
    return plottable_columns(dataset)[: 1 if len(dataset.feature_names) == 1 else 2]


def _from_columns(dataset: Dataset, names: list[str]) -> Layout:
    values = np.column_stack([_column(dataset, name) for name in names])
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


def _column(dataset: Dataset, name: str) -> Floats:
    if name not in plottable_columns(dataset):
        raise InputError(f"{name!r} is not a column of numbers. Choose another for this axis.")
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
    if features.shape[1] == n_axes == 3:
        return _from_columns(dataset, list(dataset.feature_names))
    if dataset.metric == "cosine":  # Only directions count.
        features = features / np.linalg.norm(features, axis=1, keepdims=True).clip(min=1e-300)
    return pca_layout(features, n_axes)


def _from_matrix(matrix: Floats, holds_similarities: bool, n_axes: int) -> Layout:
    most = np.nanmax(matrix) if holds_similarities else 0.0

    def distances_from(pivot: int) -> Floats:
        row = np.sqrt(most - matrix[pivot]) if holds_similarities else matrix[pivot].copy()
        row[pivot] = 0.0
        return row

    note = "Rows that are alike are placed close together, as far as the picture allows."
    return Layout(pivot_scaling(len(matrix), distances_from, n_axes), note=note)
