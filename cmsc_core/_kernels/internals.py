"""Every use of numba's private names, but for the code generation in `lanes`.

tests/kernels/test_internals.py checks each of them by name, so start there after upgrading numba.
"""

import contextlib
import hashlib
import pickle
import sys
import uuid
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from types import FunctionType
from typing import Any, TypeAlias

import numba
from numba.core import caching, serialize

from cmsc_core._kernels.sources import fingerprint

Dispatcher: TypeAlias = Any
Types: TypeAlias = tuple[Any, ...]


def on_new_types(dispatcher: Dispatcher, choose: Callable[..., Callable[..., Any]]) -> None:
    """Let ``choose(dispatcher, arguments, compile)`` say what a call with new types runs.

    Once the code for those types is loaded, calls go straight to it and this costs nothing.
    """
    compile_for = dispatcher._compile_for_args

    def chosen(*arguments: Any) -> Callable[..., Any]:
        return choose(dispatcher, arguments, lambda: compile_for(*arguments))

    dispatcher._compile_for_args = chosen


def keep_on_disk(dispatcher: Dispatcher) -> None:
    """numba chooses the folder: beside the source if it may, and else in the user's cache."""
    try:
        cache = caching.FunctionCache(dispatcher.py_func)
    except RuntimeError:  # No folder at all is writable.
        return
    cache._cache_file = _Files(Path(cache.cache_path), dispatcher.py_func)
    dispatcher._cache = cache


def can_keep(dispatcher: Dispatcher) -> bool:
    return isinstance(dispatcher._cache, caching.FunctionCache)


def is_on_disk(dispatcher: Dispatcher, types: Types) -> bool:
    if not can_keep(dispatcher):
        return False
    key = dispatcher._cache._index_key(types, dispatcher.targetctx.codegen())
    return bool(dispatcher._cache._cache_file.path_of(key).exists())


class _Files:
    """Compiled code, in one file for each kernel, version of its sources and set of types.

    numba's own files share an index. It is written before the code, so a second process can load
    stale code, and it cannot be read at all once a type that it names has been renamed.
    """

    def __init__(self, folder: Path, function: FunctionType) -> None:
        self._folder, self._function = folder, function
        module = Path(function.__code__.co_filename).stem
        self._name = f"{module}.{function.__name__}.{sys.implementation.cache_tag}"

    @cached_property
    def _version(self) -> str:
        return f"{self._name}.{_short(fingerprint(self._function), numba.__version__)}"

    def path_of(self, key: tuple[Any, ...]) -> Path:
        types, processor, _ = key
        return self._folder / f"{self._version}.{_short(_described(types), processor)}.nbc"

    def load(self, key: tuple[Any, ...]) -> Any:
        path = self.path_of(key)
        try:
            return pickle.loads(path.read_bytes())
        except Exception:  # Missing or damaged. Either way it is compiled again.
            return None

    def save(self, key: tuple[Any, ...], code: Any) -> None:
        draft = self._folder / f"{uuid.uuid4().hex}.tmp"
        with contextlib.suppress(OSError):  # A full disk only costs time at the next start.
            try:
                draft.write_bytes(serialize.dumps(code))
                draft.replace(self.path_of(key))
            finally:
                draft.unlink(missing_ok=True)
            for path in self._folder.glob(f"{self._name}.*.nbc"):
                if not path.name.startswith(self._version):
                    path.unlink()


def _described(kind: Any) -> Any:
    """A named tuple's type prints without the names of its fields."""
    if hasattr(kind, "instance_class") and hasattr(kind, "fields"):
        return kind.instance_class.__module__, str(kind), kind.fields, _described(tuple(kind))
    return [_described(each) for each in kind] if isinstance(kind, tuple) else str(kind)


def _short(*values: Any) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]
