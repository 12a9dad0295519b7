import argparse
import json

import pytest

from cmsc_app.cli.reading_flags import add_reading_flags, reading_from
from cmsc_core import InputError
from cmsc_core._reading.options import CONTROLS, ReadOptions

# Workspace files hold this form, so it must go on loading.
STORED = {
    "kind": "edges",
    "format": "text",
    "sheet": "-May 2024",
    "encoding": "cp1252",
    "separator": "semicolon",
    "decimal": "comma",
    "skip_rows": 0,
    "header": False,
    "roles": {"-a=b": "weight", "name": "id"},
    "scaling": "robust",
    "missing": "fill",
    "metric": "cosine",
    "edge_columns": ["from, city", 'the "to"', "km"],
    "edge_weights": "distance",
    "categories": "use",
    "detection": "classic",
}


def test_options_survive_json():
    options = ReadOptions.from_json(STORED)
    assert json.loads(json.dumps(options.to_json())) == STORED
    assert STORED.keys() == CONTROLS.keys() == vars(options).keys()
    assert len({options, ReadOptions.from_json(STORED), ReadOptions()}) == 2


@pytest.mark.parametrize("options", [ReadOptions(), ReadOptions.from_json(STORED)])
def test_options_survive_the_command_line(options, tmp_path):
    (tmp_path / "data.csv").write_text("x\n1\n")
    parser = argparse.ArgumentParser()
    parser.add_argument("file")
    add_reading_flags(parser)
    source, parsed = reading_from(parser.parse_args([*options.to_flags(), f"{tmp_path}/data.csv"]))
    assert (source.name, source.content, parsed) == ("data.csv", b"x\n1\n", options)


@pytest.mark.parametrize(
    "values",
    [
        [],
        {"colour": "red"},
        {"kind": ["points"]},
        {"encoding": "rot13"},
        {"encoding": 8},
        {"skip_rows": -1},
        {"skip_rows": True},
        {"header": "yes"},
        {"roles": {"x": "axis"}},
        {"roles": 5},
        {"edge_columns": ["a", "a"]},
    ],
)
def test_bad_options_are_refused(values):
    with pytest.raises(InputError):
        ReadOptions.from_json(values)
