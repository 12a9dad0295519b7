"""The table of figures on each cluster."""

import networkx as nx
import pytest

from cmsc_core import build_graph, read_dataset, solve
from cmsc_core._explaining import cluster_table
from cmsc_core._weighting import Weighting, weigh


def test_a_phylogenys_inner_nodes_do_not_count_in_the_sizes(tmp_path):
    path = tmp_path / "tree.nwk"
    path.write_text("((ant:0.1,bee:0.2):0.9,(cod:0.1,dab:0.15):0.8);")
    graph = build_graph(read_dataset(path))
    assert cluster_table(graph, solve(graph, 2).labels)["size"].tolist() == [2, 2]


def test_phi_in_the_whole_graph_has_the_weights_of_the_tree():
    network = nx.Graph(nx.karate_club_graph().edges)
    dataset = read_dataset(network)
    tree = weigh(dataset, Weighting(contamination=0))
    labels = solve(tree.graph, 3).labels
    parts = [set(dataset.ids[labels == cluster].astype(int)) for cluster in range(3)]
    expected = [nx.cut_size(network, part) / nx.volume(network, part) for part in parts]
    table = cluster_table(tree.graph, labels, tree.whole_graph)
    assert table["φ in whole graph"].tolist() == pytest.approx(expected)
