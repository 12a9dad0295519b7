"""The choices that a user can make about how a file is read.

Field names and values are stored in workspace files and mirrored by command-line flags, so they
are permanent. This module imports nothing heavy, since ``cmsc --help`` loads it.
"""

import codecs
import csv
import io
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, get_args

from cmsc_core._errors import InputError

Kind = Literal["points", "distances", "similarities", "edges"]
Format = Literal[
    "text",
    "xlsx",
    "xls",
    "ods",
    "parquet",
    "json",
    "arff",
    "npy",
    "npz",
    "mtx",
    "graphml",
    "gml",
    "gexf",
    "pajek",
    "newick",
    "adjacency",
]
Role = Literal[
    "feature", "id", "label", "weight", "potential", "latitude", "longitude", "marks", "ignored"
]
Separator = Literal["comma", "semicolon", "tab", "pipe", "space"]
DecimalMark = Literal["point", "comma"]
Scaling = Literal["none", "standard", "robust", "range", "log"]
Missing = Literal["omit", "fill", "nearest", "auto"]
Categories = Literal["ignore", "use"]
Metric = Literal["euclidean", "manhattan", "cosine", "hamming"]
Detection = Literal["current", "classic"]
EdgeMeaning = Literal["distance", "similarity"]

ROLES: tuple[Role, ...] = get_args(Role)
CHOICES: dict[str, tuple[str, ...]] = {
    "kind": get_args(Kind),
    "format": get_args(Format),
    "separator": get_args(Separator),
    "decimal": get_args(DecimalMark),
    "scaling": get_args(Scaling),
    "categories": get_args(Categories),
    "missing": get_args(Missing),
    "metric": get_args(Metric),
    "edge_weights": get_args(EdgeMeaning),
    "detection": get_args(Detection),
}

# The name of each option's control on the Data page.
CONTROLS = {
    "kind": "Kind",
    "format": "Format",
    "sheet": "Sheet",
    "encoding": "Encoding",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "skip_rows": "Rows to skip",
    "header": "Header",
    "roles": "Roles",
    "scaling": "Scaling",
    "categories": "Categories",
    "missing": "Missing values",
    "metric": "Metric",
    "edge_columns": "Edge columns",
    "edge_weights": "Edge weights",
    "detection": "Detection",
}


def flag(option: str) -> str:
    return "--role" if option == "roles" else "--" + option.replace("_", "-")


def control(option: str) -> str:
    """How a message points to an option, in the app and on the command line at once."""
    return f"“{CONTROLS[option]}” ({flag(option)})"


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file. None leaves a choice to detection. `read_dataset` describes each."""

    kind: Kind | None = None
    format: Format | None = None
    sheet: str | None = None
    encoding: str | None = None
    separator: Separator | None = None
    decimal: DecimalMark | None = None
    skip_rows: int | None = None
    header: bool | None = None
    roles: tuple[tuple[str, Role], ...] = ()  # A mapping is taken too.
    scaling: Scaling | None = None
    missing: Missing | None = None
    metric: Metric | None = None
    edge_columns: tuple[str, ...] | None = None
    edge_weights: EdgeMeaning | None = None
    categories: Categories | None = None
    detection: Detection | None = None

    def __post_init__(self) -> None:
        for option, choices in CHOICES.items():
            value = getattr(self, option)
            _require(value is None or value in choices, option, value, _one_of(choices))
        _require(isinstance(self.sheet, str | None), "sheet", self.sheet, "a sheet's name")
        _require(isinstance(self.header, bool | None), "header", self.header, "true or false")
        is_count = self.skip_rows is None or (type(self.skip_rows) is int and self.skip_rows >= 0)
        _require(is_count, "skip_rows", self.skip_rows, "a whole number from 0 up")
        is_known = self.encoding is None or _is_text_encoding(self.encoding)
        _require(is_known, "encoding", self.encoding, "a known one, such as utf-8 or cp1252")
        object.__setattr__(self, "roles", _checked_roles(self.roles))
        object.__setattr__(self, "edge_columns", _checked_edge_columns(self.edge_columns))

    def to_json(self) -> dict[str, Any]:
        """The choices that were made. Those left to detection are absent."""
        values = vars(self) | {
            "roles": dict(self.roles) or None,
            "edge_columns": self.edge_columns and list(self.edge_columns),
        }
        return {option: value for option, value in values.items() if value is not None}

    def to_flags(self) -> list[str]:
        """The arguments that give these options, not yet quoted for a shell."""
        arguments = []
        for option, value in self.to_json().items():
            if option == "header":
                arguments.append("--header" if value else "--no-header")
            elif option == "roles":
                for column, role in value.items():
                    arguments += _with_value(option, f"{column}={role}")
            elif option == "edge_columns":
                row = io.StringIO()
                csv.writer(row, lineterminator="").writerow(value)
                arguments += _with_value(option, row.getvalue())
            else:
                arguments += _with_value(option, str(value))
        return arguments

    @classmethod
    def from_json(cls, values: object) -> "ReadOptions":
        if not isinstance(values, Mapping):
            raise InputError(f"The reading options are {values!r:.60}, not names with values.")
        known = tuple(field.name for field in fields(cls))
        for option in values:
            _require(option in known, "option", option, _one_of(known))
        return cls(**values)


def _with_value(option: str, value: str) -> list[str]:
    # On its own, a value that starts with a dash would be taken for a flag.
    return [f"{flag(option)}={value}"] if value.startswith("-") else [flag(option), value]


def _require(holds: bool, option: str, value: object, wanted: str) -> None:
    if not holds:
        raise InputError(f"The {option} is {value!r:.60}, but it must be {wanted}.")


def _one_of(choices: tuple[str, ...]) -> str:
    return "one of " + ", ".join(choices)


def _is_text_encoding(name: str) -> bool:
    try:
        "".encode(codecs.lookup(name).name)
    except (LookupError, TypeError, ValueError):
        return False
    return True


def _checked_roles(given: Any) -> tuple[tuple[str, Role], ...]:
    try:
        roles = dict(() if given is None else given)
    except (TypeError, ValueError):
        raise InputError(f"roles is {given!r:.60}, but it must map columns to roles.") from None
    for column, role in roles.items():
        _require(role in ROLES, f"role of column {column!r}", role, _one_of(ROLES))
    return tuple(sorted((str(column), role) for column, role in roles.items()))


def _checked_edge_columns(given: object) -> tuple[str, ...] | None:
    if given is None:
        return None
    names = tuple(map(str, given)) if isinstance(given, list | tuple) else ()
    wanted = "two or three different columns: source, target and, if any, the edge weight"
    _require(len(names) == len(set(names)) and len(names) in (2, 3), "edge_columns", given, wanted)
    return names


# The app fills gaps where many rows would go. The library and the command warn instead.
APP_DEFAULTS = ReadOptions(missing="auto")
