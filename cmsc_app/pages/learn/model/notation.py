"""A small graph as text: what the editor shows, a link holds and the presets are written in.

>>> example = read_example("A-B:2, B-C:1/3", weights="B:0.5")
>>> example.names, example.weight[1]
(('A', 'B', 'C'), Fraction(1, 2))
>>> write_example(example)["tree"]
'A-B:2, B-C:1/3'
"""

import re
from collections.abc import Collection, Iterable
from fractions import Fraction

from cmsc_app.pages.learn.model.example import MOST_VERTICES, Example, check_marks
from cmsc_core._errors import InputError

# In the order of `read_example`'s arguments. They appear in links, so they are permanent.
FIELDS = ("tree", "weights", "potentials", "out", "in")
LARGEST_TERM = 10_000  # Of a numerator or a denominator, so that sums stay fit for pen and paper.

_NAME = re.compile(r"[A-Za-z0-9]{1,3}")  # Fits in a circle, and is safe in a slide's markup.
_NUMBER = re.compile(r"[-+]?(\d{1,9}/0*[1-9]\d{0,8}|\d{1,9}\.?\d{0,9}|\.\d{1,9})", re.ASCII)


def read_number(typed: str, what: str, allow_zero: bool = False) -> Fraction:
    """Read 2, 0.1 or 1/3 as the fraction that was meant, never through a float."""
    text = re.sub(r" ?/ ?", "/", " ".join(typed.split()))
    if not _NUMBER.fullmatch(text):
        raise InputError(f"{what} is “{text:.30}”, but it must be a number like 2, 0.5 or 1/3.")
    value = Fraction(text)
    if value < 0 or (value == 0 and not allow_zero):
        limit = "0 or more" if allow_zero else "above 0"
        raise InputError(f"{what} is {text}, but it must be {limit}.")
    if max(value.numerator, value.denominator) > LARGEST_TERM:
        raise InputError(
            f"{what} is {value}, but its numerator and denominator must be at most "
            f"{LARGEST_TERM:,} here. Round it, or use the Explore page."
        )
    return value


def read_example(
    edges: str, weights: str = "", potentials: str = "", must_go: str = "", must_stay: str = ""
) -> Example:
    """A vertex is any name among the edges or the weights, and the first is the root.

    ω and c default to 1, and p to 0.
    """
    similarity = _edges(edges)
    weight, potential = _numbers(weights, "weight"), _numbers(potentials, "potential")
    names = _checked_names([*(name for ends in similarity for name in ends), *weight])
    vertices_named(potential, names, "A potential")
    example = Example(
        tuple((names.index(u), names.index(v)) for u, v in similarity),
        tuple(similarity.values()),
        tuple(weight.get(name, Fraction(1)) for name in names),
        tuple(potential.get(name, Fraction(0)) for name in names),
        n_clusters=min(2, len(names)),
        max_outliers=0,
        max_expansion=Fraction(1),
        force_outliers=vertices_named(items_of(must_go), names, "A mark"),
        force_inliers=vertices_named(items_of(must_stay), names, "A mark"),
        names=names,
    )
    check_marks(example)
    return example


def write_example(example: Example) -> dict[str, str]:
    """The text of each of the `FIELDS`, without the vertices' numbers that go without saying."""
    joined = {end for ends in example.edges for end in ends}
    edges = [f"{example.edge_name(edge, '-')}:{c}" for edge, c in enumerate(example.similarity)]
    weights = [
        f"{example.names[v]}:{weight}"
        for v, weight in enumerate(example.weight)
        if weight != 1 or v not in joined
    ]
    potentials = [f"{example.names[v]}:{p}" for v, p in enumerate(example.potential) if p]
    marks = map(example.list_names, (example.force_outliers, example.force_inliers))
    texts = [*map(", ".join, (edges, weights, potentials)), *marks]
    return dict(zip(FIELDS, texts, strict=True))


def items_of(text: str) -> list[str]:
    """Commas, semicolons or spaces part the items. Spaces within an item are forgiven."""
    tight = re.sub(r" ?([-:/]) ?", r"\1", " ".join(text.replace("–", "-").split()))
    return re.findall(r"[^,; ]+", tight)


def vertices_named(wanted: Collection[str], names: tuple[str, ...], by: str) -> frozenset[int]:
    for name in wanted:
        if name not in names:
            raise InputError(
                f"{by} names “{name:.30}”, which is not a vertex. The vertices are "
                f"{', '.join(names)}."
            )
    return frozenset(map(names.index, wanted))


def _edges(text: str) -> dict[tuple[str, str], Fraction]:
    similarity: dict[tuple[str, str], Fraction] = {}
    for item in items_of(text):
        ends, colon, number = item.partition(":")
        u, _, v = ends.partition("-")
        if not (u and v) or "-" in v:
            raise InputError(
                f"“{item:.30}” is not an edge. Write one as A-B, or as A-B:2 with its similarity."
            )
        edge = "–".join(_checked_names([u]) + _checked_names([v]))
        if u == v:
            raise InputError(f"An edge joins {u} to itself. Change one of its ends.")
        if (u, v) in similarity or (v, u) in similarity:
            raise InputError(f"The edge {edge} is listed twice. Remove one of them.")
        similarity[u, v] = read_number(number if colon else "1", f"The similarity of edge {edge}")
    return similarity


def _numbers(text: str, what: str) -> dict[str, Fraction]:
    numbers: dict[str, Fraction] = {}
    for item in items_of(text):
        name, colon, number = item.partition(":")
        if not (name and colon):
            raise InputError(f"“{item:.30}” is not a {what}. Write one as B:2, after its vertex.")
        if name in numbers:
            raise InputError(f"The {what} of {name:.30} is given twice. Remove one of them.")
        owner = f"The {what} of vertex {name:.30}"
        numbers[name] = read_number(number, owner, allow_zero=what == "potential")
    return numbers


def _checked_names(mentioned: Iterable[str]) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(mentioned))
    for name in names:
        if not _NAME.fullmatch(name):
            raise InputError(
                f"A vertex is called “{name:.30}”. Name it with 1 to 3 letters (a to z) or digits."
            )
    if not names:
        raise InputError("The tree is empty. Give it an edge, such as A-B:2.")
    if len(names) > MOST_VERTICES:
        raise InputError(
            f"The tree has {len(names)} vertices, but one on this page has at most "
            f"{MOST_VERTICES}. Open a larger one as a file on the Explore page."
        )
    return names
