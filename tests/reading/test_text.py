import gzip

import pytest

from tests.reading.reading import notes, read, refusal

CLEAN = "x,y\n1.5,20\n-2.25,31\n4,12.5\n0.5,17\n"
POINTS = [[1.5, 20], [-2.25, 31], [4, 12.5], [0.5, 17]]
HEADERLESS = CLEAN.removeprefix("x,y\n")
GERMAN = CLEAN.replace(",", ";").replace(".", ",")

SAME_TABLE = {
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", " "),
    "aligned": "   x      y\n  1.5    20\n-2.25    31\n    4  12.5\n  0.5 \t 17\n",
    "space after comma": CLEAN.replace(",", ", "),
    "decimal commas": GERMAN,
    "decimal commas and spaces": GERMAN.replace(";", " "),
    "quoted decimal commas": 'x,y\n"1,5",20\n"-2,25",31\n4,"12,5"\n"0,5",17\n',
    "all quoted": '"x","y"\n"1.5","20"\n"-2.25","31"\n"4","12.5"\n"0.5","17"\n',
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "UTF-8 mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "gzip": gzip.compress(CLEAN.encode()),
    "Excel's hint": "sep=;\n" + GERMAN,
    "title": "Survey of sites\n\n" + CLEAN,
    "title that fits": "Survey, spring\n" + CLEAN,
    "padded title": "Survey,\n,\n" + CLEAN,
    "title above spaces": "My sites\n" + CLEAN.replace(",", " "),
    "comments": "# made on 1 May, 2024\n# by: me\n" + CLEAN,
    "comment among rows": CLEAN.replace("4,", "# second batch\n4,"),
    "numpy's header": "# " + CLEAN.replace(",", " "),
    "numpy's header with commas": "# " + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,\n"),
    "empty columns": "".join(f",{line.replace(',', ',,')},\n" for line in CLEAN.split()),
    "separators after the rows": "x,y\n" + HEADERLESS.replace("\n", ",\n"),
    "separator after the header": "x,y,\n" + HEADERLESS,
    "code fence": f"```csv\n{CLEAN}```\n",
    "Markdown": "| x | y |\n|---|---:|\n" + "".join(f"| {x} | {y} |\n" for x, y in POINTS),
    "a count above": "Count,4\n" + CLEAN,
    "remarks on some rows": CLEAN.replace("x,y", "x,y,remark").replace("31", "31,checked"),
    "footer": CLEAN + "\nSource: our survey\n",
    "repeated header": CLEAN.replace("4,", "x,y\n4,"),
    "R write.csv": '"","x","y"\n"1",1.5,20\n"2",-2.25,31\n"3",4,12.5\n"4",0.5,17\n',
    "R write.table": '"x" "y"\n"1" 1.5 20\n"2" -2.25 31\n"3" 4 12.5\n"4" 0.5 17\n',
    "pandas index": ",x,y\n0,1.5,20\n1,-2.25,31\n2,4,12.5\n3,0.5,17\n",
    "other spellings": "x,y\n+1.5,2e1\n−2.25,3.1D+01\n4.,$12.50\n.5, 17 \n",
}


@pytest.mark.parametrize("content", SAME_TABLE.values(), ids=SAME_TABLE)
def test_an_ordinary_file_reads_like_the_clean_one(content):
    dataset = read(content)
    assert dataset.features.tolist() == POINTS
    assert dataset.feature_names == ("x", "y")
    assert len(dataset.table) == 4


@pytest.mark.parametrize(
    "content",
    [
        HEADERLESS,
        GERMAN.removeprefix("x;y\n"),
        GERMAN.removeprefix("x;y\n").replace(";", " "),
        "Survey, 2024\n" + GERMAN.removeprefix("x;y\n"),
        "# made by: me\n" + HEADERLESS,
        "4\n" + HEADERLESS,
    ],
)
def test_a_file_without_a_header_keeps_its_first_row(content):
    dataset = read(content)
    assert dataset.features.tolist() == POINTS
    assert "--header" in notes(dataset)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("0,1\n1.5,2.0\n3.0,4.5\n2.5,1.0\n", ("0", "1")),
        (",0,1\n0,5,2\n1,3,4\n2,8,1\n", ("0", "1")),
        ("country,2019,2020\nChad,5,2\nPeru,3,4\nFiji,8,1\n", ("2019", "2020")),
        ("x,x,\n5,2,1\n3,4,9\n8,1,4\n", ("x", "x (2)", "column 3")),
        ("#,a,b\n1,5,2\n2,3,4\n3,8,1\n", ("a", "b")),
    ],
)
def test_odd_headers(content, names):
    dataset = read(content)
    assert (dataset.feature_names, len(dataset.table)) == (names, 3)


def test_a_first_row_with_gaps_is_still_data():
    dataset = read("1.5,,\n2,3,4\n5,1,7\n8,9,1\n0,2,2\n")
    assert dataset.used_rows.tolist() == [1, 2, 3, 4]


