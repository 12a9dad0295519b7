"""The app, in which the tree of ``slow.csv`` takes for as long as a file called ``gate`` exists.

python gated_app.py FOLDER app ...

Each start and each end of such a build adds a line to ``log`` in that folder.
"""

import sys
import time
from pathlib import Path

from cmsc_app.cli import main
from cmsc_app.study import model


def gate_builds(folder):
    weigh = model.weigh

    def note(event):
        with (folder / "log").open("a") as log:
            print(event, file=log)

    def gated(dataset, weighting, progress):
        if dataset.name == "slow.csv":
            note("started")
            started = time.monotonic()
            try:
                while (folder / "gate").exists():
                    progress(min(0.9, (time.monotonic() - started) / 40), "Joining the points")
                    time.sleep(0.05)
            finally:
                note("ended")
        return weigh(dataset, weighting, progress)

    model.weigh = gated


if __name__ == "__main__":
    gate_builds(Path(sys.argv.pop(1)))
    sys.exit(main())
