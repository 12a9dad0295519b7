"""The flags that say how a file is read: one for each control on the Data page."""

import argparse
import csv
import sys
from typing import TYPE_CHECKING, Any

from cmsc_core._reading import CHOICES, CONTROLS, ROLES, ReadOptions, flag

if TYPE_CHECKING:
    from cmsc_core._reading import Source


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags. The caller adds the positional argument ``file``."""
    group = parser.add_argument_group("reading the file", "What is not given is detected.")

    def add(option: str, text: str, **settings: Any) -> None:
        if option in CHOICES:
            settings["choices"] = CHOICES[option]
        group.add_argument(flag(option), dest=option, help=text, **settings)

    add("kind", "what the file holds: a table of points, a matrix or a graph")
    add("format", f"one of {', '.join(CHOICES['format'])}", metavar="FORMAT")
    add(
        "sheet",
        "the sheet of a workbook, the file in an archive or the array in a .npz",
        metavar="NAME",
    )
    add("encoding", "the encoding of text, such as utf-8 or cp1252", metavar="NAME")
    add("separator", "what separates the columns of text")
    add("decimal", "the decimal mark")
    add("skip_rows", "how many lines or rows lie above the table", metavar="N", type=int)
    add("header", "whether the first row names the columns", action=argparse.BooleanOptionalAction)
    add(
        "roles",
        f"give a column a role: {', '.join(ROLES)}; may be repeated",
        metavar="COLUMN=ROLE",
        action="append",
        type=_column_and_role,
    )
    add(
        "scaling",
        "divide features by their standard deviation, interquartile range or range, "
        "or take logarithms",
    )
    add("categories", "whether categories count; by default, only if there are no numbers")
    add(
        "missing",
        "leave out rows with gaps (the default), fill in the median, fill in from the nearest "
        "rows, or do that if over a tenth of the rows would go (auto)",
    )
    add("metric", "the distance between points; euclidean by default")
    add(
        "edge_columns",
        "the columns of an edge list",
        metavar="SOURCE,TARGET[,WEIGHT]",
        type=lambda text: next(csv.reader([text])),
    )
    add("edge_weights", "whether a larger edge weight means further apart or more alike")
    add("detection", "classic guesses as the first release did, to repeat older work")
    group.add_argument(
        "--nodes", metavar="FILE", help="a second table, joined to the rows or nodes by ID"
    )


def _column_and_role(text: str) -> tuple[str, str]:
    column, equals, role = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} must be COLUMN=ROLE, such as species=label")
    return column, role


def reading_from(args: argparse.Namespace) -> tuple["Source", ReadOptions]:
    """The file that ``args.file`` names, or standard input for ``-``, and how to read it."""
    from cmsc_core._reading import source_at, source_from

    options = ReadOptions(**{option: getattr(args, option) for option in CONTROLS})
    nodes = source_at(args.nodes) if args.nodes else None
    if str(args.file) == "-":
        return source_from("standard input", sys.stdin.buffer, nodes), options
    return source_at(args.file, nodes), options
