"""Answer small questions at once on a first start, while another process compiles the kernels.

A kernel that is not on disk yet is interpreted and ordered from that process. As soon as its code
is on disk it is loaded as usual, so nothing has to be handed back.
"""

import time
from collections.abc import Callable, Iterator
from typing import Any

import numba
import numpy as np

from cmsc_core._kernels.background import Compiler
from cmsc_core._kernels.internals import Dispatcher, can_keep, is_on_disk
from cmsc_core._kernels.interpreting import interpret

# Each is about where interpreting comes to take as long as compiling.
_LONGEST_ARRAY = 200_000
_MOST_STEPS = 5_000_000
_MOST_SECONDS = 60.0

_SECONDS_BETWEEN_LOOKS = 1.0
_SECONDS_OF_CALM = 5.0

_compiler = Compiler()
_next_look: dict[tuple[Any, ...], float] = {}
_seconds_left = 0.0
_last_interpreted = -np.inf
_compiling: list[Dispatcher] = []


def start_without_compiling() -> None:
    """For a program to call as it starts. The library alone never starts a process.

    Calling it again changes nothing.
    """
    global _seconds_left
    if _seconds_left == 0:
        _seconds_left = _MOST_SECONDS


def expect_steps(steps: float) -> None:
    """Announce work that outgrows its arrays. If it is large, kernels are compiled from now on."""
    global _seconds_left
    if steps > _MOST_STEPS and _seconds_left:
        _seconds_left = -np.inf


def is_compiling() -> bool:
    """Whether some thread of this process is waiting for a kernel to be compiled."""
    return bool(_compiling)


def is_warming_up() -> bool:
    """Whether kernels are being interpreted or compiled just now, so optional work should wait."""
    return is_compiling() or time.monotonic() < _last_interpreted + _SECONDS_OF_CALM


def choose_form(
    kernel: Dispatcher, arguments: tuple[Any, ...], load_or_compile: Callable[[], Any]
) -> Callable[..., Any]:
    leaves = list(_leaves(arguments))
    if _seconds_left > 0 and not any(map(_is_large, leaves)):
        if _is_awaited(kernel, arguments, leaves):
            return lambda *given: _interpreted(kernel, given)
        return load_or_compile()
    if is_on_disk(kernel, tuple(map(numba.typeof, arguments))):
        return load_or_compile()
    _compiling.append(kernel)
    try:
        return load_or_compile()
    finally:
        _compiling.remove(kernel)


def _is_awaited(kernel: Dispatcher, arguments: tuple[Any, ...], leaves: list[Any]) -> bool:
    """Order the kernel unless it is on disk. Looking is slower than many a call, so it is rare."""
    call = (kernel, *(getattr(leaf, "dtype", type(leaf)) for leaf in leaves))
    if time.monotonic() >= _next_look.get(call, 0):
        types = tuple(map(numba.typeof, arguments))
        if is_on_disk(kernel, types):
            return False
        if can_keep(kernel):
            _compiler.order(kernel, types)
        _next_look[call] = time.monotonic() + _SECONDS_BETWEEN_LOOKS
    return True


def _interpreted(kernel: Dispatcher, arguments: tuple[Any, ...]) -> Any:
    global _seconds_left, _last_interpreted
    start = time.thread_time()
    result = interpret(kernel, arguments)
    _seconds_left -= time.thread_time() - start
    _last_interpreted = time.monotonic()
    return result


def _leaves(values: tuple[Any, ...]) -> Iterator[Any]:
    for value in values:
        yield from _leaves(value) if isinstance(value, tuple) else [value]


def _is_large(value: Any) -> bool:
    """Arrays of records never are: they are the solver's spare room, and mostly untouched."""
    is_array = isinstance(value, np.ndarray) and value.ndim > 0 and not value.dtype.names
    return is_array and len(value) > _LONGEST_ARRAY
