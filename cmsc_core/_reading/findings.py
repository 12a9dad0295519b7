"""What the reader has understood of a file so far."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from cmsc_core._errors import InputError
from cmsc_core._reading.options import ReadOptions, Role, control
from cmsc_core._reading.wording import listed, quoted
from cmsc_core._types import Ints


@dataclass(frozen=True)
class Doubt:
    """A guess that may well be wrong, and the other reading."""

    sentence: str  # It names no control and no flag.
    action: str  # The other reading in a few words, for a button.
    changes: dict[str, Any]  # Options to set. Roles are added to those already chosen.

    def applied_to(self, options: ReadOptions) -> ReadOptions:
        if self.changes.keys() & {"kind", "header", "format"}:  # There will be other columns.
            options = replace(options, roles=(), edge_columns=None)
        roles = dict(options.roles) | self.changes.get("roles", {})
        return replace(options, **self.changes | {"roles": roles})

    @property
    def warning(self) -> str:
        """The sentence with the flags of the other reading, for a terminal."""
        return self.with_remedy(shlex.join(ReadOptions(**self.changes).to_flags()))

    def with_remedy(self, remedy: str) -> str:
        return f"{self.sentence} To {self.action[0].lower()}{self.action[1:]}, add {remedy}."


@dataclass(eq=False)
class Findings:
    """Filled in step by step, so that a file that fails half-way can still be shown and settled."""

    is_classic: bool = False  # Guess as the first release did.
    settings: dict[str, Any] = field(default_factory=dict)  # Each option that applied, as it did.
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    sheets: tuple[str, ...] = ()
    member: str = ""  # The file that was taken from an archive.
    first_lines: str = ""  # Of a text file, as written.
    preview: pd.DataFrame | None = None  # The top of the table, matrix or edge list.
    edge_names: tuple[str, ...] = ()  # The columns of an edge list.
    roles: dict[str, Role] = field(default_factory=dict)
    reasons: dict[str, str] = field(default_factory=dict)  # Why each column has its role.
    examples: dict[str, str] = field(default_factory=dict)  # Its first few values.
    filled: dict[str, Ints] = field(default_factory=dict)  # The rows whose gaps were filled in.

    def choose_sheet(
        self, sheets: Sequence[str], wanted: str | None, likeliest: str, word: str
    ) -> str:
        """One of a workbook's sheets, an archive's files or the arrays of a .npz file."""
        self.sheets, self.settings["sheet"] = tuple(sheets), wanted
        if wanted is not None and wanted not in sheets:
            raise InputError(
                f"There is no {word} {quoted(wanted)}, only {listed(sheets)}. "
                f"Set {control('sheet')}."
            )
        if wanted is None and len(sheets) > 1:
            self.notes.append(
                f"Read the {word} {quoted(likeliest)}, of {len(sheets)}. For another, set "
                f"{control('sheet')}."
            )
        self.settings["sheet"] = wanted or likeliest
        return wanted or likeliest

    def doubt(self, sentence: str, action: str, **changes: Any) -> None:
        self.doubts.append(Doubt(sentence, action, changes))


class ReadError(InputError):
    """A file that could not be read, with what was understood of it."""

    def __init__(self, message: str, findings: Findings | None = None) -> None:
        super().__init__(message)
        self.findings = findings or Findings()
