"""Edit the tree that the lessons on the method share."""

from cmsc_app.pages.learn.lessons.question import tightest_or_why_not
from cmsc_app.pages.learn.link import RANDOM, SEEDS, SIZES, Link, question_of
from cmsc_app.pages.learn.model.bisection import at_tightest, optimum
from cmsc_app.pages.learn.model.notation import write_example
from cmsc_app.pages.learn.slides.blocks import Action, Button, Control, Field, Form, Slide
from cmsc_app.pages.learn.slides.controls import OF_ONE_TREE, budget_sliders, slider, tree_menu
from cmsc_app.pages.learn.slides.trees import picture, sums

_FIELDS = {
    "tree": ("Edges, with their similarity c", "such as A-B:2, B-C:1/3"),
    "weights": ("Weights ω other than 1", "such as A:2, C:0.5"),
    "potentials": ("Potentials p", "such as C:4"),
    "out": ("Must be outliers", "such as B"),
    "in": ("Must stay in", "such as A, C"),
}


def slides(link: Link) -> list[Slide]:
    example = link.example
    best = optimum(example)
    labels = best.labels if best else None
    fields = [
        Field(_FIELDS[name][0], name, text, _FIELDS[name][1])
        for name, text in write_example(example).items()
    ]
    # The question stays as it is. What names a vertex or an edge may no longer fit.
    adopt = Action(dict.fromkeys(("preset", "root", "cut", "aside")), question_of(example))
    controls: list[Control] = [tree_menu(link), *budget_sliders(link)]
    drawing: list[Control] = []
    if link.preset == RANDOM:
        next_seed = str(link.seed % SEEDS[-1] + 1)
        drawing = [
            slider(link, "Vertices", "size", SIZES, link.size)[1],
            Button("Another", Action(OF_ONE_TREE | {"seed": next_seed})),
        ]
    return [
        Slide(
            "Type a tree",
            "Change anything and press Enter. The other lessons on the method then use your tree. "
            "**Copy link** hands it out, at whichever step you are on.",
            [[Form(fields, adopt)], [picture(example)]],
            widths=(2, 3),
            controls=[*controls, *drawing],
            explore=at_tightest(example),
        ),
        Slide(
            "Its best cut",
            tightest_or_why_not(example),
            [[picture(example, labels)], *([[sums(example, labels)]] if labels else [])],
            widths=(3, 2),
            controls=[*controls, *drawing],
            explore=at_tightest(example),
        ),
    ]
