"""Run ``cmsc`` for browser.py, and log the seconds that each answer takes.

python benchmarks/timed_app.py LOG app FILE
"""

import sys
import time
from pathlib import Path
from typing import Any

from cmsc_app.cli import main
from cmsc_app.study import Study

LOG = Path(sys.argv.pop(1))
untimed_answer = Study.answer


def timed_answer(*args: Any, **kwargs: Any) -> Any:
    start = time.perf_counter()
    answer = untimed_answer(*args, **kwargs)
    with LOG.open("a") as log:
        print(time.perf_counter() - start, file=log)
    return answer


Study.answer = timed_answer  # type: ignore[method-assign]
sys.exit(main())
