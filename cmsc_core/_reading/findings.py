"""What the reader has understood of a file so far."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from cmsc_core._errors import InputError
from cmsc_core._reading.options import Role
from cmsc_core._types import Ints


@dataclass(eq=False)
class Findings:
    """Filled in step by step, so that a file that fails half-way can still be shown and settled."""

    settings: dict[str, Any] = field(default_factory=dict)  # Each option that applied, as it did.
    notes: list[str] = field(default_factory=list)
    sheets: tuple[str, ...] = ()
    first_lines: str = ""  # Of a text file, as written.
    preview: pd.DataFrame | None = None  # The top of the table, matrix or edge list.
    edge_names: tuple[str, ...] = ()  # The columns of an edge list.
    roles: dict[str, Role] = field(default_factory=dict)
    reasons: dict[str, str] = field(default_factory=dict)  # Why each column has its role.
    examples: dict[str, str] = field(default_factory=dict)  # Its first few values.
    filled: dict[str, Ints] = field(default_factory=dict)  # The rows whose gaps were filled in.


class ReadError(InputError):
    """A file that could not be read, with what was understood of it."""

    def __init__(self, message: str, findings: Findings | None = None) -> None:
        super().__init__(message)
        self.findings = findings or Findings()
