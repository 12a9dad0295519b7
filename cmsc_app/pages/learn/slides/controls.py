"""Controls, each of which shows a parameter of the link and changes it."""

from collections.abc import Collection, Iterable

from cmsc_app.pages.learn.link import (
    CLUSTERS,
    OUTLIERS,
    OWN,
    QUESTION,
    RANDOM,
    SHARED,
    Link,
    Option,
    parameters_of,
)
from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.presets import PRESETS
from cmsc_app.pages.learn.slides.blocks import Action, Control, Field, Menu, Slider

# What means something only on the tree that it was set for.
OF_ONE_TREE: dict[str, str | None] = dict.fromkeys((*QUESTION, "cut", "aside"))


def slider(
    link: Link, label: str, parameter: str, options: Collection[Option], default: Option
) -> tuple[Option, Slider]:
    value = link.choice(parameter, options, default)
    return value, Slider(label, parameter, [str(option) for option in options], str(value))


def menu(
    link: Link, label: str, parameter: str, options: Collection[str], default: str
) -> tuple[str, Menu]:
    value = link.choice(parameter, options, default)
    return value, Menu(label, _assigning(parameter, options), value)


def tree_menu(link: Link, restarts: bool = False) -> Menu:
    """``restarts`` is for a lesson whose steps depend on the tree."""
    titles = {key: title for key, (title, _) in PRESETS.items()} | {RANDOM: "A random tree"}
    if link.has_own_tree:
        titles[OWN] = "Your own tree"
    options = [
        (title, Action(OF_ONE_TREE | {"preset": key}, step=0 if restarts else None))
        for key, title in titles.items()
    ]
    return Menu("Tree", options, titles[link.preset])


def budget_sliders(link: Link) -> list[Control]:
    """κ and λ of the shared tree."""
    return [
        slider(link, "Clusters κ", "k", CLUSTERS, link.example.n_clusters)[1],
        slider(link, "Outliers λ", "l", OUTLIERS, link.example.max_outliers)[1],
    ]


def limit_field(link: Link) -> Field:
    return Field("Limit ξ", "xi", str(link.example.max_expansion))


def root_menu(example: Example) -> Menu:
    names = [example.names[v] for v in example.vertices if v not in example.force_outliers]
    root = example.names[example.root]
    return Menu("Root", _assigning("root", names), root if root in names else names[0])


def step_through(example: Example) -> Action:
    """Go to the dynamic programme with this example."""
    return Action({**dict.fromkeys(SHARED), **parameters_of(example), "lesson": "programme"})


def _assigning(parameter: str, options: Iterable[str]) -> list[tuple[str, Action]]:
    return [(option, Action({parameter: option})) for option in options]
