"""One bounded store of trees, layouts and answers for all visitors.

Every key starts from a digest of all the bytes of a data set, so a visitor can only be given what
their own data would have produced.
"""

import sys
import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from cachetools import LRUCache

Value = TypeVar("Value")

MAX_BYTES = 1_000_000_000


def size_of(value: object) -> int:
    """The bytes that a value keeps alive. What several values share is counted for each."""
    if isinstance(value, np.ndarray):
        return value.nbytes + 128
    if isinstance(value, pd.DataFrame | pd.Series):
        return int(np.sum(value.memory_usage(deep=True)))
    if isinstance(value, pd.Index):
        return value.memory_usage(deep=True)
    if isinstance(value, dict):
        return size_of([*value, *value.values()])
    if isinstance(value, list | tuple):
        return sys.getsizeof(value) + sum(map(size_of, value))
    return sys.getsizeof(value) + (size_of(vars(value)) if hasattr(value, "__dict__") else 0)


class BoundedCache:
    def __init__(self, max_bytes: int) -> None:
        self._entries: LRUCache[Hashable, tuple[Any, int]] = LRUCache(max_bytes, lambda e: e[1])
        self._lock = threading.Lock()

    @property
    def n_bytes(self) -> float:
        return self._entries.currsize

    def get(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        """The lock is not held while computing, so one visitor's work never blocks another's."""
        with self._lock:
            entry = self._entries.get(key)
        if entry is None:
            value = compute()
            entry = value, size_of((key, value))
            if entry[1] <= self._entries.maxsize:
                with self._lock:
                    self._entries[key] = entry
        return entry[0]


remembered = BoundedCache(MAX_BYTES).get
