"""Read the labelled sets of the clustering benchmark suite by Marek Gagolewski and others.

The suite is at github.com/gagolews/clustering-data-v1. ``NAME.data.gz`` holds one point a line, and
each ``NAME.labelsN.gz`` holds a reference labelling: 1 to k, with 0 for noise.

Our figures are for these 49 sets, copied into one folder with their batteries' subfolders:

    fcps    atom, engytime, hepta, target, tetra, wingnut
    graves  dense, line, parabolic, ring_noisy, ring_outliers, zigzag_noisy, zigzag_outliers
    other   chameleon_t5_8k, chameleon_t7_10k, hdbscan, iris, square
    sipu    a1, a3, aggregation, d31, flame, pathbased, r15, s2, s3, spiral, unbalance
    uci     glass, ionosphere, statlog, wdbc, yeast
    wut     circles, graph, isolation, mk1, mk2, mk4, olympic, stripes, trajectories, twosplashes,
            windows, x2, x3, z2, z3
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from cmsc_core._types import OUTLIER, Floats, Ints

DATA_SUFFIX = ".data.gz"


@dataclass(frozen=True, eq=False)
class Reference:
    """A labelling, with clusters numbered from 0 and noise as -1."""

    labels: Ints

    @property
    def n_clusters(self) -> int:
        return int(self.labels.max()) + 1

    @property
    def is_noise(self) -> np.ndarray:
        return self.labels == OUTLIER


@dataclass(frozen=True, eq=False)
class LabelledSet:
    name: str
    points: Floats
    references: tuple[Reference, ...]

    @property
    def noisy_reference(self) -> Reference | None:
        """The first reference that marks noise, if any does."""
        return next((each for each in self.references if each.is_noise.any()), None)


def load_suite(folder: Path) -> list[LabelledSet]:
    """Every labelled set in the folder and below it, in the order of their names."""
    sets = []
    for path in sorted(folder.rglob(f"*{DATA_SUFFIX}")):
        stem = path.name.removesuffix(DATA_SUFFIX)
        references = tuple(
            Reference(np.loadtxt(labels, dtype=np.int64) - 1)
            for labels in sorted(path.parent.glob(f"{stem}.labels*.gz"))
        )
        if references:
            points = np.loadtxt(path, ndmin=2)
            sets.append(LabelledSet(f"{path.parent.name}/{stem}", points, references))
    return sets
