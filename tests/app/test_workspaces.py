import io
import json
import random
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from cmsc_app.cli import main
from cmsc_app.study.marks import Marks
from cmsc_app.study.opening import file_study
from cmsc_app.study.samples import SAMPLES
from cmsc_app.study.settled_reading import settled_choices
from cmsc_app.study.workspace import is_workspace, open_workspace, workspace_bytes
from cmsc_core import InputError
from cmsc_core._explaining import Question
from cmsc_core._reading import APP_DEFAULTS, read_source
from cmsc_core._reading.dataset import Source
from cmsc_core._weighting.tree import Weighting
from tests.app import studies

STORED = Path(__file__).parent / "workspaces"
VERSION_1 = (STORED / "version_1.cmsc").read_bytes()


def saved(study):
    return workspace_bytes(study, study.answer())


def with_settings(content=VERSION_1, **changes):
    edited = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(edited, "w") as new:
        new.writestr("workspace.json", json.dumps(json.loads(old.read("workspace.json")) | changes))
        for name in old.namelist()[1:]:
            new.writestr(name, old.read(name))
    return edited.getvalue()


@pytest.mark.parametrize("make", [studies.untidy, studies.wheel, studies.uploaded])
def test_a_workspace_restores_everything(make):
    study = make()
    content, labels = saved(study), study.answer().best.labels
    assert is_workspace(Source("renamed.zip", content)) and not is_workspace(study.source)
    opened = open_workspace(content)
    for part in ("source", "options", "weighting_keywords", "question", "caution"):
        assert getattr(opened, part) == getattr(study, part)
    assert (opened.answer().best.labels == labels).all()
    assert opened.cluster_names(labels) == study.cluster_names(labels)


@pytest.mark.parametrize("labels", sorted(STORED.glob("*.labels.csv")), ids=lambda path: path.name)
def test_a_stored_workspace_gives_the_labels_that_it_gave(labels, capsys):
    assert main(["solve", str(labels).replace(".labels.csv", ".cmsc")]) == 0
    out, err = capsys.readouterr()
    columns = ["id", "cluster"]
    assert pd.read_csv(io.StringIO(out))[columns].equals(pd.read_csv(labels)[columns])
    assert "differs" not in err


def test_a_version_1_workspace_opens_whole():
    study = open_workspace(VERSION_1)
    assert study.source == studies.UNTIDY
    assert (study.dataset.feature_names, study.dataset.metric) == (("east", "north"), "manhattan")
    assert study.weighting == Weighting(0.05, "inverse", "distance", "classic")
    assert study.question == Question(4, 9, 50.5, "nothing", (5,), (10, 28))


def test_a_version_2_workspace_opens_whole():
    study = open_workspace((STORED / "version_2.cmsc").read_bytes())
    question = study.question
    assert (study.source, study.weighting.rule, study.caution) == (studies.UNTIDY, "auto", "")
    assert (question.n_clusters, question.max_outliers, question.oddest_first) == (3, 4, True)
    assert [len(rows) for rows in vars(Marks.of(study)).values()] == [1, 1, 1, 1]
    assert study.cluster_names(study.answer().best.labels) == ["", "=west", ""]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a workspace"),
        (VERSION_1[:-30], "cut short"),
        (with_settings(version=3), "format version 3.*Update"),
        (with_settings(version=2), "damaged"),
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


def test_detection_that_has_changed_since_is_overruled():
    study = studies.uploaded()
    settled = settled_choices(study.dataset).to_json()
    assert open_workspace(saved(study)).options == study.options
    then = settled | {"metric": "manhattan", "roles": settled["roles"] | {"depth": "ignored"}}
    dataset = open_workspace(with_settings(saved(study), reading_settled=then)).dataset
    assert (dataset.metric, dataset.feature_names) == ("manhattan", ("east", "north"))


@pytest.mark.parametrize("key", SAMPLES)
def test_the_settled_choices_read_the_same_data(key):
    study = studies.sample(key)
    again = read_source(study.source, settled_choices(study.dataset))
    for part in ("used_rows", "features", "matrix", "edges", "edge_values", "weight"):
        np.testing.assert_array_equal(getattr(again, part), getattr(study.dataset, part))


def test_a_triangle_without_a_header_is_saved():
    triangle = Source("t.matrix", b"a 100\nb 91.5 100\nc 40.2 42.0 100\nd 38.1 41.3 88.8 100\n")
    study = file_study(triangle, APP_DEFAULTS, Weighting())
    assert open_workspace(saved(study)).question == study.question


def test_another_answer_than_the_saved_one_is_pointed_out():
    study = studies.sample("small-tree").asking(max_outliers=1)
    content, sliders = saved(study), {"n_clusters": 3, "max_outliers": 1}
    assert open_workspace(with_settings(content, sliders=sliders)).caution == ""
    for changes, caution in [
        ({"max_outliers": 0}, "in 1 of 10 rows"),
        ({"n_clusters": 50}, "was yes"),
    ]:
        assert caution in open_workspace(with_settings(content, sliders=sliders | changes)).caution
    lost_edge = {"force_outliers": [], "force_inliers": [], "together": [], "cuts": [[1, 1]]}
    assert "Dropped 1 cut" in open_workspace(with_settings(content, marks=lost_edge)).caution
