"""Lists of pairs and untidy matrices: what they are, and which way their values run."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform

from cmsc_core import read_dataset
from cmsc_core._reading import limits
from tests.reading.reading import (
    content_of,
    named_edges,
    notes,
    other_readings,
    read,
    read_file,
    refusal,
)

POINTS = np.random.default_rng(0).normal(size=(12, 3)) + 6 * (np.arange(12) // 4)[:, None]
FAR = squareform(pdist(POINTS)).round(3)
NEAR = (100 - FAR).round(3)
NAMES = [f"s{i}" for i in range(12)]


def pair_list(matrix, header, keep=lambda i, j: True, names=NAMES, more=""):
    rows = (
        f"{names[i]}\t{names[j]}\t{v}{more}\n" for (i, j), v in np.ndenumerate(matrix) if keep(i, j)
    )
    return header + "".join(rows)


@pytest.mark.parametrize(("matrix", "meaning"), [(FAR, "distance"), (NEAR, "similarity")])
@pytest.mark.parametrize(
    "layout",
    [
        {"header": ""},
        {"header": "Var1\tVar2\tvalue\n"},
        {"header": "query\thit\tresult\n", "keep": lambda i, j: i <= j},
        {"header": "query\thit\tresult\n", "keep": lambda i, j: i < j},
        {"header": "query\thit\tresult\tn\tm\n", "more": "\t5\t7"},
        {"header": "", "more": "\t5\t7\tok", "keep": lambda i, j: i != j},
        {"header": "", "names": range(12)},
    ],
)
def test_a_list_of_pairs_shows_which_way_it_runs(matrix, meaning, layout):
    dataset = read(pair_list(matrix, **layout))
    assert (dataset.n_vertices, len(dataset.edges), dataset.edge_meaning) == (12, 66, meaning)


def test_a_weight_that_behaves_like_a_distance_is_doubted_but_not_turned():
    dataset = read(pair_list(FAR, "source\ttarget\tweight\n", lambda i, j: i < j))
    assert dataset.edge_meaning == "similarity"
    assert other_readings(dataset) == [{"edge_weights": "distance"}]


def test_an_adjacency_matrix_in_long_form_holds_similarities():
    ring = 3 * nx.to_numpy_array(nx.cycle_graph(12))
    assert len(read(pair_list(ring, "a\tb\tvalue\n")).edges) == 12


def triangle(matrix):
    return "".join("\t".join([NAMES[i], *map(str, matrix[i, :i])]) + "\n" for i in range(12))


@pytest.mark.parametrize("scale", [1, 0.01])
@pytest.mark.parametrize(("matrix", "kind"), [(FAR, "distances"), (NEAR, "similarities")])
def test_a_triangle_shows_which_way_it_runs(matrix, kind, scale):
    assert read("12\n" + triangle((matrix * scale).round(5))).kind == kind


def test_similarities_whose_diagonal_was_zeroed():
    dataset = read(pd.DataFrame(np.exp(-FAR / 9) * (FAR > 0)).to_csv())
    assert (dataset.kind, other_readings(dataset)) == ("similarities", [{"kind": "distances"}])


def test_trips_between_a_few_places_are_points_that_could_be_edges():
    rng = np.random.default_rng(0)
    trips = pd.DataFrame(rng.choice(list("ABCD"), (80, 2)), columns=["origin", "destination"])
    trips[["distance", "fare"]] = rng.random((80, 2))
    dataset = read(trips.to_csv(index=False))
    assert dataset.feature_names == ("distance", "fare")
    assert read(trips.to_csv(index=False), **dataset.doubts[0].changes).n_vertices == 4


@pytest.mark.parametrize("header", ["", "protein1 protein2 fusion text combined_score\n"])
def test_a_sparse_list_of_named_pairs_with_several_scores_is_not_silently_points(header):
    edges = nx.karate_club_graph().edges
    rows = "".join(f"p{u} p{v} {u * v % 9} {u + v} {u * 3 + v}\n" for u, v in edges)
    dataset = read(header + rows)
    assert dataset.kind == "edges" or other_readings(dataset)[0]["kind"] == "edges"
    assert dataset.doubts


def test_numbered_edges_with_gaps_in_the_numbers_are_doubted():
    rows = "".join(f"{7 * u + 3} {7 * v + 3}\n" for u, v in nx.karate_club_graph().edges)
    assert {"kind": "edges"} in other_readings(read(rows))
    assert read(f"# An undirected graph\n# Nodes: 34\n{rows}").kind == "edges"
    assert read(f"follower_id star_id\n{rows}").kind == "edges"


def test_konect_names_the_two_sides_of_a_bipartite_graph():
    dataset = read("% bip posweighted\n% 3 2 2\n1 1 2 99\n1 2 1 98\n2 1 4 97\n")
    assert named_edges(dataset)[2] == ("left 2", "right 1", 4)


@pytest.mark.parametrize("name", [str, "n{}".format], ids=["numbers", "names"])
@pytest.mark.parametrize("form", ["networkx", "both ways", "colons"])
def test_adjacency_lists(form, name):
    graph = nx.relabel_nodes(nx.karate_club_graph(), name)
    lines = {
        "networkx": ["# A comment", *nx.generate_adjlist(graph)],
        "both ways": [",".join([node, *graph[node]]) for node in graph],
        "colons": [f"{node}: {', '.join(graph[node])}" for node in graph],
    }[form]
    edges = named_edges(read("\n".join(lines)))
    assert {frozenset(edge) for edge in edges} == {frozenset((u, v, 1)) for u, v in graph.edges}


def test_an_adjacency_list_with_rows_of_one_length():
    assert len(read_file("adjacency_list.csv").edges) == 8
    assert len(read("1 2 3\n2 3 4\n", format="adjacency").edges) == 4


@pytest.mark.parametrize("is_lower", [True, False])
@pytest.mark.parametrize("per_line", [5, 99])
def test_phylip_with_long_rows_and_spaces_in_names(is_lower, per_line):
    lines = ["   12"]
    for i, row in enumerate(FAR):
        values = [f"{value:.4f}" for value in (row[:i] if is_lower else row)]
        parts = [" ".join(values[at : at + per_line]) for at in range(0, len(values), per_line)]
        lines.append(f"{f'E. coli {i}':10} " + "\n ".join(parts))
    dataset = read("\n".join(lines))
    assert (dataset.ids[11], dataset.matrix.tolist()) == ("E. coli 11", FAR.tolist())


def test_a_short_row_of_a_triangle_is_named():
    assert refusal(content_of("triangle_one_short_row.dist")).startswith("Line 6 ")
    assert refusal(triangle(FAR).replace(f"\t{FAR[2, 1]}", "")).startswith("Line 3 ")


def test_an_empty_column_for_names():
    assert read_file("matrix_empty_name_column.csv").ids.tolist() == list("pqrs")


def test_a_directed_matrix_adds_its_two_directions_as_an_edge_list_does():
    assert read_file("directed_adjacency.csv").matrix[0].tolist() == [0, 2, 1, 0]


@pytest.mark.parametrize("unknown", [np.nan, np.inf])
def test_unknown_distances(unknown):
    one = np.where(FAR[0, 1] == FAR, unknown, FAR)
    dataset = read(pd.DataFrame(one, NAMES, NAMES).to_csv())
    assert (dataset.kind, dataset.matrix[0, 1]) == ("distances", FAR.max())
    assert "no value for 1 pair" in notes(dataset)
    roads = read(pd.DataFrame(np.where(FAR < 5, FAR, unknown), NAMES, NAMES).to_csv())
    assert (roads.edge_meaning, len(roads.edges)) == ("distance", 18)


def test_condensed_distances():
    with pytest.warns(UserWarning, match="condensed.*kind='distances'"):
        assert read_dataset(pdist(POINTS)).n_vertices == 66
    assert read_dataset(pdist(POINTS), kind="distances").matrix == pytest.approx(FAR, abs=1e-3)
    assert not read_dataset(np.random.default_rng(0).exponential(size=66)).doubts


@pytest.mark.parametrize("layout", ["named", "bare", "triangle"])
def test_a_matrix_past_the_limit_is_refused_from_its_first_lines(layout):
    n = limits.MATRIX_ROWS + 1
    top = np.abs(np.sqrt(np.arange(14))[:, None] - np.sqrt(np.arange(n))).round(2)
    start = {
        "named": pd.DataFrame(top).add_prefix("s").add_prefix("s", axis=0).to_csv(),
        "bare": "".join(",".join(map(str, row)) + "\n" for row in top),
        "triangle": f"{n}\n{triangle(FAR)}",
    }[layout]
    assert "10,001 rows, and the limit" in refusal(start + '"never parsed\n' * 2000)


@pytest.mark.parametrize("header", ["user1,user2", "citing,cited"])
def test_numbered_edges_under_other_names_are_doubted(header):
    rows = "".join(f"{u},{v}\n" for u, v in nx.karate_club_graph().edges)
    assert {"kind": "edges"} in other_readings(read(f"{header}\n{rows}"))


def test_intervals_are_points():
    rows = "".join(f"c1,{100 * i},{100 * i + i * i + 3},{i * i + 3}\n" for i in range(8))
    assert read("chrom,start,end,length\n" + rows).kind == "points"


def test_an_unknown_pair_in_a_list_of_all_pairs_has_no_edge():
    assert len(read(pair_list(np.where(FAR[0, 1] == FAR, np.nan, FAR), "")).edges) == 65
