"""How numeric kernels are compiled and spread over the cores.

Kernels release the GIL and run in plain threads. numba's own ``parallel=True`` is avoided: without
OpenMP it aborts the process when two threads use it at once, as two browser tabs would.

numba's disk cache notices edits to a kernel's own file only. After editing a kernel that is called
from another file, delete the ``__pycache__`` folder beside the caller.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])
Result = TypeVar("Result")

N_THREADS = (
    len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
)


def _compiled(function: Function, **options: Any) -> Function:
    options.update(nogil=True, error_model="numpy")
    try:
        # numba falls back on the user's cache folder when the install folder is read-only.
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder at all is writable.
        return cast(Function, numba.njit(**options)(function))


def kernel(function: Function) -> Function:
    """Compile a function on first use and keep the result on disk."""
    return _compiled(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates and returns no arrays, so its calls skip reference counting."""
    return _compiled(function, _nrt=False)


def in_chunks(work: Callable[[int, int], Result], n_items: int, chunk_size: int) -> list[Result]:
    """Call ``work(start, stop)`` on consecutive ranges, on all cores; results keep their order."""
    starts = range(0, n_items, chunk_size)
    stops = [min(start + chunk_size, n_items) for start in starts]
    if len(stops) <= 1 or N_THREADS == 1:
        return list(map(work, starts, stops))
    with ThreadPoolExecutor(N_THREADS) as pool:
        return list(pool.map(work, starts, stops))
