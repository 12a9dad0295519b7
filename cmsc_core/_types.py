"""Type names that all stages share."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Bools: TypeAlias = NDArray[np.bool_]

# Told the share done, from 0 to 1, and what is being done. It may raise to cancel the work.
Progress: TypeAlias = Callable[[float, str], None]

OUTLIER = -1


def no_progress(share: float, task: str) -> None:
    """Ignore a progress report."""


def part_of(progress: Progress, start: float, stop: float) -> Progress:
    """The progress of one step, which takes the whole from ``start`` to ``stop``."""
    return lambda share, task: progress(start + share * (stop - start), task)
