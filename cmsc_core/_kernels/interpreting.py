"""Run a kernel without compiling it: its own Python source, on the same memory."""

import ctypes
import threading
from collections.abc import Callable
from functools import cache, partial
from types import FunctionType
from typing import Any, TypeVar

import numpy as np

from cmsc_core._kernels.sources import globals_used, source_function

Function = TypeVar("Function", bound=Callable[..., Any])

_plain_forms: dict[Any, Callable[..., Any]] = {}
_elementwise: set[Any] = set()
_copies: dict[tuple[FunctionType, bool], FunctionType] = {}
_copying = threading.Lock()


def plain_form(of: Any) -> Callable[[Function], Function]:
    """Declare NumPy code that has exactly the effect of a kernel, or of a part of one.

    It is only needed where the source would be too slow in Python even for small data.
    """

    def declare(form: Function) -> Function:
        _plain_forms[source_function(of)] = form
        return form

    return declare


def elementwise(kernel: Function) -> Function:
    """Promise that a kernel only indexes, slices and loops over vectors, and never divides by 0.

    It is then interpreted on memory views and Python's own numbers, two or three times as fast.
    Its `min` and `max` take two or three values.
    """
    _elementwise.add(kernel)
    return kernel


def interpret(kernel: Any, arguments: tuple[Any, ...]) -> Any:
    is_elementwise = kernel in _elementwise
    with _copying:
        form = _form_of(kernel.py_func, is_elementwise)
    given = _converted(arguments, _as_view if is_elementwise else _as_numpy)
    with np.errstate(all="ignore"):
        return _converted(form(*given), _as_returned)


def _form_of(function: FunctionType, is_elementwise: bool) -> Callable[..., Any]:
    """A copy of the function that calls such copies in place of kernels."""
    if function in _plain_forms:
        return _plain_forms[function]
    if (function, is_elementwise) not in _copies:
        names: dict[str, Any] = {"__builtins__": __builtins__}
        if is_elementwise:
            names.update(min=_min, max=_max)
        _copies[function, is_elementwise] = FunctionType(
            function.__code__, names, function.__name__, function.__defaults__, function.__closure__
        )
        for name, value in globals_used(function).items():
            called = source_function(value)
            if called:
                names[name] = _form_of(called, is_elementwise)
            else:
                names[name] = _ViewingNumpy() if is_elementwise and value is np else value
    return _copies[function, is_elementwise]


class _ViewingNumpy:
    """NumPy, except that new vectors come as memory views."""

    def __getattr__(self, name: str) -> Any:
        value = getattr(np, name)
        if name in ("empty", "zeros", "ones", "full", "arange", "copy"):
            value = partial(lambda make, *arguments: _as_view(make(*arguments)), value)
        setattr(self, name, value)
        return value


def _min(a: Any, b: Any, c: Any = None) -> Any:
    """The built-in functions take three times as long for so few values."""
    a = b if b < a else a
    return a if c is None or not c < a else c


def _max(a: Any, b: Any, c: Any = None) -> Any:
    a = b if b > a else a
    return a if c is None or not c > a else c


def _converted(value: Any, convert: Callable[[Any], Any]) -> Any:
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)([_converted(each, convert) for each in value])
    return convert(value)


def _as_numpy(value: Any) -> Any:
    """Numbers get 64 bits, and divide by zero as they do in a kernel."""
    if type(value) in (int, float):
        return np.int64(value) if type(value) is int else np.float64(value)
    return _as_records(value) if isinstance(value, np.ndarray) and value.dtype.names else value


def _as_view(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.ndim == 1:
        return _as_records(value) if value.dtype.names else value.data
    return value.item() if isinstance(value, np.generic) else value


def _as_returned(value: Any) -> Any:
    if isinstance(value, memoryview):
        return np.asarray(value)
    return value.item() if isinstance(value, np.generic) else value


def _as_records(array: np.ndarray) -> Any:
    """ctypes reads a field as an attribute, many times faster than NumPy's own records do."""
    return (_structure(array.dtype) * len(array)).from_buffer(array)


@cache
def _structure(dtype: np.dtype) -> Any:
    fields = [(name, np.ctypeslib.as_ctypes_type(dtype[name])) for name in dtype.names or ()]
    structure = type("Record", (ctypes.Structure,), {"_fields_": fields})
    if ctypes.sizeof(structure) != dtype.itemsize:
        raise TypeError(f"The records {dtype} need align=True.")
    return structure
