"""What makes a function a kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from cmsc_core._kernels.first_start import choose_form
from cmsc_core._kernels.internals import keep_on_disk, on_new_types
from cmsc_core._kernels.sources import remember_source

Function = TypeVar("Function", bound=Callable[..., Any])


def _compiled(function: Function, **options: Any) -> Function:
    remember_source(function)
    dispatcher = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if dispatcher is not function:  # It is, under NUMBA_DISABLE_JIT.
        keep_on_disk(dispatcher)
        on_new_types(dispatcher, choose_form)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """Compile a function on first use and keep the result on disk."""
    return _compiled(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates and returns no arrays, so its calls skip reference counting."""
    return _compiled(function, _nrt=False)


def inline(function: Function) -> Function:
    """A part of a lean kernel. It is compiled into its callers, so calling it costs nothing."""
    remember_source(function)
    return cast(
        Function, register_jitable(_nrt=False, forceinline=True, error_model="numpy")(function)
    )


def for_kernel(array: NDArray[Any], dtype: type) -> NDArray[Any]:
    """numba compiles anew for a strided or read-only array, so such an array is copied."""
    return np.require(array, dtype, ["C", "W"])
