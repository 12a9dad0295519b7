import io
import json
import shlex
import socket
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from cmsc_app.cli import main
from cmsc_app.study.reproduce import command_line, python_program
from cmsc_app.study.workspace import workspace_bytes
from cmsc_core._weighting import Weighting
from tests.app import studies
from tests.browser.driving import ROOT

RINGS, SMALL = (str(ROOT / "sample_data" / name) for name in ("rings.csv", "small_tree.csv"))
SAVED = str(ROOT / "tests/app/workspaces/version_1.cmsc")


@pytest.fixture
def cmsc(capsys):
    def run(*words):
        try:
            status = main(words)
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def test_solve_prints_the_apps_answer_in_input_order(cmsc):
    status, out, err = cmsc("solve", RINGS, "-k", "3")
    rows = pd.read_csv(io.StringIO(out))
    assert (status, list(rows)[:2]) == (0, ["id", "cluster"])
    assert rows["cluster"].tolist() == studies.sample("rings").answer().best.labels.tolist()
    assert "3 clusters" in err


def test_auto_takes_the_first_suggestion_and_gives_its_reason(cmsc):
    status, out, err = cmsc("solve", RINGS, "-k", "auto", "--json")
    assert (status, json.loads(out)["n_clusters"]) == (0, 3)
    assert "κ = 3 is suggested" in err


def test_infeasible_exits_with_one_and_says_what_works(cmsc):
    status, out, err = cmsc("solve", RINGS, "-k", "3", "--xi", "1e-12", "--contamination", "0")
    assert (status, out) == (1, "")
    assert "No." in err and "These work: κ = 1; ξ = " in err
    status, out, _ = cmsc("solve", SMALL, "-k", "99", "--json")
    assert (status, json.loads(out)["feasible"], json.loads(out)["labels"]) == (1, False, None)


