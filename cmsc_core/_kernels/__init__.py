"""How numeric kernels are compiled, stood in for until then, and spread over the cores.

Only this package imports numba. docs/performance.md lists the rules that a kernel must obey.
"""

from cmsc_core._kernels.decorators import for_kernel, inline, kernel, lean_kernel
from cmsc_core._kernels.first_start import (
    expect_steps,
    is_compiling,
    is_warming_up,
    start_without_compiling,
)
from cmsc_core._kernels.interpreting import elementwise, plain_form
from cmsc_core._kernels.threads import N_THREADS, in_chunks

__all__ = [
    "N_THREADS",
    "elementwise",
    "expect_steps",
    "for_kernel",
    "in_chunks",
    "inline",
    "is_compiling",
    "is_warming_up",
    "kernel",
    "lean_kernel",
    "plain_form",
    "start_without_compiling",
]
