"""Time a start with no compiled kernels against a warm one, by the wall clock. Prints Markdown.

    python benchmarks/first_start.py [--only solve|app] [--repeats N]

Each case gets an empty folder for its kernels. After its cold run, the process that compiles them
is left to finish. The app needs Playwright and Chromium, as the browser tests do.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from speed import Row, print_table, shown
from speed_data import blobs, embeddings

sys.path.append(str(Path(__file__).resolve().parents[1]))
from tests.kernels.cache import wait_for_compiler

COMMAND = shutil.which("cmsc", path=sysconfig.get_path("scripts")) or "cmsc"

# The seconds that one start takes, and what it gives.
Start = Callable[[], tuple[float, object]]


def cold_and_warm(name: str, start: Start, repeats: int) -> Row:
    with tempfile.TemporaryDirectory() as kernels:
        os.environ["NUMBA_CACHE_DIR"] = kernels
        cold, result = start()
        compiling = time.perf_counter()
        wait_for_compiler(Path(kernels))
        compiling = time.perf_counter() - compiling
        times, results = zip(*(start() for _ in range(repeats)), strict=True)
    warm, is_same = statistics.median(times), all(each == result for each in results)
    cells = shown(cold), shown(warm), f"{cold / warm:.2f}", shown(compiling)
    return name, *cells, "Yes" if is_same else "NO"


def solved(table: Path, clusters: str) -> tuple[float, bytes]:
    start = time.perf_counter()
    done = subprocess.run(
        [COMMAND, "solve", table, "-k", clusters], check=True, capture_output=True
    )
    return time.perf_counter() - start, done.stdout


def solve_cases() -> Iterator[tuple[str, Start]]:
    with tempfile.TemporaryDirectory() as folder:
        for points, clusters in (
            (blobs(1_000, 2), "10"),
            (blobs(1_000, 2), "auto"),
            (blobs(1_000, 10), "auto"),
            (embeddings(1_000, 256, 10), "auto"),
        ):
            table = Path(folder, "points.csv")
            np.savetxt(table, points, delimiter=",", fmt="%.6f")
            name = f"`cmsc solve -k {clusters}`, 1,000 × {points.shape[1]}"
            yield name, partial(solved, table, clusters)


def first_picture() -> tuple[float, str]:
    from playwright.sync_api import sync_playwright

    from tests.browser.chromium import find_chromium
    from tests.browser.driving import PATIENCE_MS, QUIET_FLAGS, running_app

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET_FLAGS)
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        start = time.perf_counter()
        with running_app([COMMAND, "app", "--no-browser"], "--port") as url:
            page.goto(url)
            page.locator(".js-plotly-plot").first.wait_for(timeout=PATIENCE_MS)
            seconds = time.perf_counter() - start
            return seconds, page.get_by_role("slider").last.get_attribute("aria-valuetext") or ""


def app_cases() -> Iterator[tuple[str, Start]]:
    yield "`cmsc app`, to the first picture", first_picture


CASES = {"solve": solve_cases, "app": app_cases}


def rows(names: list[str], repeats: int) -> Iterator[Row]:
    yield "Command", "Cold", "Warm", "Ratio", "Compiling goes on for", "Same answer"
    for name in names:
        for title, start in CASES[name]():
            yield cold_and_warm(title, start, repeats)


def main() -> None:
    parser = argparse.ArgumentParser(description="Time a first start against a warm one.")
    parser.add_argument("--only", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--repeats", type=int, default=3, help="warm runs for each median")
    args = parser.parse_args()
    print_table("First start", rows(args.only, args.repeats))


if __name__ == "__main__":
    main()
