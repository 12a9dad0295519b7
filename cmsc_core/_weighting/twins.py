"""From a tree of distinct points to a tree with one vertex for each row."""

import numpy as np

from cmsc_core._graph import WeightedGraph
from cmsc_core._types import Floats, Ints
from cmsc_core._weighting.groups import sums_at_ends, sums_by


def first_rows(point_of_row: Ints) -> Ints:
    """For each point, the first row that is this point."""
    first = np.empty(point_of_row.max() + 1, np.int64)
    first[point_of_row[::-1]] = np.arange(len(point_of_row))[::-1]
    return first


def graph_of_rows(
    point_of_row: Ints, edges: Ints, similarity: Floats, weight: Floats, potential: Floats
) -> WeightedGraph:
    """Hang each repeated row from the first of its kind, by an edge that no optimum cuts.

    ``edges`` join points, while ``weight`` and ``potential`` are those of the rows. No cluster of
    whole points has a φ above the largest φ of a single point. An edge stronger than that φ times
    the total weight would, if cut, put its cluster above it.
    """
    first = first_rows(point_of_row)
    edges_of_rows = first[edges]
    repeats = np.flatnonzero(first[point_of_row] != np.arange(len(point_of_row)))
    if len(repeats):
        repeats = repeats[np.argsort(point_of_row[repeats], kind="stable")]
        load = sums_by(point_of_row, potential) + sums_at_ends(len(first), edges, similarity)
        loosest = (load / sums_by(point_of_row, weight)).max() or 1.0
        hanging = np.column_stack([first[point_of_row[repeats]], repeats])
        edges_of_rows = np.vstack([edges_of_rows, hanging])
        similarity = np.append(similarity, np.full(len(repeats), 2 * loosest * weight.sum()))
    return WeightedGraph(len(point_of_row), edges_of_rows, similarity, weight, potential)
