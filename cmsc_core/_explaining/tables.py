"""Tables that describe a partition in terms of the user's own rows."""

import numpy as np
import pandas as pd

from cmsc_core._explaining.checker import measure
from cmsc_core._graph import WeightedGraph, junctions
from cmsc_core._reading import Dataset
from cmsc_core._types import OUTLIER, Floats, Ints


def ids_of(dataset: Dataset, vertices: Ints | list[int]) -> list[str]:
    return dataset.ids.iloc[dataset.used_rows[vertices]].tolist()


def names_of(dataset: Dataset, vertices: Ints | list[int]) -> list[str]:
    """For people to read. These are the IDs unless the data has names beside them."""
    return dataset.display_names.iloc[dataset.used_rows[vertices]].tolist()


def values_of(dataset: Dataset, name: str) -> Floats:
    """A column in the user's own units, or as a feature where the table has no such numbers."""
    if name in dataset.table and pd.api.types.is_numeric_dtype(dataset.table[name]):
        return dataset.table[name].to_numpy(np.float64, na_value=np.nan)[dataset.used_rows]
    assert dataset.features is not None
    return dataset.features[:, dataset.feature_names.index(name)]


def cluster_table(
    graph: WeightedGraph, labels: Ints, whole_graph: WeightedGraph | None = None
) -> pd.DataFrame:
    measures = measure(graph, labels)
    columns: dict[str, Ints | Floats] = {
        "cluster": np.arange(len(measures.size)),
        "size": np.bincount(labels + 1, ~junctions(graph))[1:].astype(np.int64),
        "expansion φ": measures.expansion,
    }
    if whole_graph is not None and whole_graph is not graph:
        whole = measure(whole_graph, labels)  # The tree may weigh its nodes by their edges.
        columns["φ in whole graph"] = (whole.boundary + whole.potential) / measures.weight
    columns |= {"weight ω": measures.weight, "boundary c": measures.boundary}
    if measures.potential.any():
        columns["potential p"] = measures.potential
    return pd.DataFrame(columns)


def boundary_table(
    dataset: Dataset, graph: WeightedGraph, labels: Ints, cluster: int
) -> pd.DataFrame:
    """The edges that bound a cluster, the strongest first."""
    is_inside = labels[graph.edges] == cluster
    crossing = np.flatnonzero(is_inside[:, 0] != is_inside[:, 1])
    crossing = crossing[np.argsort(-graph.similarity[crossing], kind="stable")]
    edges = graph.edges[crossing]
    inner, outer = np.where(is_inside[crossing, :1], edges, edges[:, ::-1]).T
    beyond = ["outlier" if label == OUTLIER else f"cluster {label}" for label in labels[outer]]
    return pd.DataFrame(
        {
            "from": ids_of(dataset, inner),
            "to": ids_of(dataset, outer),
            "which is": beyond,
            "similarity c": graph.similarity[crossing],
        }
    )
