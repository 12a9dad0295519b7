from dataclasses import replace

import pytest

from cmsc_app.study import links
from cmsc_core import InputError
from cmsc_core._weighting import Weighting
from tests.app import studies


def test_a_link_restores_the_settings_and_names_the_rule_used():
    plain = studies.sample("rings")
    study = studies.shaped(plain.reweighed(Weighting(0.02, "inverse", exact_neighbours=True)))
    study = study.asking(goal="outliers", n_clusters=5, max_outliers=7, max_expansion=1 / 3)
    parameters = links.parameters_of(study)
    weighting = links.weighting_from(parameters)
    assert weighting == replace(study.weighting, rule="classic")
    assert (
        links.with_settings_from(parameters, plain.reweighed(weighting)).question == study.question
    )
    assert links.parameters_of(plain)["rule"] == "auto"
    assert links.parameters_of(studies.untidy()) == {"own": "1"}


def test_a_link_from_before_the_rule_means_auto_and_the_papers_outliers():
    parameters = {"sample": "rings", "k": "4", "l": "9"}
    assert links.weighting_from(parameters).rule == "auto"
    assert not links.with_settings_from(parameters, studies.sample("rings")).question.oddest_first


@pytest.mark.parametrize(
    "parameters",
    [
        {"k": "x"},
        {"k": "0"},
        {"xi": "-1"},
        {"goal": "all"},
        {"force_inliers": "1e9"},
        {"oddest_first": "maybe"},
        {"together": "1,99999"},
        {"together": "1,2", "force_outliers": "2"},
        {"cuts": "1,1"},
        {"cuts": "1,2,3"},
    ],
)
def test_a_bad_link_is_refused(parameters):
    with pytest.raises(InputError):
        links.with_settings_from(parameters, studies.sample("rings"))


@pytest.mark.parametrize(
    ("parameters", "feasible"),
    [
        ({"l": "9" * 23}, True),
        ({"l": "9" * 23, "oddest_first": "1"}, False),
        ({"k": "9" * 400}, False),
        ({"xi": "1.7e308"}, True),
        ({"xi": "inf", "goal": "clusters"}, True),
        ({"xi": "5e-324"}, False),
    ],
)
def test_extreme_values_come_into_range_and_keep_their_answer(parameters, feasible):
    study = links.with_settings_from(parameters, studies.sample("small-tree")).within_range()
    question = study.question
    assert max(question.n_clusters, question.max_outliers) < 2**31
    assert question.max_expansion is None or 1e-301 < question.max_expansion < 1e301
    assert study.answer().feasible == feasible
