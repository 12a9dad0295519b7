"""Settings as text, for commands and links. ``cmsc --help`` loads this, so it stays light."""

import csv
import io

from cmsc_core._reading import ReadOptions, flag


def row_numbers(text: str) -> list[int]:
    return [int(row) for row in text.split(",") if row.strip()]


def flags_for(options: ReadOptions) -> list[str]:
    """The arguments that give these options, not yet quoted for a shell. --nodes is not one."""
    arguments = []
    for option, value in options.to_json().items():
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


def _with_value(option: str, value: str) -> list[str]:
    # On its own, a value that starts with a dash would be taken for a flag.
    return [f"{flag(option)}={value}"] if value.startswith("-") else [flag(option), value]
