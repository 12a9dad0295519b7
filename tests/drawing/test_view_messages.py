import re

import numpy as np
import pandas as pd
import pytest

from cmsc_app.components.browser import as_texts, narrowest
from cmsc_app.components.tree_view.parts import Part, of_picture
from cmsc_app.components.tree_view.shading import shading
from cmsc_app.components.tree_view.view import unsent
from cmsc_core import WeightedGraph
from cmsc_core._drawing.layouts import Layout
from cmsc_core._reading.limits import ROWS


@pytest.mark.parametrize(("largest", "n_bytes"), [(127, 1), (128, 2), (32_768, 4)])
def test_labels_take_no_more_bytes_than_they_need(largest, n_bytes):
    packed = narrowest(np.array([-2, largest]))
    assert (packed.tolist(), packed.itemsize) == ([-2, largest], n_bytes)


def test_texts_of_a_slice_start_at_zero():
    packed = as_texts(pd.Series(["skipped", "é", None, "ab"]).iloc[1:])
    assert (packed["starts"].tolist(), packed["utf8"].tobytes()) == ([0, 2, 2, 4], "éab".encode())


def test_texts_that_would_not_fit_a_message_are_cut_short():
    packed = as_texts(["short", "é" * 500], most_bytes=100)
    assert re.fullmatch("shorté{10,45}…", packed["utf8"].tobytes().decode())


def test_the_parts_of_the_largest_tree_go_in_several_messages():
    sizes = {"style": 1e4, "points": 12 * ROWS, "edges": 8 * ROWS, "names": 4 * ROWS + 120e6}
    needed, sent = [Part(name, int(size), dict) for name, size in sizes.items()], []
    messages = [unsent(needed, sent) for _ in range(5)]
    assert [name for message in messages for name in message] == list(sizes)
    assert max(sum(map(sizes.get, message)) for message in messages) + 4 * ROWS < 200 * 2**20


def test_a_part_is_known_by_its_content():
    def digests(x):
        layout = Layout(np.array([[0.0, 0], [x, 1]]), names=["a", "b"])
        parts = of_picture(WeightedGraph(2, [(0, 1)], [1]), layout, pd.Series([1, 2]))
        return {role: part.digest for role, part in parts.items()}

    first, same, moved = digests(1), digests(1), digests(2)
    assert first == same
    assert [role for role in first if first[role] != moved[role]] == ["points"]


def test_an_extreme_value_does_not_take_up_the_ramp():
    legend = shading(pd.Series([*np.linspace(0, 1, 500), 1e9, np.nan]))
    assert len(set(legend["shades"])) == 17
    assert legend["ramp"]["high"].startswith("≥ 0.99")
    assert legend["names"][legend["shades"][-1]] == "missing"


@pytest.mark.parametrize(
    ("values", "names"),
    [
        ([2, 1, 2], ["2", "1", "2"]),
        ([0.5, 0.5], ["0.5", "0.5"]),
        ([True, False], ["True", "False"]),
        ([np.nan, np.inf], ["missing", "missing"]),
        (["b", None, 3], ["b", "missing", "3"]),
        ([*"aabbccddeeffgghhiijj", "y", "z"], [*"aabbccddeeffgghhiijj", "2 more", "2 more"]),
    ],
)
def test_categories_are_named_in_the_legend(values, names):
    legend = shading(pd.Series(values))
    assert [legend["names"][shade] for shade in legend["shades"]] == names
