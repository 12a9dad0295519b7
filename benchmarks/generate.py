"""Write generated sets with known clusters and noise, in the layout that quality.py reads.

    python benchmarks/generate.py DATA_DIR [--seed N]

They cover what the public suite has little of: many columns, unequal sizes and densities, whole
numbers, and noise from 2% to 30%.
"""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy.spatial import KDTree
from sklearn.datasets import make_circles, make_moons
from suite import DATA_SUFFIX

from cmsc_core._types import OUTLIER, Floats, Ints

Labelled = tuple[Floats, Ints]


def blobs(
    random: Generator, sizes: Sequence[int], spreads: Sequence[float], n_columns: int, gap: float
) -> Labelled:
    """Gaussians, each `gap` standard deviations from an earlier one and no nearer to the others."""
    sigma, centres = np.resize(spreads, len(sizes)), np.zeros((1, n_columns))
    while (count := len(centres)) < len(sizes):
        least = gap * (sigma[:count] + sigma[count]) / 2
        anchor, direction = random.integers(count), random.normal(size=n_columns)
        centre = centres[anchor] + 1.01 * least[anchor] * direction / np.linalg.norm(direction)
        if (np.linalg.norm(centres - centre, axis=1) >= least).all():
            centres = np.vstack([centres, centre])
    labels = np.repeat(np.arange(len(sizes)), sizes)
    offsets = random.normal(size=(len(labels), n_columns))
    return centres[labels] + sigma[labels, None] * offsets, labels


def spirals(random: Generator, n_points: int, n_arms: int, spread: float) -> Labelled:
    radius = 9 * np.sqrt(random.uniform(0.05, 1, n_points))
    labels = random.integers(n_arms, size=n_points)
    angle = radius + 2 * np.pi * labels / n_arms
    curve = radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
    return curve + random.normal(scale=spread, size=curve.shape), labels


def with_noise(random: Generator, clean: Labelled, share: float) -> Labelled:
    """Add uniform noise. What lands within a cluster cannot be told from it, and is left out."""
    points, labels = clean
    margin = 0.15 * np.ptp(points, axis=0)
    shape = round(len(points) * share / (1 - share)), points.shape[1]
    noise = random.uniform(points.min(axis=0) - margin, points.max(axis=0) + margin, shape)
    tree = KDTree(points)
    spacing = tree.query(points, 6)[0][:, -1]
    fringe = np.array([np.quantile(spacing[labels == each], 0.97) for each in np.unique(labels)])
    distances, nearest = tree.query(noise, 5)
    noise = noise[distances[:, -1] > fringe[labels[nearest[:, 0]]]]
    return np.vstack([points, noise]), np.append(labels, [OUTLIER] * len(noise))


def labelled_sets(seed: int) -> Iterator[tuple[str, Labelled]]:
    random = np.random.default_rng(seed)
    for d in (2, 3, 8, 30):
        yield f"touching_{d}d", blobs(random, [250] * 6, [1], d, 4.5)
        yield f"sizes_{d}d", blobs(random, [1000, 100, 400, 60], [1], d, 6)
        yield f"densities_{d}d", blobs(random, [300] * 4, [1, 0.2, 3, 0.6], d, 6)
        yield f"few_{d}d", blobs(random, [40, 30, 30], [1], d, 6)
        points, labels = blobs(random, [1500, 500, 1000], [1], d, 5)
        yield f"whole_numbers_{d}d", (points.round(), labels)
    yield "many_small", blobs(random, [12] * 25, [1], 2, 10)
    yield "touching_20000", blobs(random, [4000] * 5, [1], 2, 5)
    yield "moons", make_moons(600, noise=0.1, random_state=seed)
    yield "circles", make_circles(600, noise=0.07, factor=0.5, random_state=seed)
    yield "spirals", spirals(random, 2000, 3, 0.2)
    for percent in (2, 10, 30):
        for name, clean in [
            ("blobs_2d", blobs(random, [400] * 5, [1], 2, 8)),
            ("blobs_10d", blobs(random, [300] * 4, [1], 10, 8)),
            ("blobs_40d", blobs(random, [300] * 4, [1], 40, 9)),
            ("densities_3d", blobs(random, [500, 300, 200], [1, 0.4, 2], 3, 9)),
            ("few_2d", blobs(random, [60] * 3, [1], 2, 10)),
            ("spirals", spirals(random, 1500, 2, 0.12)),
        ]:
            yield f"{name}_noise_{percent}", with_noise(random, clean, percent / 100)


def main() -> None:
    parser = argparse.ArgumentParser(description="Write generated labelled sets for quality.py.")
    parser.add_argument("data_dir", type=Path, help="the folder to write to")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    arguments.data_dir.mkdir(parents=True, exist_ok=True)
    for name, (points, labels) in labelled_sets(arguments.seed):
        np.savetxt(arguments.data_dir / f"{name}{DATA_SUFFIX}", points)
        np.savetxt(arguments.data_dir / f"{name}.labels0.gz", labels + 1, fmt="%d")


if __name__ == "__main__":
    main()
