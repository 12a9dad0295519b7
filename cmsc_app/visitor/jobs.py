"""Work in a thread of its own, which outlives the run of the script that asked for it."""

import threading
import time
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from cmsc_core._errors import InputError, TooLargeError
from cmsc_core._types import Progress

Value = TypeVar("Value")

# Less than this says too little about the pace.
_LEAST_SECONDS, _LEAST_SHARE = 1.0, 0.02


class Cancelled(InputError):
    """The visitor stopped the work."""


class Job(Generic[Value]):
    """Starts at once. ``key`` stands for what is computed, and ``title`` says it to the visitor."""

    def __init__(self, title: str, key: Hashable, compute: Callable[[Progress], Value]) -> None:
        self.title, self.key = title, key
        self.share, self.step = 0.0, ""
        self.is_cancelled = False
        self._started = time.monotonic()
        self._paced_from = self._started, 0.0
        self._value: Value
        self._error: Exception | None = None
        self._ended = threading.Event()
        threading.Thread(target=self._run, args=(compute,), name=title, daemon=True).start()

    @property
    def is_running(self) -> bool:
        return not self._ended.is_set()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def seconds_left(self) -> float | None:
        """At the pace so far, if there is one yet."""
        since, share_then = self._paced_from
        taken, done = time.monotonic() - since, self.share - share_then
        if taken < _LEAST_SECONDS or done < _LEAST_SHARE or self.share == 1:
            return None
        return taken * (1 - self.share) / done

    def wait(self, seconds: float) -> None:
        self._ended.wait(seconds)

    def cancel(self) -> None:
        """It is over for the visitor at once. The thread stops at its next report of progress."""
        self.is_cancelled = True
        self._ended.set()

    def result(self) -> Value:
        """The value of a job that has ended, or else the error that ended it."""
        if self.is_cancelled:
            raise Cancelled(f"{self.title} was cancelled.")
        if self._error is not None:
            raise self._error
        return self._value

    def _run(self, compute: Callable[[Progress], Value]) -> None:
        try:
            self._value = compute(self._report)
        except MemoryError:
            self._error = TooLargeError("The server ran out of memory. Use fewer rows or columns.")
        except Exception as error:  # It is raised again on the page that asks for the result.
            self._error = error
        finally:
            self._ended.set()

    def _report(self, share: float, step: str) -> None:
        if self.is_cancelled:
            raise Cancelled
        share = min(max(share, 0.0), 1.0)
        if share == 0 or share < self.share:
            self._paced_from = time.monotonic(), share
        self.share, self.step = share, step
