"""The process that compiles kernels onto the disk, and the means to give it orders.

It has a low priority. It finishes its orders even if the program has ended, so that the next
start finds them done, and it ends as soon as it has been idle for a few seconds.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from functools import cache
from importlib import import_module
from queue import Empty, SimpleQueue
from typing import Any

_HEAD_START_SECONDS = 8  # Even at a low priority, it would slow a program that shares its core.
_IDLE_SECONDS = 5
_RETRY_SECONDS = 10


class Compiler:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._ordered: set[tuple[Any, ...]] = set()
        self._next_start = 0.0

    def order(self, kernel: Any, types: tuple[Any, ...]) -> None:
        """An order may be lost, as when the process has just ended. Give it again at every call."""
        with self._lock, contextlib.suppress(OSError):
            if self._process is None and time.monotonic() >= self._next_start:
                self._start()
            if self._process and self._process.stdin and (kernel, types) not in self._ordered:
                self._ordered.add((kernel, types))
                order = kernel.__module__, kernel.__name__, types
                self._process.stdin.write(pickle.dumps(pickle.dumps(order)))

    def _start(self) -> None:
        self._next_start = time.monotonic() + _RETRY_SECONDS
        self._ordered.clear()
        # It must hold none of our streams, or a pipeline would wait for it.
        self._process = subprocess.Popen(
            [sys.executable, "-P", __file__, *map(os.path.abspath, sys.path)],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
        )
        threading.Thread(target=self._reap, args=[self._process], daemon=True).start()

    def _reap(self, process: subprocess.Popen[bytes]) -> None:
        process.wait()
        with self._lock:
            self._process = None
            if process.stdin:
                process.stdin.close()


def serve() -> None:
    """Compile the orders on standard input, once the program has ended or had a head start."""
    orders: SimpleQueue[bytes | None] = SimpleQueue()

    def listen() -> None:
        with contextlib.suppress(EOFError, pickle.UnpicklingError):
            while True:
                orders.put(pickle.load(sys.stdin.buffer))
        orders.put(None)

    if hasattr(os, "nice"):
        os.nice(10)
    listener = threading.Thread(target=listen, daemon=True)
    listener.start()
    listener.join(_HEAD_START_SECONDS)
    try:
        with contextlib.suppress(Empty):
            while order := orders.get(timeout=_IDLE_SECONDS):
                module, name, types = pickle.loads(order)
                kernel = getattr(import_module(module), name)
                if not _is_first_at(kernel.stats.cache_path):
                    break
                kernel.compile(types)
    finally:
        os._exit(0)  # An orderly exit would wait for the listener.


@cache
def _is_first_at(folder: str) -> bool:
    """Lock the folder until we end, so that many commands in a row do not each compile it all."""
    if sys.platform == "win32":
        return True
    import fcntl

    try:
        fcntl.flock(os.open(folder, os.O_RDONLY), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return not isinstance(error, BlockingIOError)  # Some file systems have no locks.
    return True


if __name__ == "__main__":  # Run by its path, so that nothing heavy is imported early.
    sys.path[:] = sys.argv[1:]
    serve()
