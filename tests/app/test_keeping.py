"""Workspace files, links and the cache."""

import io
import json
import random
import zipfile
from pathlib import Path

import numpy as np
import pytest

from cmsc_app.study import links
from cmsc_app.study.cache import BoundedCache
from cmsc_app.study.workspace import is_workspace, open_workspace, workspace_bytes
from cmsc_core import InputError
from cmsc_core._explaining.answer import Question
from cmsc_core._reading.dataset import Source
from cmsc_core._weighting.tree import Weighting
from tests.app import studies

VERSION_1 = (Path(__file__).parent / "version_1.cmsc").read_bytes()


def with_settings(**changes):
    edited = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(VERSION_1)) as old, zipfile.ZipFile(edited, "w") as new:
        new.writestr("workspace.json", json.dumps(json.loads(old.read("workspace.json")) | changes))
        new.writestr("data", old.read("data"))
    return edited.getvalue()


@pytest.mark.parametrize("make", [studies.untidy, studies.wheel])
def test_a_workspace_restores_everything(make):
    study = make()
    content = workspace_bytes(study)
    assert is_workspace(Source("renamed.zip", content)) and not is_workspace(study.source)
    opened = open_workspace(content)
    for part in ("source", "options", "weighting", "question"):
        assert getattr(opened, part) == getattr(study, part)
    assert (opened.answer().best.labels == study.answer().best.labels).all()


def test_a_version_1_workspace_opens_whole():
    study = open_workspace(VERSION_1)
    assert study.source == studies.UNTIDY
    assert (study.dataset.feature_names, study.dataset.metric) == (("east", "north"), "manhattan")
    assert study.weighting == Weighting(0.05, "inverse", "distance")
    assert study.question == Question(4, 9, 50.5, "nothing", (5,), (10, 28))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a workspace"),
        (VERSION_1[:-30], "cut short"),
        (with_settings(version=2), "format version 2.*Update"),
        (with_settings(format="other"), "format is unknown"),
        (with_settings(data_name=3), "damaged"),
        (with_settings(nodes_name="nodes.csv"), "damaged"),
        (with_settings(sliders={"n_clusters": "4", "max_outliers": 0}), "κ is '4'"),
        (with_settings(weighting={"colour": 1}), "damaged"),
        (with_settings(marks={"force_outliers": [900], "force_inliers": []}), "Row 900"),
        (with_settings(marks={"force_outliers": [1], "force_inliers": []}), "left out"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_or_newer_workspace_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        open_workspace(content)


def test_random_damage_is_noticed_or_harmless():
    rng, whole = random.Random(0), open_workspace(VERSION_1)
    for _ in range(150):
        damaged = bytearray(VERSION_1)
        damaged[rng.randrange(len(damaged))] ^= 1 << rng.randrange(8)
        try:
            study = open_workspace(bytes(damaged))
        except InputError:
            continue
        assert (study.source, study.question) == (whole.source, whole.question)


def test_a_link_restores_the_settings():
    plain = studies.sample("rings")
    study = plain.reweighed(Weighting(0.02, "inverse")).marked([3, 8], [5])
    study = study.asking(goal="outliers", n_clusters=5, max_outliers=7, max_expansion=1 / 3)
    parameters = links.parameters_of(study)
    assert links.weighting_from(parameters) == study.weighting
    assert links.with_settings_from(parameters, plain).question == study.question
    assert links.parameters_of(studies.untidy()) == {"own": "1"}


@pytest.mark.parametrize(
    "parameters", [{"k": "x"}, {"k": "0"}, {"xi": "-1"}, {"goal": "all"}, {"force_inliers": "1e9"}]
)
def test_a_bad_link_is_refused(parameters):
    with pytest.raises(InputError):
        links.with_settings_from(parameters, studies.sample("rings"))


def test_the_cache_keeps_to_its_bound_and_drops_the_least_recently_used():
    cache, computed = BoundedCache(max_bytes=100_000), []

    def get(key, n_bytes=30_000):
        return cache.get(key, lambda: computed.append(key) or np.zeros(n_bytes, np.uint8))

    for key in "abcadab":
        get(key)
        assert cache.n_bytes <= 100_000
    assert computed == list("abcdb")
    assert len(get("too large to keep", 200_000)) == 200_000
    assert cache.n_bytes <= 100_000
