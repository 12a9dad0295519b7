"""What a kernel is made from, so that its compiled code is dropped when any of that changes.

numba itself notices edits to a kernel's own file only.
"""

import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

import numpy as np


def source_function(value: Any) -> FunctionType | None:
    """The Python function behind a kernel or one of its parts."""
    function = getattr(value, "py_func", value)
    return function if isinstance(function, FunctionType) else None


def globals_used(function: FunctionType) -> dict[str, Any]:
    known = function.__globals__
    return {name: known[name] for name in _names(function.__code__) if name in known}


def remember_source(function: Any) -> None:
    """Read the file now. By the first call it may no longer be what was imported."""
    _digest(function.__code__.co_filename)


def fingerprint(function: FunctionType) -> str:
    """It covers the files of all the functions that are reached, and the constants they use."""
    parts, seen, waiting = set(), {function}, [function]
    while waiting:
        reached = waiting.pop()
        parts.add(_digest(reached.__code__.co_filename))
        for name, value in globals_used(reached).items():
            called = source_function(value)
            if called and called not in seen:
                seen.add(called)
                waiting.append(called)
            elif isinstance(value, int | float | tuple | np.generic | np.dtype):
                parts.add(f"{name}={value!r}")
    return hashlib.sha256(repr(sorted(parts)).encode()).hexdigest()


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


@cache
def _digest(path: str) -> str:
    try:
        return hashlib.sha256(Path(path).read_bytes()).hexdigest()
    except OSError:
        return path
