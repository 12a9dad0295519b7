"""The table of figures on each cluster."""

from cmsc_core import build_graph, read_dataset, solve
from cmsc_core._explaining import cluster_table


def test_a_phylogenys_inner_nodes_do_not_count_in_the_sizes(tmp_path):
    path = tmp_path / "tree.nwk"
    path.write_text("((ant:0.1,bee:0.2):0.9,(cod:0.1,dab:0.15):0.8);")
    graph = build_graph(read_dataset(path))
    assert cluster_table(graph, solve(graph, 2).labels)["size"].tolist() == [2, 2]
