from dataclasses import replace
from itertools import product

import pytest

from cmsc_app.pages.learn.model.bisection import labels_behind, run
from cmsc_app.pages.learn.model.notation import read_example
from cmsc_app.pages.learn.model.parts import cuts_between, outliers_of, parts_of
from cmsc_app.pages.learn.model.presets import PRESETS, random_tree, star
from cmsc_app.pages.learn.model.steps import steps_of
from cmsc_app.pages.learn.model.tables import FilledTables, TableName

WITH_A_POTENTIAL = replace(
    read_example("A-B:2, A-C:3, B-D:2, B-E:1, C-F:4", "B:2, C:2, D:2", "E:6"), max_outliers=1
)
EXAMPLES = [
    WITH_A_POTENTIAL,
    *(tree for _, tree in PRESETS.values()),
    *(replace(random_tree(7, seed), root=seed, max_outliers=2) for seed in range(4)),
    replace(WITH_A_POTENTIAL, force_inliers=frozenset({4}), max_expansion=2),
]


def tell(example):
    tables = FilledTables(example, run(example))
    return tables, steps_of(tables)


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_partition_behind_each_cell_is_what_the_cell_says(example):
    tables, steps = tell(example)
    xi = example.max_expansion
    for name in {name for step in steps for name in step.shown}:
        for (k, budget), entry in tables[name].items():
            labels = labels_behind(example, entry)
            parts = parts_of(example, labels)
            assert set(labels) == tables.covered(name)
            assert len(parts) == k and len(outliers_of(labels)) <= budget
            assert not example.force_inliers & set(outliers_of(labels))
            assert all(part.expansion <= xi for part in parts[name.holds_losses :])
            assert not name.holds_losses or labels[name.vertex] == 0


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_allowance_less_the_loss_is_what_the_open_cluster_has_to_spare(example):
    for subtree in tell(example)[0].subtrees.values():
        for entry in subtree.gamma.values():
            part = parts_of(example, labels_behind(example, entry))[0]
            spare = (example.max_expansion - part.expansion) * sum(part.weights)
            assert subtree.allowance - entry.loss == spare


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_cell_has_a_working_and_points_to_its_sources(example):
    tables, steps = tell(example)
    for name in {step.focus for step in steps}:
        rows = range(name.holds_losses, example.n_clusters + 1)
        for cell in product(rows, range(example.max_outliers + 1)):
            assert f"= **{tables.value(name, cell)}**" in tables.working(name, cell)
            n_sources = len(tables[name][cell].sources) if cell in tables[name] else 0
            assert len(tables.source_cells(name, cell)) == n_sources


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_trace_back_places_every_vertex_and_never_changes_its_mind(example):
    *steps, last = [step for step in tell(example)[1] if step.traced is not None]
    assert steps[-1].traced == last.traced and set(last.traced) == set(example.vertices)
    for step in steps:
        assert step.traced.items() <= last.traced.items()
        assert step.cuts <= cuts_between(example, last.traced)


def test_a_working_done_by_hand():
    tables, _ = tell(WITH_A_POTENTIAL)
    b = tables.example.names.index("B")
    # Cutting B–D loses 1·2 − 0 + 2 = 4, and setting E aside loses 1·1 − 6 + 1 = −4.
    working = tables.working(TableName("Y", b, 2), (2, 1))
    assert " ".join(working.split()) == "Y(2, 2, 1) = min(4 − 4, 4 + 0) = **0**"


def test_a_no_has_no_trace_back():
    steps = tell(replace(star(4), max_outliers=0))[1]
    assert steps[-1].sentence.startswith("**No**")
