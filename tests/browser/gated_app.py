"""The app, in which some work lasts for as long as a file called ``gate`` exists.

python gated_app.py FOLDER app ...

That is the tree of ``slow.csv``, and any answer with 20 clusters. Each start and each end of such a
tree adds a line to ``log`` in the folder.
"""

import sys
import time
from pathlib import Path

from cmsc_app.cli import main
from cmsc_app.study import model


def put_up_gate(folder):
    weigh, answer_question = model.weigh, model.answer_question

    def wait(progress, step):
        started = time.monotonic()
        while (folder / "gate").exists():
            progress(min(0.9, (time.monotonic() - started) / 40), step)
            time.sleep(0.05)

    def note(event):
        with (folder / "log").open("a") as log:
            print(event, file=log)

    def gated_weigh(dataset, weighting, progress):
        if dataset.name == "slow.csv":
            note("started")
            try:
                wait(progress, "Joining the points")
            finally:
                note("ended")
        return weigh(dataset, weighting, progress)

    def gated_answer(tree, question, progress, *memo):
        if question.n_clusters == 20:
            wait(progress, "Searching")
        return answer_question(tree, question, progress, *memo)

    model.weigh, model.answer_question = gated_weigh, gated_answer


if __name__ == "__main__":
    put_up_gate(Path(sys.argv.pop(1)))
    sys.exit(main())
