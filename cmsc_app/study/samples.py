"""The data sets that come with the app. Their keys appear in URLs, so they are permanent."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import pandas as pd

from cmsc_app.study.paths import SITE
from cmsc_core._reading import ReadOptions, Source, source_at
from cmsc_core._writing import csv_bytes

_GENERATED = "Generated for CMSC Explorer."


@dataclass(frozen=True)
class Sample:
    """A data set with the settings that show its point. No ``max_outliers`` means the default λ."""

    title: str
    blurb: str
    credit: str
    n_clusters: int
    source: Callable[[], Source]
    max_outliers: int | None = None
    options: ReadOptions = field(default_factory=ReadOptions)


def _generated(name: str) -> Source:
    folder = SITE / "sample_data"
    nodes = folder / f"{name}_nodes.csv"
    return source_at(folder / f"{name}.csv", source_at(nodes) if nodes.exists() else None)


def _from_scikit_learn(name: str) -> Source:
    from sklearn import datasets

    bunch = getattr(datasets, f"load_{name}")()
    table = pd.DataFrame(bunch.data, columns=bunch.feature_names)
    table["label"] = bunch.target_names[bunch.target]
    return Source(f"{name}.csv", csv_bytes(table))


def _from_networkx(name: str, label: str | None = None) -> Source:
    """A node's ω is the sum of its ties, so that one loosely tied node makes a poor cluster."""
    import networkx as nx

    graph = getattr(nx, f"{name}_graph")()
    edges = pd.DataFrame(graph.edges(data="weight"), columns=["source", "target", "similarity"])
    nodes = pd.DataFrame(list(graph.degree(weight="weight")), columns=["id", "weight"])
    if label:
        nodes["label"] = [value for _, value in graph.nodes(data=label)]
    return Source(f"{name}.csv", csv_bytes(edges), Source(f"{name}_nodes.csv", csv_bytes(nodes)))


SAMPLES: dict[str, Sample] = {
    "noisy-shapes": Sample(
        "Noisy shapes",
        "Six shapes in scattered noise. The tree follows each shape, and λ sets the noise aside.",
        _GENERATED,
        n_clusters=6,
        source=partial(_generated, "noisy_shapes"),
    ),
    "rings": Sample(
        "Rings",
        "Three rings around one centre. Clusters need only be connected, not round.",
        _GENERATED,
        n_clusters=3,
        source=partial(_generated, "rings"),
    ),
    "unequal-sizes": Sample(
        "Unequal sizes",
        "Clusters of 900, 160, 50 and 25 points. The small ones are found and the large one "
        "stays whole.",
        _GENERATED,
        n_clusters=4,
        source=partial(_generated, "unequal_sizes"),
    ),
    "unequal-densities": Sample(
        "Unequal densities",
        "Two tight clusters almost touch, beside two loose ones. No one distance parts them all.",
        _GENERATED,
        n_clusters=4,
        source=partial(_generated, "unequal_densities"),
    ),
    "bridge": Sample(
        "Bridge",
        "A chain of points joins two clusters. The sparsest cut crosses the chain, where cutting "
        "the longest edge would only clip a point off the rim.",
        _GENERATED,
        n_clusters=2,
        source=partial(_generated, "bridge"),
    ),
    "small-tree": Sample(
        "Small tree",
        "Ten vertices to check by hand. With the hub as an outlier, the arms have φ = 1/4, 2/5 "
        "and 1/4.",
        _GENERATED,
        n_clusters=3,
        max_outliers=1,
        source=partial(_generated, "small_tree"),
    ),
    "forest": Sample(
        "Forest with potentials",
        "Three trees with their own ω, c and p. Five stray leaves have large potentials: lower λ "
        "and watch the tightest ξ rise.",
        _GENERATED,
        n_clusters=5,
        max_outliers=5,
        source=partial(_generated, "forest"),
    ),
    "travel-times": Sample(
        "Travel times (a matrix)",
        "Minutes between 60 made-up villages on four islands. There are no coordinates, only "
        "distances.",
        _GENERATED,
        n_clusters=4,
        source=partial(_generated, "travel_times"),
    ),
    "help-requests": Sample(
        "Help requests (embeddings)",
        "Made-up requests to a shop, each with a vector of 32 numbers. Nine topics lie in three "
        "areas, so κ = 3 and κ = 9 both fit.",
        _GENERATED,
        n_clusters=9,
        source=partial(_generated, "help_requests"),
    ),
    "linked-pages": Sample(
        "Linked pages (a network)",
        "Made-up pages on 24 topics in four fields. Try κ = 4 too. λ sets aside the stray pairs "
        "that link only to each other.",
        _GENERATED,
        n_clusters=24,
        source=partial(_generated, "linked_pages"),
    ),
    "iris": Sample(
        "Iris flowers",
        "Four measurements of 150 flowers. One species stands apart and the other two touch.",
        "E. Anderson's measurements in R. A. Fisher (1936), as bundled with scikit-learn.",
        n_clusters=3,
        source=partial(_from_scikit_learn, "iris"),
    ),
    "wine": Sample(
        "Wines",
        "Thirteen measurements of 178 wines from three cultivars, in units so different that "
        "they need scaling.",
        "M. Forina and others, UCI Machine Learning Repository, as bundled with scikit-learn.",
        n_clusters=3,
        source=partial(_from_scikit_learn, "wine"),
    ),
    "digits": Sample(
        "Handwritten digits",
        "1,797 images of 8 × 8 pixels. In 64 dimensions the tree still keeps most digits together.",
        "E. Alpaydin and C. Kaynak, UCI Machine Learning Repository, as bundled with scikit-learn.",
        n_clusters=10,
        source=partial(_from_scikit_learn, "digits"),
    ),
    "karate-club": Sample(
        "Karate club (a network)",
        "Ties among 34 members of a club that split in two. The sparsest cut is close to the "
        "real split.",
        "W. W. Zachary (1977), as bundled with networkx.",
        n_clusters=2,
        source=partial(_from_networkx, "karate_club", label="club"),
    ),
    "les-miserables": Sample(
        "Les Misérables (a network)",
        "77 characters, joined by how often they appear together. With the sum of their ties as ω, "
        "the clusters are the plot's circles.",
        "D. E. Knuth, The Stanford GraphBase (1993), as bundled with networkx.",
        n_clusters=5,
        source=partial(_from_networkx, "les_miserables"),
    ),
}
