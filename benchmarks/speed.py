"""Time the library, against peers in the same run.

    python benchmarks/speed.py [--only SECTION ...] [--repeats N] [--large DATA_DIR]

Prints Markdown tables. A time is the median of warm runs, and rivals take turns so that a change in
the machine's load falls on all of them. The peers come with ``pip install -e ".[benchmark]"``.
"""

import argparse
import platform
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from speed_data import blobs, embeddings, network, word_weights
from suite import load_suite

from cmsc_core import (
    CMSC,
    InputError,
    WeightedGraph,
    build_graph,
    is_feasible,
    max_clusters,
    read_dataset,
    solve,
)
from cmsc_core._kernels import N_THREADS
from cmsc_core._types import Floats

Work = Callable[[], object]
Row = tuple[str, ...]

N = 100_000
KAPPA = 10
N_TOPICS = 50


@dataclass(frozen=True)
class Bench:
    repeats: int
    clock: Callable[[], float]
    large: Path | None

    def medians(self, *works: Work) -> list[float]:
        """The first round only warms up."""
        rounds = [[self.seconds(work) for work in works] for _ in range(self.repeats + 1)]
        return [statistics.median(times[1:]) for times in zip(*rounds, strict=True)]

    def seconds(self, work: Work) -> float:
        start = self.clock()
        work()
        return self.clock() - start

    def race(self, name: str, ours: Work, peers: list[Work]) -> Row:
        """Our time, the fastest peer's, and their ratio."""
        own, *others = self.medians(ours, *peers)
        return name, shown(own), shown(min(others)), f"{own / min(others):.2f}"


def shown(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.0f} ms"


def plain_fit(points: Floats, k: int = KAPPA) -> Work:
    return lambda: CMSC(k, contamination=0).fit(points)


def peer_fits(points: Floats, k: int = KAPPA) -> list[Work]:
    from genieclust import Genie
    from lumbermark import Lumbermark

    return [lambda: Lumbermark(k).fit(points), lambda: Genie(k).fit(points)]


def peer_fit_with_outliers(points: Floats) -> object:
    from deadwood import Deadwood
    from lumbermark import Lumbermark

    return Deadwood().fit(Lumbermark(KAPPA).fit(points))


def tree_of(points: Floats) -> WeightedGraph:
    return CMSC(1, max_outliers=0, contamination=0.01).fit(points).graph_


