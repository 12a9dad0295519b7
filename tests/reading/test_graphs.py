import io
import json
from itertools import pairwise

import networkx as nx
import pandas as pd
import pytest

from cmsc_core import read_dataset
from tests.reading.reading import content_of, named_edges, notes, read, read_file, refusal

PATH = [("a", "b", 2), ("b", "c", 0.5), ("c", "d", 3)]
ROWS = "a,b,2\nb,c,0.5\nc,d,3\n"


@pytest.mark.parametrize(
    "content",
    [
        "source,target,weight\n" + ROWS,
        "From,To,Strength\n" + ROWS,
        "person,friend,calls\n" + ROWS,
        "source,target,weight\n" + ROWS + "Total,,5.5\n",
        ROWS,
        ROWS.replace(",", " "),
        "# Undirected graph: a path\n# FromNodeId\tToNodeId\tw\n" + ROWS.replace(",", "\t"),
        ROWS.replace(",", ", "),
        ROWS.replace(",", ";").replace(".", ","),
        "Id,Target,Source,Type,Weight\n0,b,a,U,2\n1,c,b,U,0.5\n2,d,c,U,3\n",
        ",node1,node2,sim\n0,a,b,2\n1,b,c,0.5\n2,c,d,3\n",
        "a b {'weight': 2}\nb c {'weight': 0.5}\nc d {'weight': 3}\n",
    ],
)
def test_edge_lists(content):
    dataset = read(content)
    assert (named_edges(dataset), dataset.edge_meaning) == (PATH, "similarity")
    assert dataset.n_vertices == 4


def test_the_meaning_of_a_weight_is_stated_and_can_be_set():
    assert read("source,target,distance\n" + ROWS).edge_meaning == "distance"
    assert "--edge-weights" in notes(read("source,target,weight\n" + ROWS))
    assert read(ROWS, edge_weights="distance").edge_meaning == "distance"


def test_ids_stay_as_typed():
    ids = ["007", "7", "NA", "null", "#1", "# 2", "New York", " Ely", "Zoë", "1.0", "1e3", "-"]
    rows = "".join(f"{u},{v},1\n" for u, v in pairwise(ids))
    for header in ("source,target,weight\n", ""):
        dataset = read(header + rows, kind="edges")
        assert (dataset.ids.tolist(), len(dataset.edges)) == (ids, 11)
    assert "“007” and “7” are different nodes" in notes(dataset)


@pytest.mark.parametrize("rows", ["#a,b\nb,c\nc,#a\n", "a,b\nb,c\nc,d\n", "a,b\nb,1\n1,2\n"])
def test_a_first_edge_of_names_is_not_a_header(rows):
    assert len(read(rows, kind="edges").edges) == 3


def test_what_cannot_be_told_apart_is_asked():
    assert "--kind" in refusal("0 1\n1 2\n2 3\n")
    assert len(read("0 1\n1 2\n2 3\n", kind="edges").edges) == 3
    assert len(read("0 1\n1 2\n2 3\n", name="path.edgelist").edges) == 3
    for star in ("hub,a,1\nhub,b,2\n", "0 1\n0 2\n0 3\n", "a,b,km\n1,2,5\n2,3,7\n3,4,2\n4,5,1\n"):
        assert "--kind" in refusal(star)
    assert "--header" in refusal("ann,bo\ncy,di\ndi,ed\n")
    two_weights = "from,to,calls,texts\na,b,1,5\nb,c,2,6\n"
    assert "--edge-columns" in refusal(two_weights)
    assert read(two_weights, edge_columns=("from", "to", "texts")).edge_values.tolist() == [5, 6]


def test_ids_may_look_like_any_number():
    assert read("source,target\n1.10,1.1\n1.1,-3\n").ids.tolist() == ["1.10", "1.1", "-3"]


def test_points_are_not_taken_for_edges():
    assert read("u,v\n1.5,2\n2,0.5\n7,1\n").kind == "points"
    assert read("1,1\n1,2\n2,1\n2,2\n").kind == "points"
    assert read("source,x,y,target\nweb,1,2,0\nshop,5,3,1\nweb,2,9,1\n").kind == "points"


