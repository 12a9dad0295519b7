"""Small phrases for notes and messages."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from cmsc_core._errors import InputError


def shortened(text: object, longest: int) -> str:
    line = re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", str(text))
    return line if len(line) <= longest else line[: longest - 1] + "…"


def quoted(text: object, longest: int = 40) -> str:
    return f"“{shortened(text, longest)}”"


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def listed(names: Sequence[object], most: int = 6) -> str:
    shown = [quoted(name) for name in names[:most]]
    if len(names) > most:
        shown.append(f"{len(names) - most:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


@contextmanager
def parsing(format_name: str) -> Iterator[None]:
    """Turn whatever a library's parser raises on a damaged file into one sentence."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = quoted(str(error).strip() or type(error).__name__, longest=120)
        raise InputError(
            f"The file is damaged, cut short or not {format_name} ({cause}). Save it again."
        ) from error