def test_a_row_left_out_has_no_cluster(cmsc, tmp_path):
    studies.write_files(studies.untidy(), tmp_path)
    data, book = str(tmp_path / studies.UNTIDY.name), tmp_path / "out.xlsx"
    result = json.loads(cmsc("solve", data, "-k", "3", "--json")[1])
    assert (result["ids"][0], result["labels"][0], len(result["labels"])) == ("00", None, 61)
    assert cmsc("solve", data, "-k", "3", "-o", str(book))[:2] == (0, "")
    assert pd.read_excel(book, engine="openpyxl")["cluster"][1:].tolist() == result["labels"][1:]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["solve", "absent.csv", "-k", "2"], "absent.csv cannot be opened"),
        (["solve", RINGS], "-k"),
        (["solve", RINGS, "-k", "two"], "neither auto nor a whole number"),
        (["solve", RINGS, "-k", "0"], "κ is 0"),
        (["solve", RINGS, "-k", "2", "-l", "-1"], "λ is -1"),
        (["solve", RINGS, "-k", "2", "--xi", "nan"], "ξ is nan"),
        (["solve", RINGS, "-k", "2", "--contamination", "2"], "contamination is 2"),
        (["solve", RINGS, "-k", "2", "--similarity", "best"], "similarity is 'best'"),
        (["solve", RINGS, "-k", "2", "--force-outliers", "0"], "rows run from 1"),
        (["solve", RINGS, "-k", "2", "--force-outliers", "4", "--force-inliers", "4"], "both"),
        (["solve", RINGS, "-k", "2", "-o", "absent/out.csv"], "cannot be written"),
        (["solve", RINGS, "-k", "2", "--cut", "1,1"], "not the two ends of an edge"),
        (["solve", SAVED, "--scaling", "none"], "leave out --scaling"),
        (["app", SAVED, "--nodes", RINGS], "leave out --nodes"),
        (["app", "absent.csv"], "absent.csv cannot be opened"),
        (["--port", "99999"], "not a port"),
    ],
)
def test_bad_input_exits_with_two_and_one_line(cmsc, words, cause):
    status, out, err = cmsc(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_flags_overrule_a_workspace(cmsc):
    def solved(*flags):
        result = json.loads(cmsc("solve", SAVED, "--json", *flags)[1])
        return result["feasible"], result["n_clusters"], result["max_outliers"]

    assert solved() == (True, 4, 9)
    assert solved("-k", "3", "-l", "5") == (True, 3, 5)
    assert solved("--xi", "0") == (False, 4, 9)


def test_oddest_first_sets_aside_the_highest_scores_and_can_say_why(cmsc):
    words = ["solve", RINGS, "-k", "3", "-l", "12", "--oddest-first"]
    rows = pd.read_csv(io.StringIO(cmsc(*words, "--reasons", "--xi", "1e9")[1]))
    outliers = rows.index[rows["cluster"] == -1]
    assert set(outliers) == set(rows["outlier_score"].nlargest(12).index)
    assert list(rows)[:4] == ["id", "cluster", "outlier_score", "unusual_values"]
    assert set() < set(rows["unusual_values"].dropna().index) <= set(outliers)
    assert "unusual_values" not in cmsc(*words)[1]
    assert cmsc(*words, "--xi", "0")[0] == 1
    assert json.loads(cmsc(*words, "--json")[1])["structure"] == "clear"


def test_a_doubt_is_a_warning_with_its_flag(cmsc, tmp_path):
    data = tmp_path / "gaps.csv"
    rows = (f"{i * 7 % 31 / 3:.2f},{i * 5 % 17 / 7:.2f},{i % 4 * 1.1 or ''}" for i in range(40))
    data.write_text("\n".join(["x,y,z", *rows]))
    status, _, err = cmsc("solve", str(data), "-k", "2")
    assert status == 0
    assert any(line.startswith("warning: ") and "--missing" in line for line in err.splitlines())


def test_each_ending_of_the_output_has_its_format_and_names_reach_them(cmsc, tmp_path, monkeypatch):
    study = studies.uploaded()
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.cmsc").write_bytes(workspace_bytes(study))
    for name in ("out.xlsx", "out.nwk", "out.graphml", "out.cmsc"):
        assert cmsc("solve", "in.cmsc", "-o", name)[:2] == (0, "")
    sheets = pd.read_excel("out.xlsx", sheet_name=None, engine="openpyxl")
    assert list(sheets) == ["Clusters", "Profiles", "Outliers", "Settings"]
    assert set(sheets["Clusters"].query("cluster == 1")["cluster_name"]) == {"=west"}
    assert (sheets["Profiles"]["name"][1], len(sheets["Outliers"])) == ("=west", 4)
    settings = dict(sheets["Settings"].to_numpy())
    assert (settings["clusters κ"], settings["rule"]) == (3, "auto")
    assert (tmp_path / "out.nwk").read_text().count("cluster=") == study.dataset.n_vertices
    assert "<graphml" in (tmp_path / "out.graphml").read_text()
    assert json.loads(cmsc("solve", "out.cmsc", "--json")[1])["names"] == ["", "=west", ""]


@pytest.mark.skipif(
    not Path("/dev/full").exists(), reason="There is no device that is always full."
)
def test_a_full_disk_is_named():
    program = (
        f"from cmsc_app.cli import main; raise SystemExit(main({['solve', SMALL, '-k', '2']}))"
    )
    with Path("/dev/full").open("wb") as full:
        ended = subprocess.run([sys.executable, "-c", program], stdout=full, stderr=subprocess.PIPE)
    assert ended.returncode == 2
    assert ended.stderr.startswith(b"cmsc: Standard output") and ended.stderr.count(b"\n") == 1


def test_the_input_is_never_overwritten(cmsc, tmp_path):
    data = tmp_path / "data.csv"
    data.write_bytes(studies.UNTIDY.content)
    assert cmsc("solve", str(data), "-k", "2", "-o", str(data))[0] == 2
    assert data.read_bytes() == studies.UNTIDY.content


def test_a_busy_port_is_named(cmsc):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, err = cmsc("app", "--port", str(taken.getsockname()[1]))
    assert status == 2 and "--port" in err


@pytest.mark.parametrize(
    ("words", "unwanted"),
    [
        (["--help"], {"numpy", "pandas", "numba"}),
        (["solve", RINGS, "-k", "2"], {"streamlit", "sklearn", "plotly", "networkx"}),
    ],
)
def test_commands_load_only_what_they_need(words, unwanted):
    program = f"from cmsc_app.cli import main; main({words})"
    command = [sys.executable, "-X", "importtime", "-c", program]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "argparse" in loaded and not loaded & unwanted


def most_clusters_of_a_sample():
    study = studies.sample("noisy-shapes")
    return study.asking(goal="clusters", max_expansion=20 * study.answer().best.max_expansion)


def classic_wines():
    return studies.sample("wine").reweighed(Weighting(rule="classic"))


@pytest.mark.parametrize(
    "make",
    [studies.untidy, studies.wheel, studies.uploaded, most_clusters_of_a_sample, classic_wines],
)
def test_the_command_and_the_program_reproduce_the_answer(cmsc, make, tmp_path, monkeypatch):
    answer = make().answer()
    study = replace(make(), question=answer.question)
    assert answer.feasible
    studies.write_files(study, tmp_path)
    monkeypatch.chdir(tmp_path)

    printed = json.loads(cmsc(*shlex.split(command_line(study))[1:], "--json")[1])
    assert [each for each in printed["labels"] if each is not None] == answer.best.labels.tolist()
    assert printed["max_expansion"] == answer.best.max_expansion

    assert "--rule" in command_line(study) and "rule=" in python_program(study)

    names = {}
    exec(python_program(study), names)
    assert names["rows"]["cluster"].tolist() == answer.best.labels.tolist()
    assert names["result"].max_expansion == answer.best.max_expansion
