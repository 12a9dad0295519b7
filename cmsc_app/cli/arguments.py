"""The commands and their flags, which are permanent."""

import argparse
import sys
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from cmsc_app.cli.reading_flags import add_reading_flags
from cmsc_app.study.flags import row_numbers


class _Parser(argparse.ArgumentParser):
    """Takes no abbreviations, since a later flag could make one ambiguous."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"cmsc: {message}. See {self.prog} --help.\n")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # A Windows code page may lack Greek letters.
            stream.reconfigure(errors="replace")
    parser = _Parser(
        prog="cmsc",
        description="Find clusters and outliers by exact sparsest cuts of a spanning tree. "
        "Without a command, open the app.",
    )
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    _add_app(commands.add_parser("app", help="open the app in a browser"))
    _add_solve(commands.add_parser("solve", help="print each row's cluster"))
    names_no_command = not argv or (argv[0].startswith("-") and argv[0] not in ("-h", "--help"))
    return parser.parse_args(["app", *argv] if names_no_command else argv)


def _add_app(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="data or a workspace to open, in place of a sample")
    add("--port", type=_port, metavar="N", help="by default the first free one from 8501")
    add("--host", default="127.0.0.1", help="the address to listen on; 127.0.0.1 by default")
    add("--no-browser", action="store_true", help="do not open a browser")
    add_reading_flags(parser)


def _add_solve(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Print CSV that starts with the columns id,cluster. An outlier's cluster is -1. The exit "
        "status is 0 when solved, 1 when infeasible and 2 on bad input."
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="the data, a workspace, or - for standard input")
    add(
        "-k",
        "--clusters",
        type=_auto_or(int),
        metavar="KAPPA",
        help="clusters κ, or auto for the first suggestion; only a workspace needs none",
    )
    add(
        "-l",
        "--outliers",
        type=_auto_or(int),
        metavar="LAMBDA",
        help="outliers allowed λ; by default the number of isolated and forced points",
    )
    add("--xi", type=float, help="worst expansion allowed ξ; by default there is no limit")
    add(
        "--oddest-first",
        action=argparse.BooleanOptionalAction,
        help="set aside the λ rows of the highest outlier scores, and solve the rest",
    )
    add(
        "-o",
        "--output",
        metavar="OUT",
        help="write to this file; .xlsx gives a workbook, .nwk or .graphml the tree, and .cmsc a "
        "workspace",
    )
    add("--json", action="store_true", help="write JSON instead of CSV")
    add("--reasons", action="store_true", help="add each outlier's most unusual values")

    about_rows = (
        "Rows count from 1 and are joined by commas. The first two replace a column's marks."
    )
    add = parser.add_argument_group("marks", about_rows).add_argument
    add("--force-outliers", type=row_numbers, metavar="ROWS", help="rows that must be outliers")
    add("--force-inliers", type=row_numbers, metavar="ROWS", help="rows that must stay in")
    repeated: dict[str, Any] = {"type": row_numbers, "action": "append"}
    add("--together", metavar="ROWS", help="rows that share a cluster; may be repeated", **repeated)
    add("--cut", dest="cuts", metavar="ROW,ROW", help="an edge to cut; may be repeated", **repeated)

    add = parser.add_argument_group("weighting the tree").add_argument
    add(
        "--contamination",
        type=_auto_or(float),
        metavar="SHARE",
        help="outlier sensitivity: auto (the default), the share of isolated points, or 0",
    )
    add("--similarity", metavar="RULE", help="crossings (the default), inverse or exponential")
    add("--spanning", metavar="RULE", help="reachability (the default) or distance")
    add("--rule", help="auto (the default), or classic for the trees of release 0.1")
    add(
        "--exact-neighbours",
        action="store_true",
        default=None,
        help="never approximate, however large the data",
    )
    add_reading_flags(parser)


def _auto_or(kind: type) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            return text if text == "auto" else kind(text)
        except ValueError:
            wanted = "a whole number" if kind is int else "a number"
            raise argparse.ArgumentTypeError(f"{text!r} is neither auto nor {wanted}") from None

    return convert


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 1 to 65535")
    return int(text)
