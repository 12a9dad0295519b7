"""xlsx, xlsb, xls and ods workbooks."""

import json
import re
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._errors import InputError, TooLargeError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import TEXT
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.tables import sheet_process
from cmsc_core._reading.options import ReadOptions
from cmsc_core._reading.text.rows import Rows
from cmsc_core._reading.wording import parsing

# What reading may take: a base, and a share for each byte of the file.
_MEMORY, _MEMORY_PER_BYTE = 1_500 * limits.MB, 100
_SECONDS, _SECONDS_PER_BYTE = 60, 10 / limits.MB


def read_sheet(content: bytes, options: ReadOptions, findings: Findings) -> Rows:
    with parsing("a workbook"):
        head, _, text = _run_reader(content, options.sheet).partition(b"\n")
        layout = json.loads(head)
    findings.choose_sheet(layout["sheets"], options.sheet, layout["sheet"], "sheet")
    lengths, lines = (np.array(layout[key], np.int64) for key in ("lengths", "lines"))
    whole = pa.array([text], pa.large_binary()).cast(TEXT)
    cells = pc.split_pattern(whole, sheet_process.END_OF_CELL).flatten()
    rows = Rows.collect([(cells[: lengths.sum()], lengths, lines)])
    return replace(rows, is_sheet=True)[rows.lines > (options.skip_rows or 0)]


def _run_reader(content: bytes, sheet: str | None) -> bytes:
    request = {"sheet": sheet, "memory": _MEMORY + _MEMORY_PER_BYTE * len(content)}
    try:
        result = subprocess.run(
            [sys.executable, "-P", sheet_process.__file__],
            input=f"{json.dumps(request)}\n".encode() + content,
            capture_output=True,
            timeout=_SECONDS + _SECONDS_PER_BYTE * len(content),
        )
    except subprocess.TimeoutExpired as error:
        raise InputError("The workbook takes too long to read. Save it as CSV.") from error
    if not result.returncode:
        return result.stdout
    complaint = result.stderr.decode(errors="replace").strip()
    if re.search("memory allocation|MemoryError|limit exceeded", complaint):
        raise TooLargeError(
            "The sheet is over the limit of what fits in memory, or the file is damaged. Delete "
            "any stray cells far from the table, or save it as CSV."
        )
    if "PasswordError" in complaint:
        raise InputError("The workbook has a password. Save it without one.")
    if "Cannot detect" in complaint and not content.startswith(b"PK"):
        raise InputError(
            "The file is damaged, has a password, or is an Office file other than a workbook. "
            "Save the data as xlsx or CSV."
        )
    raise ValueError(complaint.rpartition("\n")[2].partition(": ")[2])
