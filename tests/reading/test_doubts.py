"""Guesses that may be wrong, and the classic detection that older work relies on."""

import numpy as np
import pandas as pd
import pytest

from cmsc_core import read_dataset
from cmsc_core._reading import ReadOptions
from tests.reading.reading import content_of, halves, other_readings, read, read_file

DOUBTFUL = {
    "games_become_edges.csv": {"kind": "points"},
    "five_column_pairs.tsv": {"edge_columns": ("column 1", "column 2", "column 4")},
    "percent_identity_triangle.matrix": {"kind": "distances"},
    "scattered_gaps.csv": {"missing": "nearest"},
    "allele_profiles.tsv": {"metric": "euclidean"},
    "yes_no_columns.csv": {"categories": "use"},
    "class_after_whole_numbers.csv": {"roles": {"column 4": "feature"}},
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_the_other_reading_opens_and_settles_the_doubt(name):
    (doubt,) = read_file(name).doubts
    assert doubt.changes == DOUBTFUL[name]
    other = read_file(name, **doubt.applied_to(ReadOptions()).to_json())
    assert doubt.sentence not in [left.sentence for left in other.doubts]


def test_a_doubt_names_its_flag_and_its_keyword():
    assert read_file("scattered_gaps.csv").doubts[0].warning.endswith("add --missing nearest.")
    with pytest.warns(UserWarning, match="2 of 4 rows .* missing='nearest'"):
        read_dataset(pd.DataFrame({"a": [1.5, None, 2, 4], "b": [2, 3, None, 0.5]}))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("matrix_empty_name_column.csv", "0011"),
        ("trips_become_edges.csv", "000000111111"),
        ("visits_become_edges.csv", "00001111"),
        ("all_pairs_distances.tsv", "00001111"),
        ("pairs_named_snps.csv", "00001111"),
        ("edges_with_gaps_in_numbers.txt", "00001111"),
        ("edges_konect_header.txt", "00001111"),
        ("one_year_header.csv", "00001111"),
        ("uneven_year_header.csv", "00001111"),
        ("survey_all_text.csv", "000000111111"),
        ("IDNumber_as_feature.csv", "0" * 12 + "1" * 12),
        ("fips_and_year_as_features.csv", "0" * 12 + "1" * 12),
        ("embedding_as_text.csv", "00001111"),
        ("graph.mtx", "0011"),
        ("one_percent_sign.mtx", "0011"),
        ("no_relation_line.arff", "0011"),
        ("directed_adjacency.csv", "0011"),
        ("nearly_symmetric.tsv", "0011"),
    ],
)
def test_clear_evidence_gives_the_right_clusters_and_no_doubt(name, expected):
    dataset = read_file(name)
    assert (halves(dataset), other_readings(dataset)) == (expected, [])


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("five_column_pairs.tsv", {}, "00001111"),
        ("percent_identity_triangle.matrix", {}, "00001111"),
        ("phylip_triangle.dist", {}, "00001111"),
        ("unknown_pair.matrix", {"kind": "similarities"}, "0011"),
        ("scattered_gaps.csv", {"missing": "auto"}, "0" * 15 + "1" * 15),
        ("one_gappy_column.csv", {"missing": "auto"}, "0" * 15 + "1" * 15),
        ("allele_profiles.tsv", {}, "0000000111111"),
        ("allele_calls_with_gaps.tsv", {"metric": "hamming"}, "000111"),
        ("survey_all_text.csv", {"metric": "hamming"}, "000000111111"),
        ("yes_no_columns.csv", {"categories": "use"}, "000000111111"),
        ("ordinal_scores.arff", {"categories": "use"}, "000000111111"),
    ],
)
def test_guesses_and_switches_give_the_right_clusters(name, options, expected):
    assert halves(read_file(name, **options)) == expected


@pytest.mark.parametrize(
    ("name", "kind", "n_vertices", "n_features"),
    [
        ("trips_become_edges.csv", "edges", 23, 0),
        ("five_column_pairs.tsv", "points", 64, 2),
        ("percent_identity_triangle.matrix", "distances", 8, 0),
        ("edges_with_gaps_in_numbers.txt", "points", 10, 2),
        ("one_year_header.csv", "points", 9, 1),
        ("colon_and_flags.tsv", "points", 7, 2),
        ("fips_and_year_as_features.csv", "points", 24, 4),
        ("class_after_whole_numbers.csv", "points", 24, 4),
        ("embedding_as_text.csv", "points", 8, 1),
        ("periods.parquet", "points", 5, 3),
        ("trailing_comment.arff", "points", 3, 2),
    ],
)
def test_classic_detection_reads_as_the_first_release_did(name, kind, n_vertices, n_features):
    dataset = read(content_of(name), detection="classic")
    assert (dataset.kind, dataset.n_vertices) == (kind, n_vertices)
    assert len(dataset.feature_names) == n_features


def test_the_classic_rule_has_the_classic_scaling_unless_one_was_chosen():
    values = np.random.default_rng(0).lognormal(size=(80, 4)) * [1, 2, 5, 900]
    content = pd.DataFrame(values, columns=list("abcd")).to_csv(index=False)
    dataset, chosen = read(content), read(content, scaling="range")
    assert dataset.for_rule("classic").features == pytest.approx(values / values.std(axis=0))
    assert dataset.measures.numbers["d"] == pytest.approx(values[:, 3])
    assert dataset.for_rule("auto") is dataset
    assert chosen.for_rule("classic") is chosen