def fit_section(bench: Bench) -> Iterator[Row]:
    """Fitting, against the faster of Lumbermark and Genie"""
    yield "Work at κ = 10", "CMSC", "Peer", "Ratio"
    for n, d in ((N, 2), (10 * N, 2), (N, 5), (N // 5, 50)):
        points = blobs(n, d)
        yield bench.race(f"`contamination=0`, {n:,} × {d}", plain_fit(points), peer_fits(points))
    points = blobs(N, 2)
    yield bench.race(
        f"Defaults, {N:,} × 2, against Lumbermark + Deadwood",
        lambda: CMSC(KAPPA).fit(points),
        [partial(peer_fit_with_outliers, points)],
    )


def slider_section(bench: Bench) -> Iterator[Row]:
    """One slider move: `solve` on a built tree with `contamination=0.01`, against a peer's fit"""
    yield f"{N:,} points, κ = 10", "CMSC", "Peer", "Ratio"
    points = blobs(N, 2)
    tree = tree_of(points)
    for allowed in (0, 100, 1_000):
        yield bench.race(
            f"λ = {allowed:,}", partial(solve, tree, KAPPA, allowed), peer_fits(points)
        )


def growth_section(bench: Bench) -> Iterator[Row]:
    """Ten times the points"""
    yield "Work at κ = 10, λ = 100", f"{N:,} points", f"{10 * N:,} points", "Ratio"
    sets = [blobs(N, 2), blobs(10 * N, 2)]
    model = CMSC(KAPPA, max_outliers=100, contamination=0.01)
    for name, works in (
        ("`fit`", [partial(model.fit, points) for points in sets]),
        ("`solve`", [partial(solve, tree_of(points), KAPPA, 100) for points in sets]),
    ):
        small, large = bench.medians(*works)
        yield name, shown(small), shown(large), f"{large / small:.1f}"


def awkward_points(bench: Bench) -> Iterator[tuple[str, Floats, int]]:
    rng = np.random.default_rng(0)
    yield "Many duplicates: blobs to one decimal", blobs(N, 2).round(1), KAPPA
    yield "A 316 × 316 grid", np.indices((316, 316)).reshape(2, -1).T * 0.1, KAPPA
    yield "A line", rng.random((N, 1)) * [1, 2], KAPPA
    yield "Blobs and one point at 1e12", np.vstack([blobs(N, 2), [1e12, 1e12]]), KAPPA
    yield "100 blobs, κ = 100", blobs(N, 2, 100, spacing=10), 100
    yield "100 blobs in 20,000 × 50, κ = 100", blobs(N // 5, 50, 100), 100
    yield "Uniform, 50,000 × 10", rng.random((N // 2, 10)), KAPPA
    yield "Uniform, 20,000 × 50", rng.random((N // 5, 50)), KAPPA
    for each in load_suite(bench.large) if bench.large else ():
        k = each.references[0].n_clusters
        yield f"{each.name}, κ = {k}", each.points, k


def data_section(bench: Bench) -> Iterator[Row]:
    """Awkward data: `fit` with `contamination=0`"""
    yield f"About {N:,} × 2 and κ = 10 unless stated", "CMSC", "Peer", "Ratio"
    for name, points, k in awkward_points(bench):
        yield bench.race(name, plain_fit(points, k), peer_fits(points, k))


def random_weights(parents: np.ndarray, children: np.ndarray) -> WeightedGraph:
    """Similarities from 0.5 to 1.5, and a potential on 1% of the vertices."""
    rng = np.random.default_rng(0)
    potential = rng.random(N) * (rng.random(N) < 0.01)
    similarity = rng.uniform(0.5, 1.5, len(parents))
    return WeightedGraph(N, np.column_stack([parents, children]), similarity, potential=potential)


def awkward_questions(bench: Bench) -> Iterator[tuple[str, Work]]:
    vertices = np.arange(N)
    path = random_weights(vertices[:-1], vertices[1:])
    star = random_weights(np.zeros(N - 1, int), vertices[1:])
    pairs = random_weights(vertices[::2], vertices[1::2])
    tree = tree_of(blobs(N, 2))
    loose = 1e6 * solve(tree, KAPPA, 100).max_expansion
    yield "A path", partial(solve, path, KAPPA, 100)
    yield "A star", partial(solve, star, KAPPA, 100)
    yield f"{N // 2:,} components, κ = {N // 2 + 10:,}", partial(solve, pairs, N // 2 + 10, 100)
    yield "Many duplicates", partial(solve, tree_of(blobs(N, 2).round(1)), KAPPA, 100)
    yield "A million times ξ*: `is_feasible`", partial(is_feasible, tree, KAPPA, 100, loose)
    yield "A million times ξ*: `max_clusters`", partial(max_clusters, tree, 100, loose)
    yield f"λ = {N // 10:,}", partial(solve, tree, KAPPA, N // 10)
    yield "100 blobs, κ = 100", partial(solve, tree_of(blobs(N, 2, 100, spacing=10)), 100, 100)
    for each in load_suite(bench.large) if bench.large else ():
        k = each.references[0].n_clusters
        yield f"{each.name}, κ = {k}", partial(solve, tree_of(each.points), k, 100)


def trees_section(bench: Bench) -> Iterator[Row]:
    """Awkward trees and questions"""
    yield f"`solve` on {N:,} vertices at κ = 10, λ = 100 unless stated", "Time"
    for name, work in awkward_questions(bench):
        try:
            yield name, shown(*bench.medians(work))
        except InputError as error:
            yield name, f"Refused: {error}"


def peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # On Linux, getrusage counts the parent's memory too.
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def memory_section(bench: Bench) -> Iterator[Row]:
    """Peak memory of a whole process that makes the data and fits with all defaults"""
    yield "Points", "Peak"
    for make, n, d in (("blobs", N, 2), ("blobs", 10 * N, 2), ("embeddings", N, 256)):
        code = f"import speed as s; s.CMSC(10).fit(s.{make}({n}, {d})); print(s.peak_megabytes())"
        peak = subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parent)
        yield f"{n:,} × {d}", f"{float(peak):,.0f} MB"


def recall_of(model: CMSC) -> str:
    shares = re.findall(r"[\d.]+%(?= of their true)", " ".join(model.notes_))
    return shares[0] if shares else "Exact"


def wide_section(bench: Bench) -> Iterator[Row]:
    """Wide data: `fit` with defaults at κ = 50, against EVoC"""
    from evoc import EVoC

    yield "Embeddings", "CMSC", "EVoC", "Ratio", "Recall", "Against a tenth of the rows"
    before = None
    for n in (N // 10, N):
        rows, model = embeddings(n), CMSC(N_TOPICS)
        own, peer = bench.medians(partial(model.fit, rows), partial(EVoC().fit, rows))
        cells = shown(own), shown(peer), f"{own / peer:.2f}", recall_of(model)
        yield f"{n:,} × 256", *cells, f"{own / before:.1f}" if before else ""
        before = own


def sparse_section(bench: Bench) -> Iterator[Row]:
    """Sparse rows: `fit` with the cosine metric at κ = 50"""
    yield "TF-IDF", "Time", "Recall"
    for n in (N // 10, N):
        model = CMSC(N_TOPICS, metric="cosine")
        (seconds,) = bench.medians(partial(model.fit, word_weights(n)))
        yield f"{n:,} × 50,000", shown(seconds), recall_of(model)


def network_section(bench: Bench) -> Iterator[Row]:
    """A network, from a table of edges to labels, against igraph's Leiden on a built graph"""
    import igraph
    import pandas as pd

    yield "A million edges, κ = 100", "CMSC", "Leiden", "Ratio"
    table = pd.DataFrame(network(N, 10 * N, 100), columns=["source", "target"])

    def ours() -> object:
        graph = build_graph(read_dataset(table))
        return solve(graph, 100, int(np.count_nonzero(graph.potential)))

    leiden = partial(igraph.Graph.DataFrame(table, directed=False).community_leiden, "modularity")
    yield bench.race(f"{N:,} nodes", ours, [leiden])


SECTIONS = {
    "fit": fit_section,
    "slider": slider_section,
    "growth": growth_section,
    "data": data_section,
    "trees": trees_section,
    "memory": memory_section,
    "wide": wide_section,
    "sparse": sparse_section,
    "network": network_section,
}
PEERS = {
    "fit": ("lumbermark", "genieclust", "deadwood"),
    "slider": ("lumbermark", "genieclust"),
    "data": ("lumbermark", "genieclust"),
    "wide": ("evoc",),
    "network": ("igraph",),
}


def print_table(title: str | None, rows: Iterator[Row]) -> None:
    header = next(rows)
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|---|{'---:|' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the library.")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    parser.add_argument("--repeats", type=int, default=5, help="timed runs for each median")
    parser.add_argument("--large", type=Path, metavar="DATA_DIR", help="labelled sets to add")
    parser.add_argument(
        "--cpu", action="store_true", help="count processor time, which is steadier under load"
    )
    args = parser.parse_args()
    peers = sorted({peer for name in args.only for peer in PEERS.get(name, ())})
    if not all(map(find_spec, peers)):
        parser.error('the peers are missing. Install them with pip install -e ".[benchmark]".')
    if args.repeats < 1:
        parser.error("--repeats must be 1 or more.")
    if args.large and not args.large.is_dir():
        parser.error(f"{args.large} is not a folder.")

    bench = Bench(args.repeats, time.process_time if args.cpu else time.perf_counter, args.large)
    versions = ", ".join(f"{name} {version(name)}" for name in ("numba", *peers))
    print(
        f"{N_THREADS} {platform.machine()} cores, Python {platform.python_version()}, {versions}."
    )
    print(f"{'Processor' if args.cpu else 'Wall'} time, median of {args.repeats} warm runs.")
    for name in args.only:
        print_table(SECTIONS[name].__doc__, SECTIONS[name](bench))


if __name__ == "__main__":
    main()
