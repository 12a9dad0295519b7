import bz2
import gzip
import io
import json
import lzma
import pickle
import tarfile
import tomllib
import uuid
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from cmsc_app.components.browser import packet
from cmsc_app.components.tree_view.parts import of_picture
from cmsc_core import InputError, build_graph, read_dataset
from cmsc_core._drawing import Layout
from cmsc_core._reading import limits
from tests.reading.reading import content_of, notes, read, read_file, refusal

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


def archive(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return file.getvalue()


def tar(name, content):
    file, member = io.BytesIO(), tarfile.TarInfo(name)
    member.size = len(content)
    with tarfile.open(fileobj=file, mode="w") as packed:
        packed.addfile(member, io.BytesIO(content))
    return file.getvalue()


def ods(rows):
    def cell(value):
        kind = "string" if isinstance(value, str) else "float"
        number = f' office:value="{value}"' * (kind == "float")
        text = f"<text:p>{value}</text:p>"
        return f'<table:table-cell office:value-type="{kind}"{number}>{text}</table:table-cell>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<table:table table:name="A">{body}</table:table>',
        }
    )


FILES = {
    "xls": content_of("sites.xls"),
    "ods": ods([[], list(FRAME), *FRAME.to_numpy().tolist()]),
    "zip": archive({"a/sites.csv": FRAME.to_csv(), "__MACOSX/a/._sites.csv": "", "README": "hi"}),
    "tar.bz2": bz2.compress(tar("sites.csv", FRAME.to_csv().encode())),
    "xz": lzma.compress(FRAME.to_csv().encode()),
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


def test_rows_of_a_sheet_keep_their_numbers():
    assert read(FILES["xlsx, offset"]).findings.preview.index.tolist() == [5, 6, 7, 8]


def test_a_triangle_in_a_sheet():
    rows = [[None, "a", "b", "c"], ["a", 0], ["b", 2, 0], ["c", 4, 3, 0]]
    assert read(workbook(Sheet=rows)).matrix.tolist() == [[0, 2, 4], [2, 0, 3], [4, 3, 0]]


def test_a_stray_cell_in_the_far_corner_cannot_end_the_process():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    assert "stray cells" in refusal(saved(book.save))


def test_one_file_of_an_archive_is_chosen_and_can_be_changed():
    content = archive({"small.csv": "x\n1.5\n4\n", "data/sites.csv": FRAME.to_csv()})
    assert "Read the file “data/sites.csv”" in notes(read(content))
    assert read(content, sheet="small.csv").n_vertices == 2


def test_parquet_keeps_ids_and_dates():
    assert read_file("range_index.parquet").ids.tolist() == ["101", "102", "103", "104", "105"]
    assert read_file("decimal_ids.parquet").ids.tolist() == [str(10**18 + i) for i in range(5)]
    months = read_file("periods.parquet")
    assert (months.feature_names, months.table["m"][1]) == (("x", "y"), "2020-02-01")
    stores = pd.DataFrame(POINTS, pd.Index([7, 3, 40, 2], name="store"), ["x", "y"])
    assert read(saved(stores.to_parquet)).ids.tolist() == ["7", "3", "40", "2"]
    assert read(saved(stores.set_index("y", append=True).to_parquet)).ids[0] == "7 3"
    keys = pa.array([uuid.UUID(int=i).bytes for i in range(4)], pa.binary(16))
    table = pa.table({"id": keys, "x": FRAME["x"]})
    assert read(saved(lambda file: pq.write_table(table, file))).ids[3] == str(uuid.UUID(int=3))


def test_arff_with_comments_quotes_weights_and_sparse_rows():
    assert read_file("trailing_comment.arff").n_vertices == 4
    rows = """'it\\'s, 5%',1,2,1 % checked\n"b",3,4,2,{5}\n{0 'c d', 2 7}, {2}\n"""
    dataset = read(ARFF.partition("007")[0] + rows, scaling="none")
    assert dataset.ids.tolist() == ["it's, 5%", "b", "c d"]
    assert dataset.features.tolist() == [[1, 2], [3, 4], [0, 7]]
    assert (dataset.weight.tolist(), dataset.table["kind"].tolist()) == ([1, 5, 2], list("121"))


def test_the_largest_tree_fits_in_one_message_to_the_browser():
    config = tomllib.loads((Path(__file__).parents[2] / ".streamlit/config.toml").read_text())
    n = 5000
    dataset = read_dataset(np.random.default_rng(0).normal(size=(n, 3)))
    layout = Layout(dataset.features, ("x", "y", "z"), names=dataset.ids)
    parts = of_picture(build_graph(dataset), layout, dataset.table["column 1"]).values()
    per_vertex = sum(len(packet(part.content())) for part in parts) / n
    # Labels and marks come with it. Names and a column of text are at most the file itself.
    largest = (per_vertex + 8) * limits.ROWS + limits.UNPACKED_BYTES
    assert largest < config["server"]["maxMessageSize"] * 10**6


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (npy(np.array([{}, {}], object)), "pickled"),
        (gzip.compress(b"X\n\x00\x00\x00\x03"), "an R data file"),
        (saved(FRAME.to_stata), "a Stata file"),
        (saved(FRAME.to_feather), "Feather"),
        (">one\nACGTACGTACGT\n>two\nACGTACGTACGA\n", "sequences"),
        ("digraph G {\n a -> b;\n}", "DOT"),
        ("c A triangle\nc\np edge 3 3\ne 1 2\ne 2 3\ne 1 3\n", "DIMACS"),
        (pickle.dumps([1, 2]), "pickle"),
        (npy(np.zeros((2, 2, 2))), "shape (2, 2, 2)"),
        (npy(POINTS)[:-8], "too short"),
        (FILES["xlsx"][:-100], "cut short"),
        (FILES["parquet"][:-100], "cut short"),
        (archive({"README.txt": "hello"}), "no data file"),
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
        ("UNPACKED_BYTES", 1000, archive({"xl/workbook.xml": " " * 2000})),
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
