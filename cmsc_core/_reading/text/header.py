"""Where a table starts among the first rows of a file, and whether it starts with names."""

import math
import re
from collections import Counter
from itertools import pairwise

from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.numbers import is_missing, is_number
from cmsc_core._reading.findings import Findings

Row = list[str]

COMMENT = re.compile(r"\s*(#|%|//)")
_UNIT = re.compile(r"[(\[].*[)\]]|[kcmµn]?[mgsl]|°[CF]?|%|[$€£]|[<>].*|")
_WHOLE = re.compile(r"\s*-?\d+\s*")


def find_start(top: list[Row], lengths: list[int], is_sheet: bool) -> int:
    """The first row below any titles and comments. ``top`` may hold only the rows' first cells."""
    numeric = _numeric_positions(top)
    body = range(len(top) // 2, len(top))
    width = Counter(lengths[i] for i in reversed(body)).most_common(1)[0][0]
    filled = sorted(_n_filled(top[i]) for i in body)[len(body) // 2]

    def fits(i: int) -> bool:
        """Whether the row is as wide as the table. R leaves the row names without a heading."""
        is_wide = is_sheet or lengths[i] >= width - 1
        is_index_header = filled == 2 and len(top[i]) == 2 and not top[i][0].strip()
        return is_wide and (_n_filled(top[i]) > filled / 2 or is_index_header)

    fitting = [i for i in range(len(top)) if fits(i)] or [0]
    plain = [i for i in fitting if not _is_comment(top[i])] or fitting
    first_data = _first_data([top[i] for i in plain], plain, numeric)
    if first_data is None:
        return next((i for i in plain if is_sheet or lengths[i] >= width), plain[0])
    above = [i for i in plain if i < first_data]
    if _start_an_edge_list([top[i] for i in above], top[first_data:]):
        return above[0]
    if above:
        return max(reversed(above), key=lambda i: _merit(top[i], is_sheet or lengths[i] == width))
    # numpy.savetxt and many edge lists put the names in the last comment.
    comment = _uncommented(top[first_data - 1]) if first_data else []
    if _is_comment(top[first_data - 1]) and len(comment) == len(top[first_data]):
        return first_data - (not any(is_number(cell) or ":" in cell for cell in comment))
    # Rows too empty or too short to fit are data all the same, if they hold only numbers.
    while first_data and all(is_number(cell) or is_missing(cell) for cell in top[first_data - 1]):
        if lengths[first_data - 1] == 1 < width and not is_sheet:
            break
        first_data -= 1
    return first_data


def _first_data(rows: list[Row], positions: list[int], numeric: list[int]) -> int | None:
    """A first line such as "Count, 3" is half like data. It is a title if names come below it."""
    likely = [i for i, row in enumerate(rows) if _is_data(row, numeric)]
    clean = next((i for i in likely if _is_data(rows[i], numeric, share=1)), 0)
    if likely and likely[0] == 0 < clean and clean - 1 not in likely:
        return positions[clean] if not any(map(is_missing, rows[clean - 1])) else positions[0]
    return positions[likely[0]] if likely else None


def has_header(top: list[Row]) -> bool:
    first, body = top[0], top[1:]
    numeric = _numeric_positions(top)
    if not body:
        return not any(map(is_number, first))
    if _is_comment(first) or not numeric:
        return True
    if not _is_data(first, numeric):
        return not all(is_missing(first[i]) for i in numeric if i < len(first))
    return _are_numbered_names(first, body)


def is_like_the_answers_below(top: list[Row]) -> bool:
    """Whether a first row of words is a row of answers, since its cells come up again."""
    first, body = top[0], top[1:]
    if len(first) < 2 or _is_comment(first) or names.edge_ends(first):
        return False
    recurs = [
        any(row[i : i + 1] == [cell] for row in body if row != first)
        for i, cell in enumerate(first)
        if cell.strip()
    ]
    return sum(recurs) > 0.75 * len(recurs)


def heads_an_index(top: list[Row]) -> bool:
    """pandas leaves the corner empty above its row numbers, which may be the only numbers."""
    corner, *rest = top[0]
    are_words = all(cell.strip() and not is_number(cell) for cell in rest)
    return not corner.strip() and are_words and all(_WHOLE.fullmatch(row[0]) for row in top[1:])


def are_years_or_steps(top: list[Row], findings: Findings) -> bool:
    """Whether numbers beside a word name the columns, being in order and unlike those below.

    Years qualify, and so do wavelengths or doses if there are enough of them.
    """
    first, body = top[0], top[1:]
    positions = [i for i, cell in enumerate(first) if is_number(cell)]
    numbers = [_plain_number(first[i]) for i in positions]
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    is_ordered = all(step > 0 for step in steps) or all(step < 0 for step in steps)
    if not body or not positions or not is_ordered:
        return False
    below = [
        [_plain_number(row[i]) for row in body if i < len(row) and is_number(row[i])]
        for i in positions
    ]
    n_apart = sum(map(_lies_apart, numbers, below))
    is_word = not any(row[0] == first[0] for row in body)
    if not all(re.fullmatch(r"\s*(1[89]|2[01])\d\d\s*", first[i]) for i in positions):
        return (
            is_word and positions[0] > 0 and n_apart >= max(5, 0.9 * len(numbers)) and len(body) > 3
        )
    if all(1800 <= value < 2200 and value % 1 == 0 for value in below[0]):
        return False
    has_fractions = any(value % 1 > 0 for value in below[0][:3])
    if is_word and (n_apart or has_fractions or len(numbers) > 2) and positions != [0]:
        return True
    findings.doubt(
        "The first row is read as data, though its numbers may be years.",
        "Read it as the header",
        header=True,
    )
    return False


def _plain_number(cell: str) -> float:
    """Near enough to compare sizes."""
    digits = re.search(
        r"-?\d+(\.\d+)?([eE]-?\d+)?", re.sub(r"[, ](?=\d{3}\b)", "", cell).replace(",", ".")
    )
    return float(digits[0]) if digits else math.nan


def _lies_apart(number: float, values: list[float]) -> bool:
    """Whether it is under half the smallest value, or over twice the largest."""
    sizes = list(map(abs, values))
    return bool(sizes) and not min(sizes) / 2 <= abs(number) <= 2 * max(sizes)


def header_names(row: Row) -> Row:
    return _uncommented(row) if _is_comment(row) else row


def _is_comment(row: Row) -> bool:
    """A lone sign heads a column of row numbers, and #a is a name."""
    start = row[0].strip()
    if not COMMENT.match(start) or is_missing(start) or re.match(r"[#%] of\b", start):
        return False
    return not (len(row) > 1 and re.fullmatch(r"[#%]\S*", start))


def _uncommented(row: Row) -> Row:
    return [row[0].lstrip("#%/ "), *row[1:]]


def _n_filled(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _start_an_edge_list(rows: list[Row], below: list[Row]) -> bool:
    """Edges between names can stand above edges between numbers. Unlike titles, they share ends."""
    if len(rows) < 2 or names.edge_ends(rows[-1]):
        return False
    ends = Counter(cell for row in rows + below for cell in set(row[:2]) if cell.strip())
    is_shared = any(ends[cell] > 1 and not is_number(cell) for row in rows for cell in row[:2])
    return len(rows[0]) <= 3 and (is_shared or names.edge_ends(rows[0]) is not None)


def _merit(row: Row, is_full_width: bool) -> tuple[bool, int, bool]:
    """Among rows of text, a header beats titles above it and a row of units below it."""
    cells = [cell.strip() for cell in row]
    n_units = sum(bool(_UNIT.fullmatch(cell)) for cell in cells)
    n_names = len({cell for cell in cells[1:] if cell and not is_missing(cell)})
    return is_full_width, n_names, n_units <= len(cells) / 2


def _numeric_positions(top: list[Row]) -> list[int]:
    """The columns that hold numbers in most of the lower rows."""
    votes: Counter[int] = Counter()
    for row in top[max(len(top) // 2, len(top) - 20) :]:
        for position, cell in enumerate(row):
            if not is_missing(cell):
                votes[position] += 1 if is_number(cell) else -1
    return [position for position, vote in votes.items() if vote > 0]


def _is_data(row: Row, numeric: list[int], share: float = 0.5) -> bool:
    cells = [row[i] for i in numeric if i < len(row) and not is_missing(row[i])]
    return bool(cells) and sum(map(is_number, cells)) >= share * len(cells)


def _are_numbered_names(first: Row, body: list[Row]) -> bool:
    """Whether a first row of numbers names the columns: pandas's 0, 1, 2, years, or a matrix's."""
    corner, labels = first[0].strip(), [row[0].strip() for row in body]
    if not is_number(corner):
        are_names = len(set(labels)) == len(labels) and all(
            _WHOLE.fullmatch(label) or not is_number(label) for label in labels
        )
        shared = min(len(first) - 1, len(labels))
        is_mirrored = (
            shared > 1 and [cell.strip() for cell in first[1:]][:shared] == labels[:shared]
        )
        if names.is_id(corner) or is_mirrored or (not corner and are_names):
            return True
    positions = [i for i, cell in enumerate(first) if is_number(cell)]
    if not all(_WHOLE.fullmatch(first[i]) and len(first[i]) < 10 for i in positions):
        return False
    numbers = [int(first[i]) for i in positions]
    below = [row[i] for row in body for i in positions if i < len(row) and not is_missing(row[i])]
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    if numbers == list(range(len(numbers))) and not any(map(_WHOLE.fullmatch, below)):
        return True
    if len(steps) != 1 or min(steps) <= 0:
        return False
    if all(_is_year(first[i]) for i in positions):
        return not any(map(_is_year, below[:2]))
    is_matrix_row = len(body[0]) > 1 and numbers[0] == 0 and body[0][:2] == [first[1], first[0]]
    is_long = len(numbers) >= (4 if numbers[0] == 0 else 5)
    return is_long and not is_matrix_row and not _is_evenly_spaced(body[0], positions)


def _is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"\s*(19|20)\d\d\s*", cell))


def _is_evenly_spaced(row: Row, positions: list[int]) -> bool:
    if not all(i < len(row) and _WHOLE.fullmatch(row[i]) and len(row[i]) < 10 for i in positions):
        return False
    return len({int(row[j]) - int(row[i]) for i, j in pairwise(positions)}) == 1
