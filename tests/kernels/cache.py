"""Watch a folder of compiled kernels."""

import fcntl
import os
import time


def wait_for_compiler(folder):
    """The process that compiles holds a lock from before its first file until it ends."""
    deadline = time.monotonic() + 300
    while not (first := next(folder.rglob("*.nbc"), None)):
        assert time.monotonic() < deadline, "Nothing was compiled."
        time.sleep(0.1)
    handle = os.open(first.parent, os.O_RDONLY)
    fcntl.flock(handle, fcntl.LOCK_EX)
    os.close(handle)
