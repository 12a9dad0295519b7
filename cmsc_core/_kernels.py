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
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from cmsc_core._types import Progress, no_progress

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


def inline(function: Function) -> Function:
    """A part of a lean kernel. It is compiled into its callers, so calling it costs nothing."""
    return cast(
        Function, register_jitable(_nrt=False, forceinline=True, error_model="numpy")(function)
    )


def for_kernel(array: NDArray[Any], dtype: type) -> NDArray[Any]:
    """numba compiles anew for a strided or read-only array, so such an array is copied."""
    return np.require(array, dtype, ["C", "W"])


def in_chunks(
    work: Callable[[int, int], Result],
    n_items: int,
    chunk_size: int,
    progress: Progress = no_progress,
    task: str = "",
) -> list[Result]:
    """Call ``work(start, stop)`` on consecutive ranges, on all cores; results keep their order.

    Progress is reported from the calling thread. If it raises, ranges not yet begun are dropped.
    """
    progress(0.0, task)
    ranges = [(start, min(start + chunk_size, n_items)) for start in range(0, n_items, chunk_size)]
    if len(ranges) <= 1:
        return [work(*only) for only in ranges]
    pool = ThreadPoolExecutor(N_THREADS)
    try:
        results = []
        for job in [pool.submit(work, *each) for each in ranges]:
            results.append(job.result())
            progress(len(results) / len(ranges), task)
        return results
    finally:
        pool.shutdown(cancel_futures=True)
