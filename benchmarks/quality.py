"""Score CMSC and its peers on a suite of labelled sets.

    python benchmarks/quality.py DATA_DIR

docs/quality.md says where the suite comes from and defines the four scores. The peers come with
``pip install -e ".[benchmark]"``; one that is not installed is skipped.

Every method gets the columns unscaled, and is told k if it takes one. Spectral clustering has 10
neighbours, and HDBSCAN a smallest cluster of 15. A set's best-matching reference counts.
"""

import argparse
import sys
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.cluster import HDBSCAN, KMeans, SpectralClustering
from sklearn.metrics import adjusted_rand_score, f1_score
from suggestions import report_suggestions
from suite import LabelledSet, load_suite

import cmsc_core
from cmsc_core._types import OUTLIER, Floats, Ints

Clusterer = Callable[[Floats, int], Ints]

PARTITION = "Partition ARI"
NOISE_ARI = "Noise ARI"
NOISE_F1 = "Noise F1"
FALSE_ALARMS = "False alarms"
TRADE_OFF = "Trade-off"
SCORES = (PARTITION, NOISE_ARI, NOISE_F1, FALSE_ALARMS, TRADE_OFF)


@dataclass(frozen=True)
class Method:
    """A way to label every point, a way to label with outliers, or both."""

    partition: Clusterer | None = None
    with_outliers: Clusterer | None = None
    trade_off: Callable[[Floats, int], float] | None = None
    packages: tuple[str, ...] = ()


def cmsc_plain(points: Floats, k: int) -> Ints:
    return cmsc_core.CMSC(n_clusters=k, contamination=0).fit_predict(points)


def cmsc_default(points: Floats, k: int) -> Ints:
    return cmsc_core.CMSC(n_clusters=k).fit_predict(points)


def cmsc_trade_off(points: Floats, k: int) -> float:
    model = cmsc_core.CMSC(n_clusters=k).fit(points)
    return model.solution_.max_expansion / cmsc_core.solve(model.graph_, k).max_expansion


def lumbermark(points: Floats, k: int) -> Ints:
    from lumbermark import Lumbermark

    return Lumbermark(n_clusters=k).fit_predict(points)


def lumbermark_deadwood(points: Floats, k: int) -> Ints:
    from deadwood import Deadwood

    return np.where(Deadwood().fit_predict(points) == OUTLIER, OUTLIER, lumbermark(points, k))


def genie(points: Floats, k: int) -> Ints:
    from genieclust import Genie

    return Genie(n_clusters=k).fit_predict(points)


def hdbscan(points: Floats, k: int) -> Ints:
    return HDBSCAN(min_cluster_size=15, copy=True).fit_predict(points)


def spectral(points: Floats, k: int) -> Ints:
    model = SpectralClustering(k, affinity="nearest_neighbors", n_neighbors=10, random_state=0)
    with warnings.catch_warnings(action="ignore"):  # Of neighbour graphs that fall apart.
        return model.fit_predict(points)


def k_means(points: Floats, k: int) -> Ints:
    return KMeans(k, n_init=10, random_state=0).fit_predict(points)


METHODS = {
    "CMSC": Method(cmsc_plain, cmsc_default, cmsc_trade_off),
    "Lumbermark": Method(lumbermark, packages=("lumbermark",)),
    "Lumbermark+Deadwood": Method(None, lumbermark_deadwood, packages=("lumbermark", "deadwood")),
    "Genie": Method(genie, packages=("genieclust",)),
    "HDBSCAN": Method(hdbscan, hdbscan),
    "Spectral": Method(spectral),
    "k-means": Method(k_means),
}


def partition_score(partition: Clusterer, data: LabelledSet) -> float:
    """The best ARI over the references, on the points that the reference does not call noise."""
    found = {k: partition(data.points, k) for k in {each.n_clusters for each in data.references}}
    return max(
        adjusted_rand_score(each.labels[~each.is_noise], found[each.n_clusters][~each.is_noise])
        for each in data.references
    )


def scores_on(method: Method, data: LabelledSet) -> Iterator[tuple[str, float]]:
    """Every score that applies to this method on this set."""
    if method.partition:
        yield PARTITION, partition_score(method.partition, data)
    if not method.with_outliers:
        return
    reference = data.noisy_reference or data.references[0]
    labels = method.with_outliers(data.points, reference.n_clusters)
    if not data.noisy_reference:
        yield FALSE_ALARMS, float((labels == OUTLIER).mean())
        return
    yield NOISE_ARI, adjusted_rand_score(reference.labels, labels)
    yield NOISE_F1, f1_score(reference.is_noise, labels == OUTLIER)
    if method.trade_off:
        yield TRADE_OFF, method.trade_off(data.points, reference.n_clusters)


def measure(sets: list[LabelledSet], names: list[str]) -> pd.DataFrame:
    rows = []
    for name in names:
        missing = [package for package in METHODS[name].packages if not find_spec(package)]
        if missing:
            print(f"Skipping {name}: {' and '.join(missing)} not installed.", file=sys.stderr)
            continue
        print(f"Running {name}.", file=sys.stderr)
        rows += [
            (name, data.name, score, value)
            for data in sets
            for score, value in scores_on(METHODS[name], data)
        ]
    return pd.DataFrame(rows, columns=["method", "set", "score", "value"])


def report(results: pd.DataFrame) -> None:
    overall = {}
    for score in SCORES:
        rows = results[results["score"] == score]
        if len(rows):
            table = rows.pivot_table("value", "set", "method", sort=False)
            overall[score] = table.median() if score == TRADE_OFF else table.mean()
            print_table(f"{score}, by set", table)
    print_table("Overall (means; for the trade-off, the median)", pd.DataFrame(overall))


def print_table(title: str, table: pd.DataFrame) -> None:
    bare = table.rename_axis(index=None, columns=None)
    print(f"{title}\n{bare.to_string(float_format='{:.3f}'.format, na_rep='-')}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description="Score CMSC and its peers on labelled sets.")
    parser.add_argument("data_dir", type=Path, help="a folder of NAME.data.gz, NAME.labelsN.gz")
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    parser.add_argument(
        "--no-suggestions", action="store_true", help="skip the slow test of choosing κ"
    )
    arguments = parser.parse_args()
    sets = load_suite(arguments.data_dir)
    if not sets:
        parser.error(f"{arguments.data_dir} holds no NAME.data.gz with a NAME.labelsN.gz.")
    report(measure(sets, arguments.methods))
    if not arguments.no_suggestions:
        report_suggestions(sets, arguments.methods)


if __name__ == "__main__":
    main()
