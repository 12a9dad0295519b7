import numpy as np
import pytest

from cmsc_core import build_graph, solve
from cmsc_core._graph import junctions
from cmsc_core._writing import newick_bytes
from tests.reading.reading import named_edges, notes, read, read_file, refusal

TREE = "((a:1,b:2):3,c:4);"
BRANCHES = [("node 1", "node 2", 3), ("node 2", "a", 1), ("node 2", "b", 2), ("node 1", "c", 4)]


@pytest.mark.parametrize(
    "content",
    [
        TREE,
        TREE.removesuffix(";"),
        TREE + "\n((a,c),b);\n",
        "[&R] (\n  (\n a : 1.0 ,\n 'b':2e0\n )95/100:3[&&NHX:x=(1,2)],\n c[note]:4\n):0.0;\n",
        "#NEXUS\nbegin trees;\n translate 1 a,\n 2 'b', 3 c;\n"
        " tree one [&p=1] = [&U] ((1:1,2:2):3,3:4);\nend;",
    ],
)
def test_the_ways_to_write_one_tree(content):
    dataset = read(content)
    assert (named_edges(dataset), dataset.edge_meaning) == (BRANCHES, "distance")
    assert junctions(build_graph(dataset)).tolist() == [False] * 3 + [True] * 2


def test_names_gaps_and_negative_lengths():
    dataset = read("('it''s (a), b':-1,x_y:2,x_y,:4)root;")
    assert dataset.ids.tolist() == ["it's (a), b", "x_y", "x_y (2)", "leaf 4", "root"]
    assert dataset.edge_values.tolist() == [0, 2, 2, 4]
    assert "1 negative length" in notes(dataset)


def test_every_cluster_has_a_leaf():
    graph = build_graph(read("(((a:0,b:0):9,(c:1,d:0):9):9,((e:1,f:1):9):9);"))
    for n_clusters in range(1, 7):
        assert len(set(solve(graph, n_clusters).labels[:6])) == n_clusters
    ant, bee, cod, dab = solve(build_graph(read_file("tree.nwk")), 2).labels[:4]
    assert ant == bee != cod == dab


def test_a_table_describes_the_leaves_and_adds_none():
    dataset = read(TREE, nodes="strain,host,weight\nc,cow,2\nz,cow,1\na,pig,3\n")
    assert dataset.table["host"].fillna("").tolist() == ["pig", "", "cow", "", ""]
    assert dataset.weight.round(9).tolist() == [3, 1, 2, 0, 0]


def test_a_deep_ladder_is_read_and_written():
    n = 100_000
    dataset = read("(" * (n - 1) + "t0:1" + "".join(f",t{i}:1):2" for i in range(1, n)) + ";")
    assert dataset.n_vertices == 2 * n - 1
    assert newick_bytes(build_graph(dataset), dataset.ids).count(b"(") == n - 1


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("((a,b),c", "cut short"),
        ("((a,b),c));", "“)” at character 10"),
        ("((a,b),\nc:far);", "Line 2 of the Newick tree has “far”"),
        ("((a,b),'c);", "quotes"),
        ("#NEXUS\nbegin data;\nend;", "no tree"),
    ],
)
def test_faults_are_located(content, words):
    assert words in refusal(content)


@pytest.mark.parametrize("content", ["(1.5),2\n(3),4\n5,6\n", "(draft)\nx;y;\n1;2;\n3;5;\n4;4;\n"])
def test_a_table_that_starts_with_a_bracket_is_no_tree(content):
    assert read(content).kind == "points"


def test_a_phylogeny_is_written_as_it_was_read():
    dataset = read(TREE)
    assert (
        newick_bytes(build_graph(dataset), dataset.ids) == b"(c:4,(a:1,b:2)'node 2':3)'node 1';\n"
    )


def test_every_vertex_of_another_forest_becomes_a_leaf():
    dataset = read("source,target,distance\nhub,a b,2\nhub,it's,4\nhub,(c),1\nx,y,8\nalone,,\n")
    text = newick_bytes(build_graph(dataset), dataset.ids, np.arange(7))
    again = read(text)
    assert sorted(again.ids[:7]) == sorted(dataset.ids)
    assert sorted(again.edge_values) == [0, 0, 1, 2, 4, 8]
    assert b"'a b':2[&&NHX:cluster=1]" in text
