"""Run ``cmsc`` for browser.py, and log the seconds of each answer and of each run of the page.

python benchmarks/timed_app.py LOG app FILE
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from streamlit.runtime.scriptrunner import script_runner

from cmsc_app.cli import main
from cmsc_app.study.model import Study

LOG = Path(sys.argv.pop(1))


def log_times(owner: object, name: str, part: str) -> None:
    untimed: Callable[..., Any] = getattr(owner, name)

    def timed(*args: Any, **kwargs: Any) -> Any:
        start = time.perf_counter()
        result = untimed(*args, **kwargs)
        with LOG.open("a") as log:
            print(part, time.perf_counter() - start, file=log)
        return result

    setattr(owner, name, timed)


log_times(Study, "answer", "solver")
log_times(script_runner.ScriptRunner, "_run_script", "page")
sys.exit(main())
