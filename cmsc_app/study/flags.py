"""Settings as text, for commands and links. ``cmsc --help`` loads this, so it stays light."""

from cmsc_core._reading import ReadOptions


def row_numbers(text: str) -> list[int]:
    return [int(row) for row in text.split(",") if row.strip()]


def flags_for(options: ReadOptions) -> list[str]:
    """The arguments that give these options, not yet quoted for a shell. --nodes is not one."""
    return options.to_flags()
