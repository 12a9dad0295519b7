"""Checks of the plain arguments that public functions take."""

import math
from collections.abc import Iterable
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


def vertex_set(name: str, given: Iterable[int] | None, n_vertices: int) -> frozenset[int]:
    try:
        vertices = [] if given is None else list(given)
    except TypeError:
        raise InputError(f"{name} is {given!r}, but it must be a list of vertices.") from None
    wrong_types = {
        each for each in set(map(type, vertices)) if each is bool or not issubclass(each, Integral)
    }
    for vertex in vertices:
        if type(vertex) in wrong_types or not 0 <= vertex < n_vertices:
            raise InputError(
                f"{name} holds {vertex}, but it takes vertex numbers from 0 to {n_vertices - 1}."
            )
    return frozenset(map(int, vertices))


def vertex_groups(
    name: str, given: Iterable[Iterable[int]] | None, n_vertices: int
) -> tuple[frozenset[int], ...]:
    try:
        groups = [] if given is None else [list(group) for group in given]
    except TypeError:
        raise InputError(
            f"{name} is {given!r}, but it must be a list of lists of vertices, such as [(0, 1)]."
        ) from None
    return tuple(vertex_set(name, group, n_vertices) for group in groups)
