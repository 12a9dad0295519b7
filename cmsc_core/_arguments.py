"""Checks of the plain arguments that public functions take."""

import math
from numbers import Integral, Real

from cmsc_core._errors import InputError


def whole_number(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} is {value!r}, but it must be a whole number from {least} up.")
    return int(value)


def expansion_limit(value: object, name: str = "max_expansion") -> float:
    """ξ as a float. Infinity is allowed, and sets no limit."""
    if isinstance(value, bool) or not isinstance(value, Real) or math.isnan(value) or value < 0:
        raise InputError(f"{name} is {value!r}, but it must be a number from 0 up.")
    return float(value)
