"""From a data set of any kind to its weighted tree."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._graph import WeightedGraph
from cmsc_core._spanning import make_space
from cmsc_core._types import Floats, Ints, Progress, no_progress
from cmsc_core._weighting.networks import Own, weigh_network
from cmsc_core._weighting.points import weigh_points
from cmsc_core._weighting.rounding import Coordinates
from cmsc_core._weighting.shaping import Cuts, shaped_graph
from cmsc_core._weighting.similarities import exponential, inverse
from cmsc_core._weighting.tree import (
    Contamination,
    Rule,
    Similarity,
    Spanning,
    WeightedTree,
    Weighting,
)

if TYPE_CHECKING:
    from cmsc_core._reading import Dataset

# A larger matrix takes far less time and memory as distances than as a list of edges.
_MOST_EDGES = 5_000_000


def build_graph(
    dataset: "Dataset",
    contamination: Contamination = "auto",
    *,
    similarity: Similarity = "crossings",
    spanning: Spanning = "reachability",
    force_outliers: Iterable[int] = (),
    rule: Rule = "auto",
    exact_neighbours: bool = False,
    set_aside: int | Iterable[int] = 0,
    cuts: Cuts = (),
) -> WeightedGraph:
    """The weighted tree that the app and the command line solve for a data set.

    Vertex i is row ``dataset.used_rows[i]``. The default λ is the number of vertices that have a
    potential. Identical rows stay together as long as κ is at most the number of distinct rows.

    Parameters
    ----------
    dataset : the result of `read_dataset`
    contamination, similarity, spanning, rule, exact_neighbours : as for `CMSC`
    force_outliers : vertex numbers
        Those that will be passed to `solve`. If the data is a graph with cycles and removing them
        leaves a forest, the whole graph is returned in place of its spanning forest.
    set_aside : a number of rows, or vertex numbers
        So many of the oddest rows, or these vertices, are taken out alone, without splitting the
        tree. They count against the λ of `solve`.
    cuts : pairs of vertex numbers
        Edges of the tree to cut. The c of each becomes potential on both of its ends.
    """
    from cmsc_core._reading import Dataset

    if not isinstance(dataset, Dataset):
        raise InputError(
            f"dataset is a {type(dataset).__name__}, but it must come from read_dataset. "
            "Use build_graph(read_dataset(data)), or for an array CMSC().fit(X).graph_."
        )
    weighting = Weighting(contamination, similarity, spanning, rule, exact_neighbours)
    return shaped_graph(weigh(dataset, weighting), force_outliers, set_aside, cuts)


def weigh(
    dataset: "Dataset", weighting: Weighting, progress: Progress = no_progress
) -> WeightedTree:
    dataset = dataset.for_rule(weighting.rule_used)
    if dataset.edges is not None:
        values = np.ones(len(dataset.edges)) if dataset.edge_values is None else dataset.edge_values
        if dataset.edge_meaning == "distance":
            values = (exponential if weighting.similarity == "exponential" else inverse)(values)
        return _weigh_edges(dataset, dataset.edges, values, weighting, progress)
    notes, coordinates = [], None
    if dataset.matrix is None:
        coordinates = Coordinates(dataset.features, dataset.metric)
        space = make_space(*coordinates, weighting.may_approximate)
    elif dataset.kind == "distances":
        space = make_space(dataset.matrix, "precomputed")
    elif _is_network(dataset.matrix, weighting):
        pairs = np.argwhere(np.triu(dataset.matrix > 0, 1))
        return _weigh_edges(
            dataset, pairs, dataset.matrix[pairs[:, 0], pairs[:, 1]], weighting, progress
        )
    else:
        space = make_space(_as_distances(dataset.matrix), "precomputed")
        notes.append("The similarities were turned into distances, the highest the shortest.")
    tree = weigh_points(
        space,
        space.point_of_row,
        weighting,
        dataset.weight,
        dataset.potential,
        progress,
        coordinates,
    ).completed(space)
    return replace(tree, notes=(*notes, *tree.notes))


def _weigh_edges(
    dataset: "Dataset", edges: Ints, similarity: Floats, weighting: Weighting, progress: Progress
) -> WeightedTree:
    present = similarity > 0
    whole = WeightedGraph(
        dataset.n_vertices, edges[present], similarity[present], dataset.weight, dataset.potential
    )
    own = Own(dataset.weight is not None, dataset.potential is not None)
    return weigh_network(whole, weighting, own, progress)


def _is_network(similarities: Floats, weighting: Weighting) -> bool:
    """An adjacency matrix lists edges, and the plain rules take any similarity as it is."""
    n = len(similarities)
    if similarities.min() < 0:
        return False
    n_edges = (np.count_nonzero(similarities) - np.count_nonzero(similarities.diagonal())) // 2
    is_sparse = n_edges < n or n_edges <= n * (n - 1) // 4
    return bool(n_edges <= _MOST_EDGES and (is_sparse or weighting.similarity != "crossings"))


def _as_distances(similarities: Floats) -> Floats:
    """Undo a Gaussian kernel where all similarities are positive, and a cosine otherwise."""
    squares = np.array(similarities, np.float64)
    top = squares.max()
    np.fill_diagonal(squares, top)
    if squares.min() > 0:
        np.log(squares, out=squares)
    np.subtract(squares.max(), squares, out=squares)
    return np.sqrt(squares, out=squares)
