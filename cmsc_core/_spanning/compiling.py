"""What the kernels of this stage share."""

from typing import Any, cast

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from cmsc_core._kernels import Function


def inline(function: Function) -> Function:
    """A part of a lean kernel. It is compiled into its callers, so calling it costs nothing."""
    return cast(
        Function, register_jitable(_nrt=False, forceinline=True, error_model="numpy")(function)
    )


def for_kernel(array: NDArray[Any], dtype: type) -> NDArray[Any]:
    """numba compiles anew for a strided or read-only array, so such an array is copied."""
    return np.require(array, dtype, ["C", "W"])
