"""An estimator that an earlier release pickled. Its space is this stage's."""

import subprocess
import sys
from pathlib import Path

import numpy as np

from cmsc_core import CMSC

FOLDER = Path(__file__).with_name("released")

PROGRAM = """
import pickle, numpy
model, stored = pickle.load(open("{0}.pickle", "rb")), numpy.load("{0}.npz")
for each in (model, pickle.loads(pickle.dumps(model))):
    assert (each.labels_ == stored["labels"]).all()
    print(each.predict(stored["new"]).tolist())
"""


def test_it_loads_in_a_fresh_process_and_predicts_as_it_did():
    program = PROGRAM.format((FOLDER / "estimator").as_posix())
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert (
        printed.splitlines() == [str(np.load(FOLDER / "estimator.npz")["predicted"].tolist())] * 2
    )


def test_the_classic_rule_fits_the_same_labels():
    stored = np.load(FOLDER / "estimator.npz")
    assert np.array_equal(CMSC(3, rule="classic").fit(stored["X"]).labels_, stored["labels"])
