import gzip
import io
import json
import pickle
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from cmsc_core import InputError, read_dataset
from cmsc_core._reading import limits
from tests.reading.reading import notes, read, refusal

FRAME = pd.DataFrame(
    {"id": ["007", "08", "x9", "NA"], "x": [1.234, 5.678, 850, -2], "y": [3, 1, 8, 5]}
)
POINTS = FRAME[["x", "y"]].to_numpy()
ARFF = """% A comment
@RELATION sites
@ATTRIBUTE id string
@attribute 'x' REAL
@attribute y numeric
@attribute kind {1,2}
@data
007,1.234,3,1
% Another
'08', 5.678, 1, 2
x9,850,8,?
NA,-2,5,1
"""


def saved(write, **settings):
    file = io.BytesIO()
    write(file, **settings)
    return file.getvalue()


def npy(array):
    return saved(np.save, arr=array)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


FILES = {
    "xlsx": saved(FRAME.to_excel),
    "xlsx, offset": saved(FRAME.to_excel, index=False, startrow=3, startcol=2),
    "parquet": saved(FRAME.to_parquet),
    "parquet with an index": saved(FRAME.set_index("id").to_parquet),
    "JSON records": FRAME.to_json(orient="records", indent=2),
    "JSON Lines": FRAME.to_json(orient="records", lines=True),
    "JSON Lines, gzip": gzip.compress(FRAME.to_json(orient="records", lines=True).encode()),
    "JSON columns": FRAME.to_json(),
    "JSON index": FRAME.to_json(orient="index"),
    "JSON split": FRAME.to_json(orient="split"),
    "JSON table": FRAME.to_json(orient="table"),
    "JSON lists": json.dumps(FRAME.to_dict("list")),
    "ARFF": ARFF,
    "npy records": npy(FRAME.to_records(index=False, column_dtypes={"id": "U3"})),
}


@pytest.mark.parametrize("content", FILES.values(), ids=FILES)
def test_each_format_is_told_by_its_content(content):
    dataset = read(content, name="misleading.txt")
    assert dataset.features.tolist() == POINTS.tolist()
    assert dataset.ids.tolist() == FRAME["id"].tolist()


@pytest.mark.parametrize("array", [POINTS, POINTS.astype(">f8"), np.asfortranarray(POINTS)])
def test_arrays(array):
    assert read(npy(array), scaling="none").features.tolist() == POINTS.tolist()
    assert read_dataset(array, scaling="none").features.tolist() == POINTS.tolist()


def test_nested_json_and_embeddings_become_columns():
    records = [{"at": {"x": i * i}, "v": [i % 2, 2.5 - i], "tags": ["t"] * i} for i in range(6)]
    assert read(json.dumps(records)).feature_names == ("at.x", "v 1", "v 2")


def test_a_sheet_is_chosen_and_can_be_changed():
    content = workbook(
        Cover=[["Our survey"]],
        May=[["Sites in May"], [], ["x", "y"], [1, 2], [1.234, "3,5"], [5, 9], [], ["Draft"]],
        June=[["x", "y"], [7, 8], [9, 1], [3, 3]],
    )
    dataset = read(content)
    assert dataset.features.tolist() == [[1, 2], [1.234, 3.5], [5, 9]]
    assert "--sheet" in notes(dataset)
    assert read(content, sheet="June").features[0].tolist() == [7, 8]
    assert "“Cover”, “May” and “June”" in refusal(content, sheet="July")


def test_a_triangle_in_a_sheet():
    rows = [[None, "a", "b", "c"], ["a", 0], ["b", 2, 0], ["c", 4, 3, 0]]
    assert read(workbook(Sheet=rows)).matrix.tolist() == [[0, 2, 4], [2, 0, 3], [4, 3, 0]]


def archive(name, content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (npy(np.array([{}, {}], object)), "pickled"),
        (pickle.dumps([1, 2]), "pickle"),
        (npy(np.zeros((2, 2, 2))), "shape (2, 2, 2)"),
        (npy(POINTS)[:-8], "too short"),
        (FILES["xlsx"][:-100], "cut short"),
        (FILES["parquet"][:-100], "cut short"),
        (archive("README.txt", "hello"), "no data file"),
        (FILES["JSON Lines"][:-5], "Line 4 is not valid JSON"),
        ("[" * 100_000, "damaged"),
        ('[{"x": 1}, 5]', "Record 2"),
        ('{"a": 1}', "no list of records"),
        (ARFF + "z,1\n", "Line 13 has 2 values"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_bad_files(content, words):
    assert words in refusal(content)


TABLE = "a,b,c\n" + "1,5,2\n7,3,9\n4,8,6\n" * 2


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("FILE_BYTES", 10, TABLE),
        ("UNPACKED_BYTES", 1000, gzip.compress(b"1,2\n" * 1000)),
        ("UNPACKED_BYTES", 1000, archive("xl/workbook.xml", " " * 2000)),
        ("UNPACKED_BYTES", 9999, saved(pd.DataFrame({"a": ["x" * 999] * 99}).to_parquet)),
        ("ROWS", 5, TABLE),
        ("ROWS", 3, FILES["parquet"]),
        ("ROWS", 3, FILES["JSON Lines"]),
        ("ROWS", 3, npy(POINTS)),
        ("ROWS", 99, "*Vertices 100\n"),
        ("COLUMNS", 2, TABLE),
        ("CELLS", 10, TABLE),
        ("CELLS", 10, FILES["xlsx"]),
        ("MATRIX_ROWS", 2, "0,1.5,2\n1.5,0,3\n2,3,0\n"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isupper() else "",
)
def test_limits(monkeypatch, limit, value, content):
    monkeypatch.setattr(limits, limit, value)
    assert "limit" in refusal(content)


def test_paths_and_bad_arguments(tmp_path):
    FRAME.to_csv(tmp_path / "sites.csv")
    assert read_dataset(tmp_path / "sites.csv").feature_names == ("x", "y")
    for data, options in [(tmp_path, {}), (tmp_path / "no", {}), (5, {}), (FRAME, {"sep": ","})]:
        with pytest.raises(InputError):
            read_dataset(data, **options)
