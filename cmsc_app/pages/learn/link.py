"""What a link asks of a lesson. The names of its parameters are permanent."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from cmsc_app.pages.learn.model.example import (
    MOST_CLUSTERS,
    MOST_OUTLIERS,
    MOST_VERTICES,
    Example,
)
from cmsc_app.pages.learn.model.notation import (
    FIELDS,
    items_of,
    read_example,
    read_number,
    vertices_named,
    write_example,
)
from cmsc_app.pages.learn.model.presets import PRESETS, random_tree
from cmsc_core._errors import InputError

Option = TypeVar("Option")

OWN, RANDOM = "own", "random"
CLUSTERS, OUTLIERS = range(1, MOST_CLUSTERS + 1), range(MOST_OUTLIERS + 1)
SIZES, SEEDS = range(2, MOST_VERTICES + 1), range(1, 10_000)
QUESTION = ("k", "l", "xi", "root")
# The tree and its question go along from lesson to lesson. Other parameters belong to one lesson.
SHARED = ("preset", "size", "seed", *FIELDS, *QUESTION)


@dataclass(frozen=True)
class Link:
    """Each reader raises `InputError` for a value that it cannot use."""

    parameters: Mapping[str, str]

    def choice(self, name: str, options: Collection[Option], default: Option) -> Option:
        if name not in self.parameters:
            return default
        text, by_text = self.parameters[name], {str(option): option for option in options}
        if text in by_text:
            return by_text[text]
        allowed = f"one of {', '.join(by_text)}"
        if isinstance(options, range):
            allowed = f"a whole number from {options[0]} to {options[-1]:,}"
        raise InputError(f"{name} is “{text:.30}”, but it must be {allowed}.")

    def vertices(self, name: str, example: Example, default: Iterable[int] = ()) -> frozenset[int]:
        if name not in self.parameters:
            return frozenset(default)
        return vertices_named(items_of(self.parameters[name]), example.names, f"“{name}”")

    def edges(self, name: str, example: Example) -> frozenset[int]:
        known = [example.edge_name(edge, "-") for edge in range(len(example.edges))]
        wanted = items_of(self.parameters.get(name, ""))
        if unknown := [edge for edge in wanted if edge not in known]:
            raise InputError(
                f"“{name}” names “{unknown[0]:.30}”, which is not an edge. The edges are "
                f"{', '.join(known) or 'none'}."
            )
        return frozenset(map(known.index, wanted))

    @property
    def has_own_tree(self) -> bool:
        return any(field in self.parameters for field in FIELDS)

    @property
    def preset(self) -> str:
        """A preset hides the visitor's own tree, which stays in the link for them to return to."""
        default = OWN if self.has_own_tree else next(iter(PRESETS))
        return self.choice("preset", [*PRESETS, RANDOM, OWN], default)

    @property
    def size(self) -> int:
        return self.choice("size", SIZES, 8)

    @property
    def seed(self) -> int:
        return self.choice("seed", SEEDS, 1)

    @cached_property
    def example(self) -> Example:
        """The tree that the lessons on the method share, with its question."""
        tree = self._tree()
        root = self.choice("root", tree.names, tree.names[tree.root])
        xi = self.parameters.get("xi")
        return replace(
            tree,
            n_clusters=self.choice("k", CLUSTERS, tree.n_clusters),
            max_outliers=self.choice("l", OUTLIERS, tree.max_outliers),
            max_expansion=tree.max_expansion if xi is None else read_number(xi, "ξ", True),
            root=tree.names.index(root),
        )

    def _tree(self) -> Example:
        if self.preset == OWN:
            return read_example(*(self.parameters.get(field, "") for field in FIELDS))
        if self.preset == RANDOM:
            return random_tree(self.size, self.seed)
        return PRESETS[self.preset][1]


def question_of(example: Example) -> dict[str, str]:
    values = (example.n_clusters, example.max_outliers, example.max_expansion)
    return dict(zip(QUESTION, map(str, values), strict=False))


def parameters_of(example: Example) -> dict[str, str]:
    """What makes this example the shared one."""
    texts = {name: text.replace(" ", "") for name, text in write_example(example).items() if text}
    return texts | question_of(example) | {"root": example.names[example.root]}
