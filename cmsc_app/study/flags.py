"""Settings as text, for commands and links. ``cmsc --help`` loads this, so it stays light."""


def row_numbers(text: str) -> list[int]:
    return [int(row) for row in text.split(",") if row.strip()]
