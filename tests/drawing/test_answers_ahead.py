"""Answers that are solved before they are asked for, on the server and for a report."""

import gc
import json
from itertools import islice

import numpy as np
import pandas as pd
import pytest

from cmsc_app.components.answers import Batch, coded_labels, subject_of
from cmsc_app.components.controls.sliders import ahead, tracks_for
from cmsc_app.components.report import page
from cmsc_app.components.report.grid import solve_grid
from tests.app.studies import sample


def drained(feed):
    """The feed's index, once the solver has had all its turns."""
    while feed.finished < feed.round:
        ahead._solver.submit(int).result()
    ahead._solver.submit(int).result()
    return json.loads((feed.folder / "index").read_text())


def test_a_batch_holds_every_answer_exactly_in_few_groups():
    study, batch = sample("noisy-shapes"), Batch()
    settings = [(6, 60, False), (14, 3, False), (2, 40, True), (5000, 0, False), (6, 0, False)]
    answers = [
        study.asking(n_clusters=k, max_outliers=allowed, oddest_first=oddest).answer()
        for k, allowed, oddest in settings
    ]
    for answer in answers:
        batch.add(study, answer)
    content = batch.content()
    assert content["groups"].max() < 150
    for answer, sent in zip(answers[::-1], content["answers"], strict=True):
        coded = coded_labels(answer.best.labels, 1500, answer.sides)
        assert np.array_equal(sent["table"][content["groups"]], coded)
        assert (sent["tightest"] is None) == (answer.best.labels is None)


def test_the_subject_changes_with_marks_and_names_but_not_with_the_sliders():
    study = sample("iris")
    moved = study.asking(n_clusters=7, max_outliers=3, goal="nothing", oddest_first=True)
    others = [
        study.marked([4], []),
        study.named(study.answer().best.labels, 0, "a"),
        sample("wine"),
    ]
    assert subject_of(moved) == subject_of(study)
    assert len({subject_of(each) for each in [study, *others]}) == 4


def test_the_nearest_settings_come_first_and_the_solved_slider_asks_yes_or_no():
    study = sample("iris").asking(n_clusters=3, max_outliers=5, max_expansion=0.1, goal="clusters")
    first = list(islice(ahead.nearest_first(study.question, tracks_for(study, {})), 6))
    assert [(q.n_clusters, q.max_outliers, q.goal) for q in first] == [
        (3, 5, "clusters"),
        (4, 5, "nothing"),
        (3, 6, "clusters"),
        (3, 5, "clusters"),
        (2, 5, "nothing"),
        (3, 4, "clusters"),
    ]
    assert first[3].max_expansion == 0.11


@pytest.mark.parametrize("xi", [0.0, 5e-324, 1.7e308, np.inf])
def test_tracks_stay_finite_and_short_for_any_setting(xi):
    study = sample("iris").asking(n_clusters=10**6, max_outliers=10**9, max_expansion=xi)
    for track in tracks_for(study, {}).values():
        assert 2 <= len(track.stops) <= 401 and np.isfinite(track.stops).all()


def test_a_feed_covers_both_sliders_stops_when_the_visitor_leaves_and_leaves_no_files():
    study, feed = sample("iris"), ahead.Feed("subject")
    tracks = tracks_for(study, {})
    feed.solve_round(study, tracks, lambda: len(feed.solved) < 5)
    assert drained(feed)["finished"] == 1 and len(feed.solved) == 5

    feed.solve_round(study, tracks, lambda: True)
    index = drained(feed)
    assert len(feed.solved) == len(tracks["n_clusters"].stops + tracks["max_outliers"].stops) - 1
    folder = feed.folder
    assert all((folder / str(n)).exists() for n in range(index["nBatches"]))
    feed = None
    gc.collect()
    assert not folder.exists()


def test_a_report_short_of_time_still_holds_its_own_answer_and_says_so():
    grid = solve_grid(sample("iris").asking(max_outliers=4), most_seconds=0)
    assert (str(grid), len(grid.batch.answers)) == ("κ = 3 with λ = 4", 1)


def test_a_report_keeps_text_as_text_and_says_when_a_table_is_cut():
    text = "</script><marquee>$title"
    bodies = [
        page.table(pd.DataFrame({text: [text, None], "φ": [0.25, np.nan]})),
        page.table(pd.DataFrame({"row": range(page.MOST_ROWS + 1)})),
        page.paragraph(text, lead=text) + page.bullets([text]) + page.definitions({text: text}),
    ]
    html = page.whole(text, text, text, {text: "".join(bodies)}, {"names": [text]})
    assert "<marquee>" not in html
    assert html.count("&lt;/script&gt;&lt;marquee&gt;$title") == 12
    assert "The first 5,000 of 5,001 rows." in html
