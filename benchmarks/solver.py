"""Time the solver on its hardest input: large trees whose potentials outweigh their cuts.

    python benchmarks/solver.py [--only CASE ...] [--against CHECKOUT]

Prints a Markdown table of CPU times. ``--against`` names the folder of another version, such as one
from ``git worktree add ../earlier COMMIT``, which then solves each case in turn with this one.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cmsc_core import InputError, WeightedGraph, solve

N = 100_000


class Case(NamedTuple):
    shape: str
    share: float  # Of the vertices that have a potential.
    potential: float  # Their mean, where ω is about 1 and c about 0.5.
    n_clusters: int
    max_outliers: int


CASES = {
    "deep": Case("deep", 0.05, 2, 10, 1000),
    "deep-3": Case("deep", 0.1, 10, 3, 1000),
    "deep-heavy": Case("deep", 0.1, 10, 10, 1000),
    "deep-5000": Case("deep", 0.1, 10, 10, 5000),
    "bushy": Case("bushy", 0.1, 10, 10, 1000),
    "star": Case("star", 1.0, 10, 10, 10_000),
    "too-large": Case("deep", 0.1, 10, 1000, 5000),
}


def tree(case: Case, n: int) -> WeightedGraph:
    rng, children = np.random.default_rng(0), np.arange(1, n)
    parents = {
        "deep": np.maximum(0, children - rng.integers(1, 11, n - 1)),
        "bushy": (rng.random(n - 1) * children).astype(int),
        "star": np.zeros_like(children),
    }[case.shape]
    has_potential = rng.random(n) < case.share
    similarity, weight = rng.uniform(0.1, 1, n - 1), rng.uniform(0.5, 1.5, n)
    potential = has_potential * rng.exponential(case.potential, n)
    return WeightedGraph(n, np.column_stack([parents, children]), similarity, weight, potential)


def timed(case: Case) -> tuple[float, float | None]:
    """The seconds taken, and ξ* unless the work was refused."""
    solve(tree(CASES["deep-heavy"], N // 10), 10, 300)  # Loads or compiles every kernel.
    graph, start = tree(case, N), time.process_time()
    try:
        tightest = solve(graph, case.n_clusters, case.max_outliers).max_expansion
    except InputError:
        tightest = None
    return time.process_time() - start, tightest


def timed_in(checkout: Path, name: str) -> tuple[float, float | None]:
    command = [sys.executable, str(Path(__file__).resolve()), "--one", name]
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    seconds, tightest = json.loads(subprocess.check_output(command, cwd=checkout, env=environment))
    return seconds, tightest


def shown(seconds: float, tightest: float | None) -> str:
    return f"{'refused after ' * (tightest is None)}{seconds:.2g} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--only", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--against", type=Path)
    parser.add_argument("--one", choices=CASES, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.one:
        print(json.dumps(timed(CASES[arguments.one])))
        return
    heading = ["Case", "κ", "λ", "This version"] + ["The other", "Ratio"] * bool(arguments.against)
    print(f"| {' | '.join(heading)} |\n{'|---' * len(heading)}|")
    for name in arguments.only:
        case, ours = CASES[name], timed_in(Path(__file__).parents[1], name)
        cells = [name, f"{case.n_clusters:,}", f"{case.max_outliers:,}", shown(*ours)]
        if arguments.against:
            other = timed_in(arguments.against, name)
            if ours[1] and other[1] and not np.isclose(ours[1], other[1], rtol=1e-9, atol=0):
                sys.exit(f"The versions disagree on {name}: ξ* = {ours[1]} and {other[1]}.")
            is_alike = (ours[1] is None) == (other[1] is None)
            cells += [shown(*other), f"{ours[0] / other[0]:.2f}" if is_alike else ""]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
