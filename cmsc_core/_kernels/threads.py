"""Spread work over the cores.

Kernels release the GIL and run in plain threads. numba's own ``parallel=True`` is avoided: without
OpenMP it aborts the process when two threads use it at once, as two browser tabs would.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from cmsc_core._types import Progress, no_progress

Result = TypeVar("Result")

N_THREADS = (
    len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
)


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
