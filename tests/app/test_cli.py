import io
import json
import shlex
import socket
import subprocess
import sys
from dataclasses import replace

import pandas as pd
import pytest

from cmsc_app.cli import main
from cmsc_app.study.reproduce import command_line, python_program
from tests.app import studies
from tests.browser.driving import ROOT

RINGS, SMALL = (str(ROOT / "sample_data" / name) for name in ("rings.csv", "small_tree.csv"))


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
    assert pd.read_excel(book)["cluster"][1:].tolist() == result["labels"][1:]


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
        (["app", "absent.csv"], "absent.csv cannot be opened"),
        (["--port", "99999"], "not a port"),
    ],
)
def test_bad_input_exits_with_two_and_one_line(cmsc, words, cause):
    status, out, err = cmsc(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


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


@pytest.mark.parametrize("make", [studies.untidy, studies.wheel, most_clusters_of_a_sample])
def test_the_command_and_the_program_reproduce_the_answer(cmsc, make, tmp_path, monkeypatch):
    answer = make().answer()
    study = replace(make(), question=answer.question)
    assert answer.feasible
    studies.write_files(study, tmp_path)
    monkeypatch.chdir(tmp_path)

    printed = json.loads(cmsc(*shlex.split(command_line(study))[1:], "--json")[1])
    assert [each for each in printed["labels"] if each is not None] == answer.best.labels.tolist()
    assert printed["max_expansion"] == answer.best.max_expansion

    names = {}
    exec(python_program(study), names)
    assert names["rows"]["cluster"].tolist() == answer.best.labels.tolist()
    assert names["result"].max_expansion == answer.best.max_expansion
