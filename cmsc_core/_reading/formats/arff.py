"""Weka's ARFF. SciPy's reader is not used, since it refuses text attributes such as IDs."""

import re

import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading.cells.table import Table
from cmsc_core._reading.text.delimited import parse_quoted
from cmsc_core._reading.text.rows import Rows, in_batches
from cmsc_core._reading.wording import counted

_ATTRIBUTE = re.compile(r"""(?im)^[ \t]*@attribute[ \t]+('[^'\n]*'|"[^"\n]*"|[^\s{]+)[ \t]*(\S)""")


def read_arff(text: bytes) -> Table:
    start = re.search(rb"(?im)^[ \t]*@data[ \t]*$", text)
    attributes = _ATTRIBUTE.findall(text[: start.start()].decode()) if start else []
    if not start or not attributes:
        raise InputError("The file has no @attribute lines above a @data line, so it is not ARFF.")
    body = re.sub(rb"(?m)^[ \t]*%.*$", b"", text[start.end() :])
    if re.search(rb"(?m)^[ \t]*\{", body):
        raise InputError("The ARFF file is sparse, which is not supported. Save it as dense ARFF.")
    first_line = text.count(b"\n", 0, start.end()) + 1
    sign = "," if b"," in body or len(attributes) == 1 else " "
    quote = '"' if re.search(rb'(?m)(^|, ?)"', body) else "'"
    rows = Rows.collect(in_batches(parse_quoted(body, sign, first_line, quote, escape="\\")))
    rows = rows[rows.n_filled > 0]
    if not len(rows):
        raise InputError("There is no data below the @data line.")
    if len(wrong := rows[rows.lengths != len(attributes)]):
        raise InputError(
            f"Line {wrong.lines[0]:,} has {counted(int(wrong.lengths[0]), 'value')}, but the file "
            f"declares {counted(len(attributes), 'attribute')}. Mend or remove that line."
        )
    columns = []
    for position, (_, type_start) in enumerate(attributes):
        cells = pc.utf8_trim_whitespace(rows.column(position))
        cells = pc.if_else(pc.equal(cells, "?"), None, cells)
        columns.append(cells.dictionary_encode() if type_start == "{" else cells)
    header = [name.strip("'\"") for name, _ in attributes]
    return Table.of(header, columns, lines=rows.lines, unit="line")
