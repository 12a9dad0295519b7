"""How numeric kernels are compiled, stood in for until then, and spread over the cores.

Only this package imports numba. A kernel is a module-level function with one of its decorators. It
may also be run as plain Python, and these rules make both ways give the same bits:

- Widen 32-bit numbers before arithmetic that could overflow, and do not add two booleans.
- Sum floats in a loop, sort stably, and use `math` for functions of one number.
- Pass arrays of records in, with an aligned dtype. Set their fields to numbers, not comparisons.
- If Python is too slow at 1,000 rows, mark the kernel `@elementwise` where that promise holds, or
  add NumPy code with the same effect under `@plain_form`.
- If work grows faster than the arrays, announce it with `expect_steps`.

tests/kernels/test_interpreting.py runs the library both ways and compares the results.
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
