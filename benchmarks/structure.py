"""How often the verdict on the structure is wrong, both ways.

    python benchmarks/structure.py [--real DATA_DIR] [--suite DATA_DIR] [--seed N] [--only TEXT]

Data without groups is cut at κ = 2, 3, 5 and 12, and labelled data at its number of classes.
docs/quality.md gives the figures, and says where the data comes from.
"""

import argparse
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from sklearn import datasets
from sklearn.metrics import adjusted_rand_score
from suite import load_suite

from cmsc_core import Dataset, read_dataset
from cmsc_core._describing import Evidence, judge_structure
from cmsc_core._explaining import Question, answer_question, default_outliers
from cmsc_core._types import Floats, Ints
from cmsc_core._weighting import WeightedTree, Weighting, weigh

_COUNTS_WITHOUT_GROUPS = 2, 3, 5, 12
_FOUND, _MISSED = 0.8, 0.2  # ARI


@dataclass(frozen=True, eq=False)
class Case:
    family: str
    name: str
    data: Any
    truth: Ints | None = None  # None if there are no groups.

    def read(self) -> Dataset:
        return read_dataset(
            self.data, **({"kind": "points"} if isinstance(self.data, np.ndarray) else {})
        )


def points_without_groups(seed: int) -> Iterator[Case]:
    random = np.random.default_rng(seed)
    kinds: dict[str, Callable[[int, int], Floats]] = {
        "uniform": lambda n, d: random.random((n, d)),
        "Gaussian": lambda n, d: random.normal(size=(n, d)),
        "correlated": lambda n, d: random.normal(size=(n, d)) * 0.3 + random.normal(size=(n, 1)),
        "log-normal": lambda n, d: random.lognormal(size=(n, d)),
        "heavy-tailed": lambda n, d: random.standard_t(2, (n, d)),
        "rounded": lambda n, d: random.normal(size=(n, d)).round(),
        "one column rounded": lambda n, d: np.column_stack(
            [random.normal(0, 2, n).round(), random.normal(0, 0.4, (n, d - 1))]
        ),
        "counts": lambda n, d: np.floor(random.lognormal(1, 1.2, (n, d))),
        "ratings": lambda n, d: random.integers(1, 6, (n, d)) * 1.0,
        "yes or no": lambda n, d: (random.random((n, d)) < 0.3) * 1.0,
        "repeated rows": lambda n, d: random.normal(size=(n // 5, d))[
            random.integers(n // 5, size=n)
        ],
    }
    shapes = [(400, 1), (5000, 1), (25, 2), (60, 2), (300, 2), (2000, 2), (20_000, 2), (800, 3)]
    shapes += [(150, 5), (1500, 6), (600, 20), (200, 200)]
    for kind, make in kinds.items():
        for n, d in shapes:
            yield Case("points without groups", f"{kind} {n} × {d}", make(n, d))
    for n, d in (500, 3), (500, 8):
        answers = pd.DataFrame(random.choice(["red", "green", "blue"], (n, d))).add_prefix("q")
        yield Case("points without groups", f"categories {n} × {d}", answers)


def random_graphs(seed: int) -> Iterator[Case]:
    random = np.random.default_rng(seed)
    for n in 40, 200, 1500:
        graphs = {f"degree {d}": nx.gnm_random_graph(n, n * d // 2, seed) for d in (2, 3, 6, 20)}
        graphs |= {f"preferential {m}": nx.barabasi_albert_graph(n, m, seed) for m in (1, 2, 5)}
        graphs |= {
            "regular": nx.random_regular_graph(3, n, seed),
            "small world": nx.watts_strogatz_graph(n, 6, 0.1, seed),
            "geometric": nx.random_geometric_graph(n, (4 / n) ** 0.5, seed=seed),
            "weighted": nx.gnm_random_graph(n, 4 * n, seed),
            "weighted tree": nx.random_labeled_tree(n, seed=seed),
        }
        for kind, graph in graphs.items():
            graph = nx.Graph(graph.subgraph(max(nx.connected_components(graph), key=len)).edges)
            if kind.startswith("weighted"):
                nx.set_edge_attributes(
                    graph, {e: random.lognormal() for e in graph.edges}, "weight"
                )
            yield Case("random graphs", f"{kind}, {n} nodes", graph)


def planted_groups(seed: int) -> Iterator[Case]:
    random, family = np.random.default_rng(seed), "planted groups"
    for n, k, d in (
        (60, 2, 2),
        (300, 3, 1),
        (300, 3, 2),
        (3000, 9, 2),
        (150, 3, 4),
        (1000, 5, 10),
        (2000, 20, 50),
        (300, 4, 300),
    ):
        for gap in 6, 10:  # Between the nearest centres, in standard deviations.
            truth = np.arange(n) % k
            side = int(np.ceil(k ** (1 / d)))
            centres = np.eye(k, d) / 2**0.5 if k <= d else np.array([*np.ndindex(*[side] * d)])
            points = gap * centres[truth] + random.normal(size=(n, d))
            yield Case(family, f"{k} blobs {gap} apart, {n} × {d}", points, truth)
            if d in (2, 10):
                yield Case(
                    family, f"{k} rounded blobs {gap} apart, {n} × {d}", points.round(), truth
                )
    yield Case(family, "moons", *datasets.make_moons(500, noise=0.07, random_state=seed))
    yield Case(
        family, "circles", *datasets.make_circles(600, noise=0.05, factor=0.5, random_state=seed)
    )
    for k, size, degree in (2, 30, 8), (4, 50, 10), (3, 400, 8), (20, 50, 16):
        for mixing in 0.05, 0.15:
            inside, outside = (1 - mixing) * degree / size, mixing * degree / (size * (k - 1))
            graph = nx.planted_partition_graph(k, size, inside, outside, seed)
            graph.remove_nodes_from(list(nx.isolates(graph)))
            name = f"{k} communities of {size}, {mixing:.0%} of links outside"
            yield Case(family, name, _bare(graph), np.array(list(graph)) // size)


def real_sets(folder: Path, seed: int) -> Iterator[Case]:
    """Each set as it is, and with its groups destroyed."""
    random = np.random.default_rng(seed)
    for path in sorted(folder.glob("tables/*.csv.gz")):
        table = pd.read_csv(path)
        truth = pd.factorize(table.pop("label"))[0]
        yield Case("real", path.name, table, truth)
        shuffled = table.apply(lambda column: random.permutation(column.to_numpy()))
        yield Case("real, shuffled", path.name, shuffled.head(2000))
    for path in sorted(folder.glob("wide/*.npz")):
        stored = np.load(path)
        yield Case("real", path.name, stored["X"], pd.factorize(stored["y"])[0])
        yield Case("real, shuffled", path.name, random.permuted(stored["X"], axis=0)[:2000])
    for path in sorted(folder.glob("networks/*.npz")):
        stored, graph = np.load(path), nx.Graph()
        graph.add_nodes_from(range(len(stored["y"])))
        graph.add_weighted_edges_from(zip(*stored["edges"].T, stored["similarity"], strict=True))
        yield Case("real", path.name, graph, pd.factorize(stored["y"])[0])
        rewired = nx.Graph(random.permutation(stored["edges"].ravel()).reshape(-1, 2).tolist())
        rewired = rewired.subgraph(max(nx.connected_components(rewired), key=len))
        yield Case("real, shuffled", path.name, _bare(rewired))


def partitions(case: Case, tree: WeightedTree) -> Iterator[Ints]:
    counts = _COUNTS_WITHOUT_GROUPS if case.truth is None else [len(set(case.truth) - {-1})]
    for k in counts:
        labels = answer_question(tree, Question(k, default_outliers(tree))).best.labels
        if labels is not None:
            yield labels


def verdicts(case: Case) -> Iterator[dict[str, object]]:
    dataset = case.read()
    tree = weigh(dataset, Weighting())
    evidence = Evidence(dataset, tree)
    for labels in partitions(case, tree):
        word, row = judge_structure(dataset, tree, labels, evidence).word, case.family
        is_wrong = word == "clear"
        if case.truth is not None:
            ari = adjusted_rand_score(case.truth[dataset.used_rows], labels)
            row += ", " + (
                "found" if ari >= _FOUND else "missed" if ari < _MISSED else "partly found"
            )
            is_wrong = (ari >= _FOUND and word == "none") or (ari < _MISSED and word == "clear")
        if is_wrong:
            print(f"{word}: {row}: {case.name}, κ = {labels.max() + 1}", flush=True)
        yield {"data": row, "verdict": word}


def _bare(graph: nx.Graph) -> nx.Graph:
    """Without attributes, which the reader would take for labels."""
    bare = nx.Graph()
    bare.add_nodes_from(graph)
    bare.add_edges_from(edge for edge in graph.edges if edge[0] != edge[1])
    return bare


def main() -> None:
    parser = argparse.ArgumentParser(description="Count the verdicts on data of known structure.")
    parser.add_argument("--real", type=Path, help="a folder with tables/, wide/ and networks/")
    parser.add_argument("--suite", type=Path, help="a folder of NAME.data.gz, NAME.labelsN.gz")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="part of a case's name or family")
    arguments = parser.parse_args()
    seed = arguments.seed
    cases = [*points_without_groups(seed), *random_graphs(seed), *planted_groups(seed)]
    if arguments.real:
        cases += real_sets(arguments.real, seed)
    for each in load_suite(arguments.suite) if arguments.suite else []:
        cases.append(Case("suite", each.name, each.points, each.references[0].labels))
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        chosen = (case for case in cases if arguments.only in f"{case.family} {case.name}")
        found = pd.DataFrame(row for case in chosen for row in verdicts(case))
    counts = pd.crosstab(found["data"], found["verdict"])
    print(counts.reindex(columns=["clear", "weak", "none"], fill_value=0).to_string())


if __name__ == "__main__":
    main()
