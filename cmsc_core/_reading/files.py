"""Files on disk, and streams, as sources."""

import io
from os import PathLike
from pathlib import Path
from typing import IO

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.dataset import Source


def source_at(path: str | PathLike[str], nodes: Source | None = None) -> Source:
    file = Path(path).expanduser()
    try:
        limits.check_file_size(file.stat().st_size)
        with file.open("rb") as stream:
            return source_from(file.name, stream, nodes)
    except OSError as error:
        raise InputError(f"{file} cannot be opened: {error.strerror}. Check the path.") from error


def source_from(name: str, stream: IO[bytes], nodes: Source | None = None) -> Source:
    content = io.BytesIO()
    while block := stream.read(limits.MB):  # A pipe has no size to check beforehand.
        limits.check_file_size(content.tell() + len(block))
        content.write(block)
    return Source(name, content.getvalue(), nodes)
