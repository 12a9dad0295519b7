"""How the app opens data, what outlasts another reading of it, and the work behind that."""

import threading
from dataclasses import replace

import pytest

from cmsc_app.study.carrying import carried_over, carried_to_tree, would_lose_work
from cmsc_app.study.exports import rows_table
from cmsc_app.study.levels import judged_suggestions
from cmsc_app.study.opening import file_study, reweighed_study, sample_study
from cmsc_app.study.paths import SITE
from cmsc_app.study.workspace import workspace_bytes
from cmsc_app.visitor import keeping
from cmsc_app.visitor.jobs import Cancelled, Job
from cmsc_app.visitor.session import Visit
from cmsc_core import InputError
from cmsc_core._reading import ReadOptions, Source, read_source, source_at
from cmsc_core._weighting import Weighting
from cmsc_core._writing import csv_bytes
from tests.app import studies


def read_again(study, **choices):
    options = replace(study.options, **choices)
    return carried_over(study, file_study(study.source, options, study.weighting))


def weighed_again(study, **choices):
    return carried_to_tree(study, reweighed_study(study, replace(study.weighting, **choices)))


def test_only_an_own_table_or_matrix_opens_with_the_oddest_first():
    for key, is_oddest in [("rings", True), ("travel-times", True), ("karate-club", False)]:
        sample = sample_study(key, Weighting())
        own = file_study(sample.source, sample.options, Weighting())
        assert (sample.question.oddest_first, own.question.oddest_first) == (False, is_oddest)
        assert own.answer().feasible and own.why_clusters


def test_another_kind_starts_again_from_its_own_clusters():
    pairs = "\n".join(
        f"{row % 2 * 5000 + 2 * row},{row % 2 * 5000 + 2 * row + 1}" for row in range(90)
    )
    edges = file_study(Source("pairs.csv", pairs.encode()), ReadOptions(kind="edges"), Weighting())
    points = read_again(edges.asking(n_clusters=90), kind="points")
    assert points.question.n_clusters == 2 and points.answer().feasible


def test_another_reading_keeps_what_the_visitor_did_to_the_rows():
    before = studies.uploaded().asking(n_clusters=4)
    after = read_again(before, missing="fill")  # The first row comes in, and shifts every vertex.
    assert after.dataset.n_vertices == before.dataset.n_vertices + 1
    assert (after.question.n_clusters, after.question.oddest_first) == (4, True)
    for vertices_of in (
        lambda study: study.question.force_outliers,
        lambda study: study.question.together[0],
        lambda study: study.names[0][1],
    ):
        assert after.row_numbers(vertices_of(after)) == before.row_numbers(vertices_of(before))


def test_marks_made_by_hand_outlast_another_reading_beside_a_column_of_marks():
    marks = {2: "outlier", 5: "outlier"}
    rows = "".join(f"{row % 7 / 3},{row / 9},{marks.get(row, '')}\n" for row in range(40))
    opened = file_study(Source("a.csv", f"a,b,marks\n{rows}".encode()), ReadOptions(), Weighting())
    before = opened.marked([2, 11], [5, 20])
    assert read_again(before, scaling="range").question.marks == before.question.marks


def test_work_on_a_network_follows_its_nodes_into_the_order_of_a_node_table():
    before = file_study(replace(studies.WHEEL, nodes=None), ReadOptions(), Weighting())
    before = before.marked([before.dataset.ids.tolist().index("hub")], [])
    source = replace(studies.WHEEL, nodes=Source("nodes.csv", b"id,team\nhub,x\nd,x\nnew,y\n"))
    after = carried_over(before, file_study(source, ReadOptions(), Weighting()))
    assert before.question.force_outliers == (4,) and after.question.force_outliers == (0,)


def test_a_job_hands_on_its_value_or_its_error_and_stops_when_cancelled():
    stopped = threading.Event()

    def endless(progress):
        try:
            while True:
                progress(0.5, "Turning")
        finally:
            stopped.set()

    jobs = [Job("Work", None, work) for work in (lambda _: 7, lambda _: bytes(2**60), endless)]
    jobs[2].cancel()
    for job in jobs:
        job.wait(60)
    assert jobs[0].result() == 7 and stopped.wait(60)
    with pytest.raises(InputError, match="out of memory"):
        jobs[1].result()
    with pytest.raises(Cancelled):
        jobs[2].result()


