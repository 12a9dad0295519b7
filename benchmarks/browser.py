"""Time a move of κ in Chromium, from the input to the repainted tree. Prints markdown.

    python benchmarks/browser.py [OTHER_CHECKOUT] [--sizes N ...] [--moves M] [--pause SECONDS]

OTHER_CHECKOUT is the folder of another commit, such as one from `git worktree add`, to time in the
same run. It needs Playwright and Chromium, as the browser tests do. The data is ten Gaussian blobs
with 1% uniform noise. Each move goes to a κ that was not shown before, after a pause. Times are
medians, after one move to warm up. Headless Chromium draws WebGL in software, which is slower than
a GPU.
"""

import argparse
import contextlib
import sys
import tempfile
from pathlib import Path
from statistics import median

import pandas as pd
from playwright.sync_api import Browser, Page, sync_playwright
from speed import blobs

from tests.browser.chromium import find_chromium
from tests.browser.driving import QUIET_FLAGS, running_app, settle

HERE = Path(__file__).resolve().parent
PATIENCE_MS = 600_000
# With -c, Python looks for the package in the current folder first.
APP = [sys.executable, "-c", "from cmsc_app.cli import main; main()", "app", "--no-browser"]


def time_moves(page: Page, n_moves: int, pause: float) -> list[float]:
    """Milliseconds for each press of the right arrow key, from κ = 2 on."""
    slider = page.get_by_role("slider", name="Clusters κ")
    slider.press("Home")
    times = []
    for n_clusters in range(2, n_moves + 3):
        settle(page)
        page.wait_for_timeout(1000 * pause)
        slider.focus()
        page.evaluate("count => stopwatch.arm(count)", n_clusters)
        page.keyboard.press("ArrowRight")
        times.append(page.evaluate("stopwatch.repainted"))
    return times[1:]


def time_checkout(browser: Browser, checkout: Path, data: Path, args: argparse.Namespace) -> float:
    with (
        contextlib.redirect_stdout(sys.stderr),  # The server's log.
        running_app([*APP, str(data)], "--port", cwd=checkout) as url,
        browser.new_context(viewport={"width": 1440, "height": 900}) as context,
    ):
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(path=HERE / "browser_stopwatch.js")
        page = context.new_page()
        page.goto(url)
        page.locator(".tree-view .main-svg").first.wait_for()
        settle(page)
        return median(time_moves(page, args.moves, args.pause))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", type=Path, nargs="?", metavar="OTHER_CHECKOUT")
    parser.add_argument("--sizes", type=int, nargs="+", default=[1_500, 100_000])
    parser.add_argument("--moves", type=int, choices=range(1, 18), default=9, metavar="M")
    parser.add_argument("--pause", type=float, default=1.0, metavar="SECONDS")
    args = parser.parse_args()
    header = ["Points", "Key press to repaint", *(["Other checkout", "Ratio"] * bool(args.other))]
    print(f"| {' | '.join(header)} |\n{'| --- ' * len(header)}|")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET_FLAGS)
        for size in args.sizes:
            data = Path(folder, f"blobs-{size}.csv")
            pd.DataFrame(blobs(size, 2), columns=["x", "y"]).to_csv(data, index=False)
            ours = time_checkout(browser, HERE.parent, data, args)
            cells = [f"{size:,}", f"{ours:,.0f} ms"]
            if args.other:
                theirs = time_checkout(browser, args.other, data, args)
                cells += [f"{theirs:,.0f} ms", f"{ours / theirs:.2f} ×"]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
