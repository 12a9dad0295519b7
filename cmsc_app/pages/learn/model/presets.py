"""The small examples that the lessons start from, and random ones."""

import random
from dataclasses import replace
from fractions import Fraction
from string import ascii_uppercase

from cmsc_app.pages.learn.model.example import MUST_GO, Example, sketch
from cmsc_app.pages.learn.model.search import at_tightest


def six_vertices() -> Example:
    return sketch(
        {"A-B": 2, "A-C": 3, "B-D": 2, "B-E": 1, "C-F": 4},
        weight={"B": 2, "C": 2, "D": 2},
        potential={"E": 6},
        n_clusters=2,
        max_outliers=1,
        max_expansion=Fraction(1),
    )


def three_families() -> Example:
    return sketch(
        {"A-B": 2, "A-C": 3, "A-D": 2, "B-E": 5, "B-F": 4, "C-G": 5, "C-H": 1, "D-I": 4, "D-J": 6},
        weight={"B": 2, "C": 3, "D": 2, "G": 2, "J": 2},
        n_clusters=3,
        max_outliers=1,
        max_expansion=Fraction(1, 2),
    )


def two_groups(stray_similarity: Fraction, stray_potential: Fraction = Fraction(0)) -> Example:
    """Two groups of four joined by a bridge A–B, and a stray S that dangles from the second."""
    return sketch(
        {"A-B": 2, "A-C": 5, "C-D": 6, "C-E": 6, "B-F": 6, "B-G": 6, "B-H": 5}
        | {"B-S": stray_similarity},
        potential={"S": stray_potential},
        n_clusters=2,
    )


def star(n_leaves: int) -> Example:
    return sketch(
        {f"hub-{leaf}": 1 for leaf in ascii_uppercase[:n_leaves]},
        n_clusters=n_leaves,
        max_outliers=1,
    )


def costly_middle() -> Example:
    return sketch({"A-B": 1, "B-C": 1}, potential={"B": 10}, n_clusters=2)


def hub_with_cycles() -> Example:
    return sketch(
        {"A-B": 4, "A-C": 3, "D-E": 2, "D-F": 1, "F-G": 5}
        | {"hub-A": 1, "hub-C": 1, "hub-D": 1, "hub-E": 1},
        weight={"A": 2, "D": 2, "E": 2, "G": 2},
        marks={"hub": MUST_GO},
        n_clusters=3,
        max_outliers=1,
    )


def far_friend(far_weight: int) -> Example:
    """A light hub that burdens each of its neighbours, and a heavy vertex out of its reach."""
    return sketch(
        {"hub-A": 1, "hub-B": 1, "hub-C": 1, "C-far": 1},
        weight={"A": 4, "B": 4, "C": 8, "far": far_weight},
        n_clusters=4,
    )


def random_tree(n_vertices: int, seed: int | None = None) -> Example:
    draw = random.Random(seed)
    names = ascii_uppercase[:n_vertices]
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
