import csv
import io

import numpy as np
import openpyxl
import pandas as pd

from cmsc_core._writing import csv_bytes, labelled_rows, xlsx_bytes, xlsx_notes
from tests.reading.reading import read

RISKY = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1"]


def test_every_row_is_exported_as_the_user_wrote_it():
    dataset = read(
        "id,x,count,cluster,share,zip\n007,-1.5,3,a,5%,01\n8,oops,4,b,10%,01\n09,2.5,,a,7%,20\n"
        "10,4.25,9,a,1%,30\n11,0.5,2,b,2%,30\n"
    )
    frame = labelled_rows(dataset, np.array([0, -1, 1]), {"score": [0.5, 2.0, 0.25]})
    assert csv_bytes(frame).decode().splitlines() == [
        "id,cluster,score,x,count,cluster_input,share,zip",
        "007,0,0.5,-1.5,3,a,5%,01",
        "8,,,oops,4,b,10%,01",
        "09,,,2.5,,a,7%,20",
        "10,-1,2.0,4.25,9,a,1%,30",
        "11,1,0.25,0.5,2,b,2%,30",
    ]


def test_csv_holds_no_formulas_and_negative_numbers_stay():
    frame = pd.DataFrame({"=name": [*RISKY, "-5", "a\r=1"], "n": -1.5})
    header, *rows = csv.reader(io.StringIO(csv_bytes(frame).decode(), newline=""))
    assert header == ["'=name", "n"]
    assert [row[0] for row in rows] == [*("'" + text for text in RISKY), "-5", "a\n=1"]
    assert {row[1] for row in rows} == {"-1.5"}


def test_xlsx_stores_text_as_text_and_numbers_as_numbers():
    frame = pd.DataFrame({"=name": [*RISKY, "007", "#N/A", "bell\x07"], "n": -1.5})
    texts, numbers = openpyxl.load_workbook(io.BytesIO(xlsx_bytes(frame))).active.columns
    assert [cell.value for cell in texts] == ["=name", *RISKY, "007", "#N/A", "bell\ufffd"]
    assert {cell.data_type for cell in texts} == {"s"}
    assert {cell.value for cell in numbers[1:]} == {-1.5}


def test_xlsx_takes_more_sheets_and_says_what_it_cannot_hold():
    frame = pd.DataFrame({"text": ["a\uffff", "x" * 40_000]})
    book = openpyxl.load_workbook(io.BytesIO(xlsx_bytes(frame, {"Summary": frame[:1]})))
    assert (book["Summary"]["A2"].value, book["Clusters"]["A3"].value[-2:]) == ("a\ufffd", "x…")
    assert "Cut 1 cell" in xlsx_notes(frame)[0]
    assert xlsx_notes(frame[:1]) == []