def test_a_row_of_units_is_listed_and_the_names_are_kept():
    dataset = read("x,y\n(cm),(kg)\n" + HEADERLESS)
    assert (dataset.feature_names, dataset.features.tolist()) == (("x", "y"), POINTS)
    assert dataset.left_out.to_dict() == {0: "“x” is not a number"}


def test_rows_of_empty_cells_are_counted():
    assert "Skipped 1 row of empty cells" in notes(read(CLEAN.replace("4,", ",\n4,") + ",\n"))


def test_options_override_detection():
    dataset = read("9;9\n7;8\n1;2\n3;5\n", skip_rows=1, header=True, separator="semicolon")
    assert (dataset.feature_names, dataset.features.tolist()) == (("7", "8"), [[1, 2], [3, 5]])


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Zürich", "Besançon", "Málaga"]),
        ("cp1251", ["Москва", "Новосибирск", "Екатеринбург"]),
        ("cp932", ["東京の中心", "おおさか", "さっぽろ市"]),
    ],
)
def test_code_pages_are_detected_and_stated(encoding, names):
    text = "name,x\n" + "".join(f"{name},{i}.5\n" for i, name in enumerate(names))
    dataset = read(text.encode(encoding))
    assert dataset.ids.tolist() == names
    assert "--encoding" in notes(dataset)


def test_a_chosen_encoding_is_used():
    assert read("name,x\nŁódź,1\nb,3\n".encode("cp1250"), encoding="cp1250").ids[0] == "Łódź"


def test_quoted_cells_keep_separators_marks_and_line_ends():
    dataset = read('name,x\n"a, b",1.5\n"say ""hi""",2\n"two\nlines",7\n5" disk,3\n')
    assert dataset.ids.tolist() == ["a, b", 'say "hi"', "two\nlines", '5" disk']


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ('v,w\n"1,234.5",1\n"12,345",2\n', [1234.5, 12345]),
        ('v,w\n"1,234",1\n850,2\n', [1234, 850]),
        ("v;w\n1.234,5;1\n12.345;2\n", [1234.5, 12345]),
        ("v;w\n1.234;0,5\n850;2\n", [1234, 850]),
        ("v;w\n1,234;1\n2,500;2\n", [1.234, 2.5]),
        ("v;w\n1\u202f234,5;1\n1'000;2\n", [1234.5, 1000]),
        ("v\tw\n1.234\t1\n850\t2\n", [1.234, 850]),
        ("v,w\n12%,1\n(3.5),2\n", [0.12, -3.5]),
    ],
)
def test_thousands_separators_and_decimal_marks(content, values):
    assert read(content).table["v"].tolist() == values


@pytest.mark.parametrize(
    ("content", "point", "comma"),
    [("v\tw\n1,234\t1\n850\t2\n", 1234, 1.234), ("v;w\n1.234;1\n850;2\n", 1.234, 1234)],
)
def test_an_ambiguous_number_asks_for_the_decimal_mark(content, point, comma):
    message = refusal(content)
    assert "Line 2, column “v”" in message and "--decimal" in message
    assert read(content, decimal="point").table["v"][0] == point
    assert read(content, decimal="comma").table["v"][0] == comma


def test_one_column_with_decimal_commas_asks_for_the_separator():
    content = "height\n1,5\n2,25\n7,0\n"
    assert "--separator" in refusal(content)
    assert read(content, separator="semicolon").features.tolist() == [[1.5], [2.25], [7]]


def test_one_column():
    assert read("my values\n1.5\n2\n7\n").feature_names == ("my values",)
    assert read("1.5\n2\n7\n").features.tolist() == [[1.5], [2], [7]]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        (" \n\n", "empty"),
        ("x,y\n", "no rows of data"),
        (CLEAN + "3", "Line 6 has 1 value, but the table has 2 columns. The file seems cut short"),
        (CLEAN.replace("31", "3,1"), "Line 3 has 3 values"),
        ("a,b,c\n1,2,3\n4,5\n6,7,9\n1,1,2\n", "Line 3 has 2 values"),
        ("a,b,c\n1,2\n4,5,1\n6,7,9\n1,1,2\n", "Line 2 has 2 values"),
        ("x,y\n1,5,2,5\n3,5,4,5\n1,0,7,5\n", "Line 2 has 4 values"),
        (CLEAN.replace("4,", '"4,'), "Line 4 opens a quotation mark"),
        (bytes(range(256)) * 4, "binary"),
        ("n,x\nété,1\nhôtel,2\n".encode() + b"\xc3", "Line 4 is not valid utf-8"),
        (gzip.compress(CLEAN.encode())[:-12], "cut short"),
        (CLEAN.replace("31", "3\0"), "Line 3 holds a NUL"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Office"),
        ("<!DOCTYPE html><html></html>", "web page"),
    ],
)
def test_a_bad_file_gets_a_message_with_its_place(content, words):
    assert words in refusal(content)
