"""How much the reader takes. Each limit is checked before the memory for it is claimed."""

import io
from typing import IO

from cmsc_core._errors import TooLargeError

_MB = 1024**2

FILE_BYTES = 1000 * _MB


def check_file_size(n_bytes: int) -> None:
    if n_bytes > FILE_BYTES:
        raise TooLargeError(
            f"The file is larger than the limit of {FILE_BYTES // _MB:,} MB. "
            "Keep fewer rows or columns."
        )


def read_at_most(stream: IO[bytes] | io.BufferedIOBase, limit: int) -> bytes:
    """All of a stream of unknown length, or just over ``limit`` bytes of one that is too long."""
    content = io.BytesIO()
    while content.tell() <= limit and (block := stream.read(_MB)):
        content.write(block)
    return content.getvalue()
