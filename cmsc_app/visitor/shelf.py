"""Visitors' own data, held between one connection and the next so that a reload keeps it."""

import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Generic, TypeVar

Value = TypeVar("Value")

HOURS_KEPT = 8
MAX_BYTES = 1_000_000_000
_BYTES_OF_AN_ENTRY = 100_000  # So that the number of entries is bounded too.
_SWEEP_SECONDS = 60


@dataclass(frozen=True)
class _Entry(Generic[Value]):
    value: Value
    sizes: dict[Hashable, int]
    expires: float


class Shelf(Generic[Value]):
    """Values by secret token. When it is full, those unused for longest go first."""

    def __init__(
        self,
        max_bytes: int = MAX_BYTES,
        seconds: float = HOURS_KEPT * 3600,
        clock: Callable[[], float] = time.time,
    ) -> None:
        self._max_bytes, self._seconds, self._clock = max_bytes, seconds, clock
        self._entries: dict[str, _Entry[Value]] = {}  # Oldest first.
        self._lock = threading.Lock()
        self._sweeper: threading.Timer | None = None

    def has_room_for(self, n_bytes: int) -> bool:
        return n_bytes + _BYTES_OF_AN_ENTRY <= self._max_bytes

    def put(self, token: str, value: Value, sizes: dict[Hashable, int]) -> None:
        """``sizes`` has the bytes of each part. Parts with one key are shared, and count once."""
        with self._lock:
            earlier = self._entries.pop(token, None)
            if not self.has_room_for(sum(sizes.values())):
                return
            self._entries[token] = _Entry(value, sizes, self._clock() + self._seconds)
            if earlier is None or earlier.sizes != sizes:
                while self._n_bytes() > self._max_bytes:
                    del self._entries[next(iter(self._entries))]
            self._sweep_later()

    def get(self, token: str) -> Value | None:
        with self._lock:
            entry = self._entries.get(token)
        return entry.value if entry and entry.expires > self._clock() else None

    def _n_bytes(self) -> int:
        parts = {key: n for entry in self._entries.values() for key, n in entry.sizes.items()}
        return sum(parts.values()) + _BYTES_OF_AN_ENTRY * len(self._entries)

    def _sweep_later(self) -> None:
        """What has expired must also leave a server that nobody visits."""
        if self._entries and self._sweeper is None:
            self._sweeper = threading.Timer(_SWEEP_SECONDS, self._sweep)
            self._sweeper.daemon = True
            self._sweeper.start()

    def _sweep(self) -> None:
        with self._lock:
            now, self._sweeper = self._clock(), None
            self._entries = {t: each for t, each in self._entries.items() if each.expires > now}
            self._sweep_later()
