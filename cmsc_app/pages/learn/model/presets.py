"""The small examples that the lessons start from, and random ones."""

import random
from dataclasses import replace
from fractions import Fraction
from string import ascii_uppercase

from cmsc_app.pages.learn.model.bisection import at_tightest
from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.notation import read_example


def six_vertices() -> Example:
    """It has no potentials, yet at ξ = 1 its three clusters need an outlier: B."""
    tree = read_example("A-B:4, A-C:5, B-D:3, B-E:4, C-F:3", "C:2, D:4, E:5, F:2")
    return replace(tree, n_clusters=3, max_outliers=1)


def two_branches() -> Example:
    """At ξ = 1, B can afford to lose either of its branches, but not both."""
    tree = read_example("A-B:2, B-C:1, B-D:2, C-E:4, D-F:4", "A:3, B:2, D:2, E:2, F:2")
    return replace(tree, n_clusters=3)


def three_families() -> Example:
    tree = read_example(
        "A-B:2, A-C:3, A-D:2, B-E:5, B-F:4, C-G:5, C-H:1, D-I:4, D-J:6", "B:2, C:3, D:2, G:2, J:2"
    )
    return replace(tree, n_clusters=3, max_outliers=1, max_expansion=Fraction(1, 2))


def two_groups(stray_similarity: Fraction, stray_potential: Fraction = Fraction(0)) -> Example:
    """Two groups of four joined by a bridge A–B, and a stray S that dangles from the second."""
    return read_example(
        f"A-B:2, A-C:5, C-D:6, C-E:6, B-F:6, B-G:6, B-H:5, B-S:{stray_similarity}",
        potentials=f"S:{stray_potential}",
    )


def star(n_leaves: int) -> Example:
    tree = read_example(", ".join(f"hub-{leaf}" for leaf in ascii_uppercase[:n_leaves]))
    return replace(tree, n_clusters=n_leaves, max_outliers=1)


def costly_middle() -> Example:
    return read_example("A-B, B-C", potentials="B:10")


def hub_with_cycles() -> Example:
    graph = read_example(
        "A-B:4, A-C:3, D-E:2, D-F:1, F-G:5, hub-A, hub-C, hub-D, hub-E",
        "A:2, D:2, E:2, G:2",
        must_go="hub",
    )
    return replace(graph, n_clusters=3, max_outliers=1)


def far_friend(far_weight: int) -> Example:
    """A light hub that burdens each of its neighbours, and a heavy vertex out of its reach."""
    tree = read_example("hub-A, hub-B, hub-C, C-far", f"A:4, B:4, C:8, far:{far_weight}")
    return replace(tree, n_clusters=4)


def random_tree(n_vertices: int, seed: int) -> Example:
    draw = random.Random(seed)
    names = ascii_uppercase[:n_vertices]
    edges = [
        f"{names[draw.randrange(v)]}-{names[v]}:{draw.randint(1, 6)}" for v in range(1, n_vertices)
    ]
    weights = [f"{name}:{draw.randint(1, 3)}" for name in names]
    tree = read_example(", ".join(edges), ", ".join(weights))
    return at_tightest(replace(tree, n_clusters=2 + (n_vertices > 7), max_outliers=1))


# The keys appear in links, so they are permanent.
PRESETS = {
    "six": ("Six vertices", six_vertices()),
    "families": ("Three families", three_families()),
    "star": ("Star", star(4)),
    "stray": (
        "Stray with a potential",
        replace(two_groups(Fraction(1), Fraction(4)), max_outliers=1, max_expansion=Fraction(3, 4)),
    ),
    "forest": ("Forest round a hub", hub_with_cycles()),
}
