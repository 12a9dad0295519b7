import numpy as np
import pandas as pd
import pytest

from cmsc_core import read_dataset
from tests.reading.reading import notes, read, refusal

# a and b coincide: their zero is a real distance.
MATRIX = [[0, 0, 4, 7], [0, 0, 5, 8], [4, 5, 0, 3], [7, 8, 3, 0]]
FULL = "0,0,4,7\n0,0,5,8\n4,5,0,3\n7,8,3,0\n"
NAMED = {
    "full": ",a,b,c,d\na,0,0,4,7\nb,0,0,5,8\nc,4,5,0,3\nd,7,8,3,0\n",
    "names above only": "a,b,c,d\n" + FULL,
    "names beside only": "a,0,0,4,7\nb,0,0,5,8\nc,4,5,0,3\nd,7,8,3,0\n",
    "R": '"a" "b" "c" "d"\n"a" 0 0 4 7\n"b" 0 0 5 8\n"c" 4 5 0 3\n"d" 7 8 3 0\n',
    "other column order": "id,d,a,b,c\na,7,0,0,4\nb,8,0,0,5\nc,3,4,5,0\nd,0,7,8,3\n",
    "names last": "a,b,c,d,id,remark\n0,0,4,7,a,\n0,0,5,8,b,new\n4,5,0,3,c,\n7,8,3,0,d,\n",
    "lower": ",a,b,c,d\na,0,,,\nb,0,0,,\nc,4,5,0,\nd,7,8,3,0\n",
    "upper": ",a,b,c,d\na,0,0,4,7\nb,,0,5,8\nc,,,0,3\nd,,,,0\n",
    "lower, empty diagonal": ",a,b,c,d\na,,,,\nb,0,,,\nc,4,5,,\nd,7,8,3,\n",
    "upper, dashes": ",a,b,c,d\na,-,0,4,7\nb,,-,5,8\nc,,,-,3\nd,,,,-\n",
    "lower, ragged": ",a,b,c,d\na,0\nb,0,0\nc,4,5,0\nd,7,8,3,0\n",
    "upper, ragged": ",a,b,c,d\na,0,0,4,7\nb,0,5,8\nc,0,3\nd,0\n",
    "lower, ragged, names above": "a,b,c,d\n0\n0,0\n4,5,0\n7,8,3,0\n",
    "R's dist": "  a b c\nb 0\nc 4 5\nd 7 8 3\n",
    "PHYLIP": "4\na\nb 0\nc 4 5\nd 7 8 3\n",
    "PHYLIP, square": "4\na 0 0 4 7\nb 0 0 5 8\nc 4 5 0 3\nd 7 8 3 0\n",
}
UNNAMED = {
    "full": FULL,
    "lower": "0,,,\n0,0,,\n4,5,0,\n7,8,3,0\n",
    "lower, ragged": "0\n0 0\n4 5 0\n7 8 3 0\n",
    "upper, ragged": "0 0 4 7\n0 5 8\n0 3\n0\n",
    "lower, no diagonal": "0\n4,5\n7,8,3\n",
    "upper, no diagonal": "0,4,7\n5,8\n3\n",
    "lower, padded, no diagonal": ",,,\n0,,,\n4,5,,\n7,8,3,\n",
    "upper, NaN": "nan 0 4 7\nnan nan 5 8\nnan nan nan 3\nnan nan nan nan\n",
    "zeros for the empty half": "0,0,0,0\n0,0,0,0\n4,5,0,0\n7,8,3,0\n",
    "title": "Distances in km\n" + FULL,
}


@pytest.mark.parametrize("content", NAMED.values(), ids=NAMED)
def test_named_matrices(content):
    dataset = read(content)
    assert (dataset.kind, dataset.matrix.tolist()) == ("distances", MATRIX)
    assert dataset.ids.tolist() == list("abcd")
    assert "--kind" in notes(dataset)


@pytest.mark.parametrize("content", UNNAMED.values(), ids=UNNAMED)
def test_unnamed_matrices(content):
    dataset = read(content)
    assert (dataset.kind, dataset.matrix.tolist()) == ("distances", MATRIX)
    assert dataset.ids.tolist() == list("1234")


@pytest.mark.parametrize("index", [True, False])
def test_a_matrix_from_pandas(index):
    frame = pd.DataFrame(MATRIX)
    assert read(frame.to_csv(index=index)).matrix.tolist() == MATRIX
    assert read_dataset(frame).matrix.tolist() == MATRIX


def test_a_first_row_that_counts_up_is_not_a_header():
    line = np.abs(np.subtract.outer(range(6), range(6)))
    assert (
        read(pd.DataFrame(line).to_csv(index=False, header=False)).matrix.tolist() == line.tolist()
    )


@pytest.mark.parametrize(
    "content",
    ["1,0.8,-0.2\n0.8,1,0.1\n-0.2,0.1,1\n", "1\n0.8,1\n-0.2,0.1,1\n", "0,1,1\n1,0,0\n1,0,0\n"],
)
def test_correlations_and_adjacencies_are_similarities(content):
    dataset = read(content)
    assert (dataset.kind, dataset.n_vertices) == ("similarities", 3)


def test_a_triangle_that_could_be_either_asks():
    content = "0.5\n0.2,0.1\n0.9,0.4,0.3\n"
    assert "--kind" in refusal(content)
    assert read(content, kind="similarities").matrix[3].tolist() == [0.9, 0.4, 0.3, 0.9]


def test_a_square_table_of_points_stays_points():
    assert read("a,b,c\n1,5,2\n7,3,9\n4,8,6\n").kind == "points"
    assert read(FULL, kind="points").features.shape == (4, 4)


def test_rounding_is_repaired():
    dataset = read("0,1.2345,2.5\n1.2346,0,3.25\n2.5,3.25,0\n")
    assert dataset.matrix[0, 1] == dataset.matrix[1, 0] == pytest.approx(1.23455)
    assert "Averaged 1 pair" in notes(dataset)


def test_real_asymmetry_is_reported_with_its_worst_pair():
    dataset = read(NAMED["full"].replace("d,7,8,3", "d,8,2,3"))
    assert (dataset.matrix[1, 3], dataset.doubts[0].changes) == (5, {"kind": "points"})
    assert "row “b”, column “d” is 8, but row “d”, column “b” is 2" in notes(dataset)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (FULL.replace("5", "-5"), "is -5, below 0"),
        (FULL.replace("5,8", "far,8"), "Line 2, column “column 3”, holds “far”"),
        ("1,2,3\n2,1,4\n3,4,1\n", "must be 0"),
        ("0,1\n1,0\n5,5\n", "3 rows and 2 columns"),
    ],
)
def test_faults_in_a_matrix_of_distances(content, words):
    assert words in refusal(content, kind="distances")


def test_a_truncated_matrix_is_not_read_as_points():
    assert "cut short" in refusal(NAMED["full"].removesuffix("d,7,8,3,0\n"))


def test_a_matrix_with_a_row_of_units_is_not_read_as_points():
    assert "starts like a matrix" in refusal(NAMED["full"].replace("d\n", "d\n,km,km,km,km\n", 1))


def test_a_node_table_follows_the_matrix_by_name():
    dataset = read(NAMED["full"], nodes="id,weight\nd,4\nb,2\nz,9\na,1\n")
    assert (dataset.ids.tolist(), dataset.weight.tolist()) == (list("abcd"), [1, 2, 1, 4])
