"""The small examples that the lessons start from, and random ones."""

import random
from dataclasses import replace
from fractions import Fraction
from string import ascii_lowercase

from cmsc_app.learn.model.example import MUST_GO, Example, sketch
from cmsc_app.learn.model.search import at_tightest


def six_vertices() -> Example:
    return sketch(
        {"a-b": 2, "a-c": 3, "b-d": 2, "b-e": 1, "c-f": 4},
        weight={"b": 2, "c": 2, "d": 2},
        potential={"e": 6},
        n_clusters=2,
        max_outliers=1,
        max_expansion=Fraction(1),
    )


def three_families() -> Example:
    return sketch(
        {"a-b": 2, "a-c": 3, "a-d": 2, "b-e": 5, "b-f": 4, "c-g": 5, "c-h": 1, "d-i": 4, "d-j": 6},
        weight={"b": 2, "c": 3, "d": 2, "g": 2, "j": 2},
        n_clusters=3,
        max_outliers=1,
        max_expansion=Fraction(1, 2),
    )


def two_groups(stray_similarity: Fraction, stray_potential: Fraction = Fraction(0)) -> Example:
    """Two groups of four joined by a bridge a–b, and a stray s that dangles from the second."""
    return sketch(
        {"a-b": 2, "a-c": 5, "c-d": 6, "c-e": 6, "b-f": 6, "f-g": 6, "f-h": 5}
        | {"b-s": stray_similarity},
        potential={"s": stray_potential},
        n_clusters=2,
    )


def star(n_leaves: int) -> Example:
    return sketch(
        {f"hub-{leaf}": 1 for leaf in ascii_lowercase[:n_leaves]},
        n_clusters=n_leaves,
        max_outliers=1,
    )


def costly_middle() -> Example:
    return sketch({"a-b": 1, "b-c": 1}, potential={"b": 10}, n_clusters=2)


def hub_with_cycles() -> Example:
    return sketch(
        {"a-b": 4, "a-c": 3, "d-e": 2, "d-f": 1, "f-g": 5}
        | {"hub-a": 1, "hub-c": 1, "hub-d": 1, "hub-e": 1},
        weight={"a": 2, "d": 2, "e": 2, "g": 2},
        marks={"hub": MUST_GO},
        n_clusters=3,
        max_outliers=1,
    )


def far_friend(far_weight: int) -> Example:
    """A light hub that burdens each of its neighbours, and a heavy vertex out of its reach."""
    return sketch(
        {"hub-a": 1, "hub-b": 1, "hub-c": 1, "c-far": 1},
        weight={"a": 4, "b": 4, "c": 8, "far": far_weight},
        n_clusters=4,
    )


def random_tree(n_vertices: int, seed: int | None = None) -> Example:
    draw = random.Random(seed)
    names = ascii_lowercase[:n_vertices]
    edges = {
        f"{names[draw.randrange(v)]}-{names[v]}": draw.randint(1, 6) for v in range(1, n_vertices)
    }
    weight = {name: draw.randint(1, 3) for name in names}
    return at_tightest(sketch(edges, weight, n_clusters=2 + (n_vertices > 7), max_outliers=1))


PRESETS = {
    "Six vertices": six_vertices(),
    "Three families": three_families(),
    "Star": star(4),
    "Stray with a potential": replace(
        two_groups(Fraction(1), Fraction(4)), max_outliers=1, max_expansion=Fraction(3, 4)
    ),
    "Forest round a forced outlier": hub_with_cycles(),
}
