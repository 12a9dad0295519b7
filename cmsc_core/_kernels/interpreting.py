"""Run a kernel without compiling it: its own Python source, on the same memory."""

import ctypes
import threading
from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any, TypeVar

import numpy as np

from cmsc_core._kernels.sources import globals_used, source_function

Function = TypeVar("Function", bound=Callable[..., Any])

_forms: dict[Any, Callable[..., Any]] = {}
_translating = threading.RLock()


def plain_form(of: Any) -> Callable[[Function], Function]:
    """Declare NumPy code that has exactly the effect of a kernel, or of a part of one.

    It is only needed where the source would be too slow in Python even for small data.
    """

    def declare(form: Function) -> Function:
        _forms[source_function(of)] = form
        return form

    return declare


def interpret(kernel: Any, arguments: tuple[Any, ...]) -> Any:
    with _translating:
        form = _form_of(kernel.py_func)
    with np.errstate(all="ignore"):
        return _as_returned(form(*map(_as_given, arguments)))


def _form_of(function: FunctionType) -> Callable[..., Any]:
    """A copy of the function that calls such copies in place of kernels."""
    if function not in _forms:
        names: dict[str, Any] = {"__builtins__": __builtins__}
        _forms[function] = FunctionType(
            function.__code__, names, function.__name__, function.__defaults__, function.__closure__
        )
        for name, value in globals_used(function).items():
            called = source_function(value)
            names[name] = _form_of(called) if called else value
    return _forms[function]


def _as_given(value: Any) -> Any:
    """Numbers get 64 bits and divide by zero as in a kernel. Records get their attributes."""
    if isinstance(value, tuple):
        return _rebuilt(value, _as_given)
    if isinstance(value, np.ndarray) and value.dtype.names:
        return (_structure(value.dtype) * len(value)).from_buffer(value)
    if type(value) in (int, float):
        return np.int64(value) if type(value) is int else np.float64(value)
    return value


def _as_returned(value: Any) -> Any:
    if isinstance(value, tuple):
        return _rebuilt(value, _as_returned)
    return value.item() if isinstance(value, np.generic) else value


def _rebuilt(values: tuple[Any, ...], convert: Callable[[Any], Any]) -> tuple[Any, ...]:
    return getattr(values, "_make", tuple)(map(convert, values))


@cache
def _structure(dtype: np.dtype) -> Any:
    """ctypes reads a field many times faster than NumPy's own records do."""
    fields = [(name, np.ctypeslib.as_ctypes_type(dtype[name])) for name in dtype.names or ()]
    structure = type("Record", (ctypes.Structure,), {"_fields_": fields})
    if ctypes.sizeof(structure) != dtype.itemsize:
        raise TypeError(f"The records {dtype} need align=True.")
    return structure
