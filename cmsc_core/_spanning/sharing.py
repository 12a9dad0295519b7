"""Long work on all cores, with progress."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from cmsc_core._kernels import N_THREADS
from cmsc_core._types import Progress


def share_out(
    work: Callable[[int, int], None], n_items: int, chunk_size: int, progress: Progress, task: str
) -> None:
    """Call ``work(start, stop)`` on consecutive ranges, and report from the calling thread.

    If ``progress`` raises, the ranges that have not begun are dropped.
    """
    progress(0.0, task)
    if n_items <= chunk_size:
        work(0, n_items)
        return
    starts = range(0, n_items, chunk_size)
    pool = ThreadPoolExecutor(N_THREADS)
    try:
        jobs = [pool.submit(work, start, min(start + chunk_size, n_items)) for start in starts]
        for n_done, job in enumerate(jobs, start=1):
            job.result()
            progress(n_done / len(jobs), task)
    finally:
        pool.shutdown(cancel_futures=True)
