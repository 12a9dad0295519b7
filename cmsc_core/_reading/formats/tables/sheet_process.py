"""The program that reads a sheet. `workbooks` runs it with the workbook on its standard input.

calamine lays a sheet out as a full rectangle, and ends the whole process if that does not fit in
memory. One stray cell in a far corner is enough, so it must not run inside the server. This file
imports nothing of ours, so that it starts at once.
"""

import datetime
import io
import json
import sys
from contextlib import suppress
from typing import Any

END_OF_CELL = "\x00"


def value_text(value: object) -> str:
    """A value as text that reads back as the same value, whatever the decimal mark."""
    if isinstance(value, float):
        text = float.__repr__(value).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and text[-3:].isdigit() else text
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return str(value)


def _cell_text(value: object) -> str:
    if isinstance(value, str):
        return value.replace(END_OF_CELL, "")
    is_long = isinstance(value, float) and 1e16 <= value < 1e21  # An ID, perhaps.
    return f"{value:.0f}" if is_long else value_text(value)


def _likeliest(workbook: Any, names: list[str]) -> Any:
    """A sheet of data ranks above a cover sheet, and that above an empty one."""
    best, best_rank = None, (False, False)
    for name in names:
        sheet = workbook.get_sheet_by_name(name)
        counts = [len(row) - row.count("") for row in sheet.to_python(nrows=50)]
        rank = sum(count > 1 for count in counts) > 2, any(counts)
        if best is None or rank > best_rank:
            best, best_rank = sheet, rank
        if all(rank):
            break
    return best


def _read(content: bytes, wanted: str | None) -> tuple[dict[str, Any], str]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    sheet = _likeliest(workbook, [wanted] if wanted in names else visible or names)
    lengths, lines, rows = [], [], []
    if sheet.start is not None:
        margin = [""] * sheet.start[1]
        for number, values in enumerate(sheet.iter_rows(), start=1):
            if values.count("") < len(values):
                while values[-1] == "":
                    values.pop()
                lengths.append(len(margin) + len(values))
                lines.append(number)
                rows.append(END_OF_CELL.join([*margin, *map(_cell_text, values)]))
    layout = {"sheets": names, "sheet": sheet.name, "lengths": lengths, "lines": lines}
    return layout, END_OF_CELL.join(rows)


def main() -> None:
    """Write one line of JSON on the sheet's layout, and then its cells."""
    request = json.loads(sys.stdin.buffer.readline())
    with suppress(ImportError, ValueError, OSError):  # Not every system has this limit.
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (request["memory"], request["memory"]))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    layout, cells = _read(sys.stdin.buffer.read(), request["sheet"])
    sys.stdout.buffer.write(f"{json.dumps(layout)}\n{cells}".encode(errors="replace"))


if __name__ == "__main__":
    main()
