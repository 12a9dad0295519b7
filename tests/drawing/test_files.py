import io

import networkx as nx
import numpy as np

from cmsc_core import WeightedGraph, build_graph, read_dataset
from cmsc_core._writing.graphml import graphml_bytes

FOREST = WeightedGraph(
    5, [(1, 0), (1, 2), (3, 1)], [1 / 3, 1e-18, 7], [1, 2, 3, 4, 0.1], [0, 0, 2, 0, 1]
)
LABELS = np.array([0, 0, -1, 0, 1])


def test_graphml_reads_back_as_the_same_forest(tmp_path):
    names = ["007", 'a "b" <c> & {d}', "NA", "Zoë", "two\nlines"]
    path = tmp_path / "tree.graphml"
    path.write_bytes(graphml_bytes(FOREST, names, LABELS))
    dataset = read_dataset(path)
    assert list(dataset.ids) == names
    assert dataset.table["cluster"].astype(int).tolist() == LABELS.tolist()
    assert nx.utils.graphs_equal(build_graph(dataset).to_networkx(), FOREST.to_networkx())


def test_graphml_survives_repeated_names_and_control_characters():
    read = nx.read_graphml(io.BytesIO(graphml_bytes(FOREST, ["a", "a", "b\x00", "c", "d"])))
    assert [name for _, name in read.nodes(data="name")] == ["a", "a", "b\ufffd", "c", "d"]
    assert read.number_of_edges() == 3