def test_loops_parallel_edges_isolated_nodes_and_components():
    rows = "a,a,1\na,b,2\nb,a,3\nc,d,0\ne,,\n"
    similar = read("source,target,similarity\n" + rows)
    assert named_edges(similar) == [("a", "b", 5)]
    for words in ("1 self loop", "1 parallel", "1 edge of similarity 0", "4 components", "3 nodes"):
        assert words in notes(similar)
    assert named_edges(read("source,target,distance\n" + rows)) == [("a", "b", 2), ("c", "d", 0)]


def test_a_list_with_both_directions_keeps_its_weights():
    assert named_edges(read(ROWS + "b,a,2\nc,b,0.5\nd,c,3\n")) == PATH


@pytest.mark.parametrize("cell", ["-1", "", "heavy", "inf"])
def test_a_bad_edge_weight_is_located(cell):
    assert "Line 3, column “weight”" in refusal(
        "source,target,weight\n" + ROWS.replace("0.5", cell)
    )


def test_a_node_table_sets_order_weights_potentials_and_marks():
    dataset = read(ROWS, nodes="name;weight;potential;marks\nz;5;0;\nc;2,5;1;outlier\na;3;0;in\n")
    assert dataset.ids.tolist() == list("zcabd")
    assert dataset.weight.tolist() == [5, 2.5, 3, 1, 1]
    assert dataset.potential.tolist() == [0, 1, 0, 0, 0]
    assert (dataset.force_outliers, dataset.force_inliers) == ((1,), (2,))
    assert named_edges(dataset) == PATH
    assert "lacks 2 nodes" in notes(dataset)


def test_faults_in_a_node_table():
    assert "ID of its own" in refusal(ROWS, nodes="id,weight\na,1\na,2\n")
    assert "names none of the nodes" in refusal(ROWS, nodes="id,weight\nA,1\nB,2\n")
    assert "In the node table: The file is empty" in refusal(ROWS, nodes="")


def example_graph():
    graph = nx.Graph()
    graph.add_nodes_from(["007", "Zoë B", "NA", "alone"], weight=2.0, potential=0.5)
    graph.add_weighted_edges_from([("007", "Zoë B", 2.0), ("Zoë B", "NA", 0.5)])
    return graph


def written(write, graph):
    file = io.BytesIO()
    write(graph, file)
    return file.getvalue()


def write_node_link(graph, file):
    file.write(json.dumps(nx.node_link_data(graph)).encode())


@pytest.mark.parametrize(
    "write", [nx.write_graphml, nx.write_gexf, nx.write_gml, write_node_link, None]
)
def test_graph_files_and_networkx(write):
    graph = example_graph()
    dataset = read(written(write, graph)) if write else read_dataset(graph)
    assert dataset.ids.tolist() == list(graph)
    assert named_edges(dataset) == list(graph.edges(data="weight"))
    assert (dataset.weight.tolist(), dataset.potential.tolist()) == ([2] * 4, [0.5] * 4)
    assert dataset.label_column is None


def test_directed_multigraphs_are_merged():
    dataset = read_dataset(nx.MultiDiGraph([(1, 2), (2, 1), (1, 2), (2, 3)]))
    assert named_edges(dataset) == [("1", "2", 3), ("2", "3", 1)]
    assert "direction of 4 edges" in notes(dataset)


def test_a_data_frame_of_edges_with_one_of_nodes():
    edges = pd.DataFrame({"source": [1, 2], "target": [2, 3]})
    dataset = read_dataset(edges, nodes=pd.DataFrame({"weight": [4, 5, 6]}, index=[3, 2, 1]))
    assert (dataset.ids.tolist(), dataset.weight.tolist()) == (["3", "2", "1"], [4, 5, 6])


def test_gml_without_labels_and_with_parallel_edges():
    edge = "edge [ source 4 target 7 value 2 ] "
    dataset = read(f'Creator "x"\ngraph\n[ node [ id 4 ] node [ id 7 ] {edge * 2}]')
    assert named_edges(dataset) == [("4", "7", 4)]


