"""Every lesson runs, also at the ends of its controls."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from cmsc_app.pages.learn.contents import LESSONS
from cmsc_app.pages.learn.model.example import example_from_rows
from cmsc_app.pages.learn.model.presets import PRESETS, star
from cmsc_app.study.paths import SITE

ON_THE_BENCH = list(LESSONS)[:5]
ODD_TREES = {
    "one vertex": example_from_rows([{"vertex": "A"}], []),
    "too many clusters": replace(star(2), n_clusters=6),
    "cycles": PRESETS["Forest round a forced outlier"],
}


def lesson(slug, example=None):
    def script(slug):
        from cmsc_app.pages.learn.contents import LESSONS

        LESSONS[slug].show()

    app = AppTest.from_function(script, args=(slug,), default_timeout=300)
    if example:
        app.session_state["learn_example"] = example
    return app.run()


@pytest.mark.parametrize("slug", list(LESSONS)[5:])
def test_a_lesson_runs_at_both_ends_of_its_sliders(slug):
    app = lesson(slug)
    for index in range(len(app.slider)):
        for end in ("min", "max"):
            slider = app.slider[index]
            slider.set_value(type(slider.value)(getattr(slider, end))).run()
            assert not app.exception
    assert app.markdown and not app.exception


@pytest.mark.parametrize("slug", ON_THE_BENCH)
@pytest.mark.parametrize("tree", ODD_TREES)
def test_a_lesson_runs_on_an_odd_tree(slug, tree):
    app = lesson(slug, ODD_TREES[tree])
    assert app.markdown and not app.exception and not app.error


def test_the_manual_lists_every_lesson():
    manual = (SITE / "docs" / "teaching.md").read_text(encoding="utf-8")
    for slug, each in LESSONS.items():
        assert f"| `{slug}` | {each.title} |" in manual