def test_another_reading_keeps_a_chosen_lambda_and_tells_of_a_new_scaling():
    rows = "".join(f"{row % 7 / 3},{row % 5 / 2},{row * 37 % 61 * 90.5}\n" for row in range(60))
    source = Source("birds.csv", f"bill,wing,mass\n{rows}".encode())
    before = file_study(source, ReadOptions(), Weighting()).asking(max_outliers=11)
    after = read_again(before, roles={"mass": "ignored"})
    assert after.question.max_outliers == 11 and "from “standard” to “none”" in after.caution
    assert not read_again(before, roles={"bill": "ignored"}).caution
    assert not read_again(before, scaling="none").caution


def test_a_workspace_opens_at_its_own_kappa_and_still_offers_suggestions():
    saved = studies.uploaded().asking(n_clusters=5)
    opened = file_study(Source("saved.cmsc", workspace_bytes(saved)), ReadOptions(), Weighting())
    assert opened.question.n_clusters == 5
    assert opened.suggested == judged_suggestions(saved.asking(together=(), cuts=())) != ()


def test_another_weighting_keeps_kappa_and_offers_the_new_tree_s_suggestions():
    before = file_study(studies.UNTIDY, ReadOptions(), Weighting()).asking(n_clusters=5)
    after = weighed_again(before, similarity="inverse")
    assert after.question.n_clusters == 5
    assert before.suggested != after.suggested == judged_suggestions(after) != ()
    assert not weighed_again(studies.sample("rings"), contamination=0).suggested


def test_another_weighting_keeps_a_chosen_lambda_and_tells_of_a_lost_cut():
    before = studies.sample("wine").asking(max_outliers=17)
    assert weighed_again(before, rule="classic").question.max_outliers == 17
    assert weighed_again(before, contamination=0).question.max_outliers == 0
    classic = weighed_again(before, rule="classic")
    edges = [tuple(sorted(ends)) for ends in before.tree.graph.edges.tolist()]
    shared = classic.edges_among(edges)
    own = next(ends for ends in edges if ends not in shared)
    after = weighed_again(before.asking(cuts=(shared[0], own)), rule="classic")
    assert after.question.cuts == shared[:1] and "Dropped 1 mark" in after.caution
    assert not weighed_again(after, exact_neighbours=True).caution


def test_a_finer_level_is_offered_only_if_it_parts_more_groups():
    def levels(name):
        study = file_study(source_at(SITE / "sample_data" / name), ReadOptions(), Weighting())
        return [
            {each.n_clusters: each.level for each in found if each.level}
            for found in (study.suggestions(), study.suggested)
        ]

    assert levels("customers.csv") == [{4: "coarse", 6: "fine"}, {}]  # It has four round groups.
    assert levels("linked_pages.csv") == [{4: "coarse", 24: "fine"}] * 2


def test_only_other_marks_names_or_choices_are_work_that_could_be_lost():
    worked = studies.uploaded()
    saved = file_study(Source("saved.cmsc", workspace_bytes(worked)), ReadOptions(), Weighting())
    plain = file_study(worked.source, worked.options, Weighting())
    assert would_lose_work(read_again(plain, scaling="range"), plain)
    assert not would_lose_work(worked, saved) and not would_lose_work(plain, worked)
    assert would_lose_work(worked, plain) and would_lose_work(worked.marked([9], []), saved)


def test_exported_rows_are_clustered_on_the_same_columns_again():
    study = file_study(studies.UNTIDY, ReadOptions(), Weighting())
    exported = Source("rows.csv", csv_bytes(rows_table(study, study.answer())))
    assert read_source(exported, ReadOptions()).feature_names == study.dataset.feature_names


def test_work_is_kept_under_a_number_only_if_the_new_study_does_not_carry_it_on():
    worked, now = studies.uploaded().asking(cuts=()), Visit()
    keeping.keep(now, worked)
    rescaled = replace(worked.options, metric="manhattan", missing="fill")
    keeping.take_up(now, file_study(worked.source, rescaled, Weighting()), carried_over)
    carried = now.study
    assert carried.n_marks == worked.n_marks and list(now.own_files) == ["field notes.csv"]
    keeping.take_up(now, file_study(worked.source, worked.options, Weighting()), None)
    assert not now.study.n_marks and "earlier work is kept" in now.notice
    assert now.own_files["field notes.csv (1)"].question == carried.question


@pytest.mark.parametrize(("most_bytes", "n_kept"), [(10**9, 12), (1, 3)])
def test_the_visitor_is_told_when_an_old_file_is_closed(monkeypatch, most_bytes, n_kept):
    monkeypatch.setattr(keeping, "_MOST_BYTES_KEPT", most_bytes)
    study, now = studies.untidy(), Visit()
    for number in range(n_kept + 1):
        assert not now.notice
        keeping.keep(now, replace(study, source=Source(f"file{number}", b"")))
    assert len(now.own_files) == n_kept and "Closed “file0”" in now.notice