def test_pajek_keeps_every_section():
    content = (
        '*Vertices 4\n1 "a b"\n2 "c" 0.1 0.2\n*Arcs\n1 2 2.5\n*Edges\n2 3\n*Edgeslist\n4 1 3\n'
    )
    expected = [("a b", "c", 2.5), ("c", "3", 1), ("4", "a b", 1), ("4", "3", 1)]
    assert named_edges(read(content)) == expected
    assert "Line 5" in refusal(content.replace("1 2 2.5", "1 9 2.5"))


def test_pajek_from_networkx():
    graph = nx.Graph()
    graph.add_weighted_edges_from(PATH)
    assert named_edges(read(written(nx.write_pajek, graph))) == PATH


@pytest.mark.parametrize("root", ["graphml", "gexf"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_xml_entities_are_not_expanded(root, encoding):
    content = f'<!DOCTYPE {root} [<!ENTITY a "aaaa">]><{root}>&a;</{root}>'
    assert "entities" in refusal(content.encode(encoding))


def test_a_pajek_project_keeps_names_and_adds_columns():
    dataset = read(content_of("partition_block.paj") + b"*Vector size\n*Vertices 3\n0.5\n2\n1\n")
    assert dataset.table.to_dict("list") == {
        "id": list("abc"),
        "partition p": [1, 1, 2],
        "vector size": [0.5, 2, 1],
    }


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("labels.gexf", ["Ann", "Bo", "Cy"]),
        ("mixed_directions.gexf", ["Ann", "Bo", "Cy"]),
        ("named_nodes.json", ["fir", "oak", "elm", "yew"]),
    ],
)
def test_nodes_show_their_names_and_keep_their_ids(name, shown):
    dataset = read_file(name)
    assert dataset.display_names.tolist() == shown
    assert dataset.ids.tolist() == list("0123")[: len(shown)]
    assert len(dataset.edges) == len(shown) - 1


def test_graphml_by_its_own_rules():
    assert read_file("graphml_padded_boolean.graphml").table["open"][0] == "true"
    assert read_file("default_weight.graphml").edge_values.tolist() == [5, 2]
    mixed = content_of("default_weight.graphml").replace(
        b'target="b"', b'target="b" directed="true"'
    )
    assert "direction" in notes(read(mixed))


@pytest.mark.parametrize(
    "document",
    [
        {
            "nodes": [{"id": n} for n in "abc"],
            "links": [{"source": 0.0, "target": 1}, {"source": 1, "target": 2}],
        },
        {
            "nodes": [{"key": n} for n in "abc"],
            "edges": [{"from": "a", "to": "b"}, {"from": "b", "to": "c"}],
        },
        {"a": ["b"], "b": ["c"], "c": []},
        nx.cytoscape_data(nx.path_graph("abc")),
        nx.adjacency_data(nx.path_graph("abc")),
    ],
)
def test_graphs_in_json(document):
    dataset = read(json.dumps(document))
    assert (dataset.n_vertices, named_edges(dataset)) == (3, [("a", "b", 1), ("b", "c", 1)])


@pytest.mark.parametrize("rows", ["p,q\n0,3\n0,6\n3,6\n9,6\n", "user,item\n0,a\n0,b\n3,a\n9,b\n"])
def test_a_node_table_makes_an_edge_list_of_what_has_no_ids(rows):
    assert len(read(rows, nodes="id,weight\n0,2\n3,1\n").edges) == 4


def test_two_words_above_nodes_that_recur_are_the_header_with_a_doubt():
    games = "".join(f"team {u},team {v}\n" for u, v in nx.petersen_graph().edges)
    dataset = read("home,away\n" + games)
    assert (dataset.n_vertices, len(dataset.edges)) == (10, 15)
    assert [doubt.changes for doubt in dataset.doubts] == [{"header": False}]
    assert read("home,away\n" + games, header=False).n_vertices == 12
