"""Time a slider move in Chromium, from the key press to the repainted tree. Prints markdown.

    python benchmarks/browser.py [--sizes N ...] [--moves M] [--only app|recolouring]

It needs Playwright and Chromium, as the browser tests do. The data is ten Gaussian blobs with 1%
uniform noise. Every move asks a new question, so no answer comes from a cache. Times are medians,
after one move to warm up. Headless Chromium draws WebGL in software, which is slower than a GPU.
"""

import argparse
import contextlib
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from playwright.sync_api import Browser, Page, sync_playwright
from speed import blobs

from cmsc_core import build_graph, read_dataset, solve
from tests.browser.chromium import find_chromium
from tests.browser.driving import QUIET_FLAGS, running_app, settle, streamlit_command

HERE = Path(__file__).resolve().parent
RECOLOURED_POINTS = 100_000
PATIENCE_MS = 600_000
# The title of each way to draw, its name in recolouring_page.py, and a word that its message holds.
DRAWERS = [
    ("tree view", "view", "tree-view-"),
    ("`st.plotly_chart`, the whole tree", "whole", "scattergl"),
    ("`st.plotly_chart`, reduced as in the tree view", "reduced", "scattergl"),
]


def flat_blobs(n_points: int) -> pd.DataFrame:
    return pd.DataFrame(blobs(n_points, 2), columns=["x", "y"])


@contextlib.contextmanager
def visiting(browser: Browser, url: str) -> Iterator[Page]:
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(path=HERE / "browser_stopwatch.js")
        page = context.new_page()
        page.goto(url)
        page.locator(".js-plotly-plot").first.wait_for()
        settle(page)
        yield page


def move(page: Page, word: str) -> dict[str, float]:
    """Raise the first slider by one. Milliseconds until each step, and the bytes that arrived."""
    page.wait_for_timeout(1000)  # The last move's drawing must not count against this one.
    page.get_by_role("slider").first.focus()
    page.evaluate("stopwatch.arm()")
    page.keyboard.press("ArrowRight")
    page.evaluate("stopwatch.repainted")
    settle(page)
    return page.evaluate("word => stopwatch.read(word)", word)


def time_app(browser: Browser, folder: Path, n_points: int, n_moves: int) -> list[str]:
    data, log = folder / f"blobs-{n_points}.csv", folder / "seconds"
    flat_blobs(n_points).to_csv(data, index=False)
    command = [
        sys.executable,
        str(HERE / "timed_app.py"),
        str(log),
        "app",
        str(data),
        "--no-browser",
    ]
    moves = []
    with running_app(command, "--port") as url, visiting(browser, url) as page:
        page.get_by_role("slider").first.press("Home")
        settle(page)
        for _ in range(n_moves + 1):
            log.write_text("")
            times = move(page, "tree-view-")
            logged = pd.read_csv(log, sep=" ", names=["part", "seconds"])
            spent = 1000 * logged.groupby("part")["seconds"].sum()
            solver, server = spent["solver"], spent["page"] - spent["solver"]
            round_trip = times["arrived"] - times["sent"]
            moves.append(times | {"solver": solver, "server": server, "round_trip": round_trip})
    table = pd.DataFrame(moves[1:])
    table["browser"] = table["painted"] - table["solver"] - table["server"]
    typical = table.median()
    return [
        f"{n_points:,}",
        *(
            f"{typical[step]:,.0f} ms"
            for step in ["solver", "server", "browser", "painted", "round_trip"]
        ),
        f"{typical['pictureBytes'] / 1000:,.1f} kB",
        f"{typical['allBytes'] / 1000:,.1f} kB",
    ]


def time_recolouring(browser: Browser, folder: Path, n_moves: int) -> Iterator[list[str]]:
    points = flat_blobs(RECOLOURED_POINTS)
    graph = build_graph(read_dataset(points))
    answers = [solve(graph, 5 + step, 100).labels for step in range(n_moves + 2)]
    saved = folder / "tree.npz"
    np.savez(saved, points=points, edges=graph.edges, answers=np.array(answers))
    local = ["--server.address=127.0.0.1", "--browser.gatherUsageStats=false"]
    command = [*streamlit_command(HERE / "recolouring_page.py"), *local]
    ours = None
    with running_app(command, cwd=folder) as url:
        for title, drawer, word in DRAWERS:
            with visiting(browser, f"{url}/?drawer={drawer}") as page:
                typical = pd.DataFrame([move(page, word) for _ in range(n_moves + 1)][1:]).median()
            ours = ours or typical["painted"]
            yield [
                title,
                f"{typical['painted']:,.0f} ms",
                f"{typical['painted'] / ours:.1f} ×",
                f"{typical['pictureBytes'] / RECOLOURED_POINTS:.2f}",
            ]


def print_table(title: str, header: list[str], rows: list[list[str]]) -> None:
    print(f"\n### {title}\n")
    for cells in [header, ["---"] * len(header), *rows]:
        print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sizes", type=int, nargs="+", default=[1_000, 10_000, 100_000])
    parser.add_argument("--moves", type=int, choices=range(1, 16), default=9, metavar="M")
    parser.add_argument("--only", choices=["app", "recolouring"])
    args = parser.parse_args()
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as name:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET_FLAGS)
        folder = Path(name)
        if args.only != "recolouring":
            with contextlib.redirect_stdout(sys.stderr):  # The servers' logs.
                rows = [time_app(browser, folder, size, args.moves) for size in args.sizes]
            header = [
                "Points",
                "Solver",
                "Server",
                "Browser",
                "Total",
                "Round trip",
                "Tree's message",
                "All messages",
            ]
            print_table(f"A move of κ on the Explore page, κ = 3 to {args.moves + 2}", header, rows)
        if args.only != "app":
            with contextlib.redirect_stdout(sys.stderr):
                rows = list(time_recolouring(browser, folder, args.moves))
            header = ["Drawn by", "Key press to repaint", "Against the tree view", "Bytes a point"]
            print_table(f"Recolouring {RECOLOURED_POINTS:,} points, already solved", header, rows)


if __name__ == "__main__":
    main()
