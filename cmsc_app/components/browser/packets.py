"""The binary messages that go to the browser. ``scripts/packets.js`` is the other end."""

import base64
import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from cmsc_core._types import Ints

_MOST_TEXT_BYTES = 120_000_000  # Streamlit refuses a message of over 200 MB.


def packet(message: dict[str, Any]) -> bytes:
    """The length of a JSON header, the header, and the raw bytes of the arrays that it mentions."""
    blocks: list[bytes] = []

    def set_aside(array: NDArray[Any]) -> dict[str, Any]:
        start = sum(map(len, blocks))
        blocks.append(array.tobytes())
        return {"dtype": array.dtype.name, "start": start, "stop": start + array.nbytes}

    header = json.dumps(message, default=set_aside, separators=(",", ":")).encode()
    return b"".join([len(header).to_bytes(4, "little"), header, *blocks])


def narrowest(numbers: Ints) -> Ints:
    """Small signed numbers in as few bytes each as they need."""
    lowest = min(-1 - int(numbers.max(initial=0)), int(numbers.min(initial=0)))
    return numbers.astype(np.min_scalar_type(lowest))


def as_bits(vertices: Sequence[int] | Ints, n_vertices: int) -> NDArray[np.uint8] | None:
    """One bit for each vertex, or None for the empty set."""
    if not len(vertices):
        return None
    is_member = np.zeros(n_vertices, bool)
    is_member[np.asarray(vertices, np.int64)] = True
    return np.packbits(is_member, bitorder="little")


def from_bits(encoded: str, n_vertices: int) -> Ints:
    bits = np.frombuffer(base64.b64decode(encoded), np.uint8)
    return np.flatnonzero(np.unpackbits(bits, bitorder="little")[:n_vertices])


def as_texts(
    values: Sequence[str] | pd.Series, most_bytes: int = _MOST_TEXT_BYTES
) -> dict[str, NDArray[Any]]:
    """All the texts as one run of UTF-8, and where each starts. The browser decodes on demand.

    If they take too many bytes, the long ones are cut short, and end in an ellipsis.
    """
    whole = pd.Series(values).astype("str").fillna("")
    packed, length = _packed(whole), most_bytes // max(len(whole), 1)
    while packed["utf8"].nbytes > most_bytes and length:
        length = length * 2 // 3
        packed = _packed(whole.mask(whole.str.len() > length, whole.str[:length] + "…"))
    return packed


def _packed(values: pd.Series) -> dict[str, NDArray[Any]]:
    texts = pa.chunked_array(pa.array(values)).cast(pa.large_string()).combine_chunks()
    _, offsets, characters = texts.buffers()
    starts = np.frombuffer(offsets, np.int64)[texts.offset : texts.offset + len(texts) + 1]
    return {
        "starts": (starts - starts[0]).astype(np.uint32),
        "utf8": np.frombuffer(characters or b"", np.uint8)[starts[0] : starts[-1]],
    }
