"""Point clouds for the lessons, solved by the same road as a file on the Explore page."""

from dataclasses import dataclass
from functools import lru_cache
from statistics import fmean

import numpy as np
import pandas as pd
from scipy.cluster.hierarchy import cut_tree, linkage
from scipy.cluster.vq import kmeans, vq

from cmsc_app.study.model import open_study
from cmsc_core._graph import WeightedGraph
from cmsc_core._reading import ReadOptions, Source
from cmsc_core._solving import solve
from cmsc_core._types import OUTLIER, Floats, Ints
from cmsc_core._weighting import Weighting
from cmsc_core._writing import csv_bytes

AS_DRAWN = ReadOptions(kind="points", scaling="none")
PLAIN = Weighting(contamination=0.0)
BY_LENGTH = Weighting(contamination=0.0, similarity="inverse", spanning="distance")
SHAPES = ("rings", "moons", "spirals")
N_SAMPLES = 10
_GROUP_SIZE = 150
_SHAPE_SIZE = 60  # Few enough for the edges to show between the points.


@dataclass(frozen=True, eq=False)
class PointSet:
    name: str
    points: Floats
    truth: Ints  # The group that each point was drawn from, or -1 for noise.

    def source(self) -> Source:
        table = pd.DataFrame(self.points, columns=["x", "y"])
        table["label"] = [f"group {label}" if label >= 0 else "noise" for label in self.truth]
        return Source(f"{self.name}.csv", csv_bytes(table))


@dataclass(frozen=True, eq=False)
class CloudCut:
    cloud: PointSet
    weighting: Weighting
    n_clusters: int
    max_outliers: int
    graph: WeightedGraph
    labels: Ints


@lru_cache(maxsize=64)
def cut(
    cloud: PointSet, weighting: Weighting, n_clusters: int = 2, max_outliers: int = 0
) -> CloudCut:
    graph = open_study(cloud.source(), AS_DRAWN, weighting).tree.graph
    best = solve(graph, n_clusters, max_outliers)
    assert best.labels is not None  # Any tree can be cut.
    return CloudCut(cloud, weighting, n_clusters, max_outliers, graph, best.labels)


def n_misplaced(cloud: PointSet, labels: Ints) -> int:
    """Points of two groups that are in the wrong one of two clusters, matched the better way."""
    wrong = int((labels != cloud.truth).sum())
    return min(wrong, len(labels) - wrong)


def k_means(cloud: PointSet) -> Ints:
    centres, _ = kmeans(cloud.points, 2, iter=10, rng=0)
    return vq(cloud.points, centres)[0]


def single_linkage(cloud: PointSet) -> Ints:
    return cut_tree(linkage(cloud.points, "single"), 2).ravel()


@lru_cache
def mean_misplaced(gap: float) -> tuple[float, float]:
    """By the tree and by k-means, over the first samples of two blobs: one sample can mislead."""
    samples = [blobs(gap, seed) for seed in range(1, N_SAMPLES + 1)]
    ours = fmean(n_misplaced(cloud, cut(cloud, PLAIN).labels) for cloud in samples)
    return ours, fmean(n_misplaced(cloud, k_means(cloud)) for cloud in samples)


@lru_cache
def three_groups() -> PointSet:
    """A blob, a crescent round it and a second blob, few enough to watch their tree grow."""
    draw = np.random.default_rng(3)
    turn = np.linspace(0.55 * np.pi, 1.45 * np.pi, 18)
    crescent = np.column_stack([3.4 * np.cos(turn), 2.9 * np.sin(turn)])
    # Sunflower spirals, so that no two points of a blob hide each other.
    seeds = np.sqrt(np.arange(16) + 0.5) * np.exp(2.4j * np.arange(16))
    blob = np.column_stack([seeds.real, seeds.imag])
    strays = [(9.0, 2.5), (-5.8, -2.4)]
    points = np.vstack([crescent, 0.33 * blob[:14], 0.42 * blob + (5.6, -0.3), strays])
    points += draw.normal(0, 0.09, points.shape)
    return PointSet("three_groups", points.round(3), np.repeat([0, 1, 2, OUTLIER], [18, 14, 16, 2]))


@lru_cache
def shape(name: str) -> PointSet:
    t = np.linspace(0, 1, _SHAPE_SIZE, endpoint=False)
    if name == "rings":
        curves = [radius * np.exp(2j * np.pi * t) for radius in (1.0, 0.5)]
    elif name == "moons":
        curves = [np.exp(1j * np.pi * t), 1 + 0.4j - np.exp(1j * np.pi * t)]
    else:
        turn = np.sqrt(0.03 + t)
        curves = [sign * 1.4 * turn * np.exp(2.2j * np.pi * turn) for sign in (1, -1)]
    jitter = np.random.default_rng(0).normal(0, 0.035, (2 * _SHAPE_SIZE, 2))
    plane = np.concatenate(curves)
    return _two_groups(name, np.column_stack([plane.real, plane.imag]) + jitter)


@lru_cache
def blobs(gap: float, seed: int = 0) -> PointSet:
    """Two round Gaussian blobs whose centres are ``gap`` standard deviations apart along x."""
    points = np.random.default_rng(seed).normal(size=(2 * _GROUP_SIZE, 2))
    points[:, 0] += np.repeat([-gap / 2, gap / 2], _GROUP_SIZE)
    return _two_groups("blobs", points)


@lru_cache
def blob_with_satellite(size: int, seed: int) -> PointSet:
    """One large blob, and far from it a tight group of ``size`` points."""
    points = np.random.default_rng(seed).normal(size=(2 * _GROUP_SIZE, 2))
    points[:size] = 0.3 * points[:size] + (7, 0)
    return PointSet("satellite", points.round(3), (np.arange(len(points)) < size).astype(np.int64))


@lru_cache
def blobs_with_strays() -> PointSet:
    groups = blobs(9.0)
    angles = np.linspace(0.3, 2 * np.pi + 0.3, 10, endpoint=False)
    strays = np.column_stack([12 * np.cos(angles), 7.5 * np.sin(angles)])
    strays += np.random.default_rng(1).normal(0, 0.6, strays.shape)
    truth = np.append(groups.truth, np.full(len(strays), OUTLIER))
    return PointSet("blobs_with_strays", np.vstack([groups.points, strays.round(3)]), truth)


@lru_cache
def noise(seed: int) -> PointSet:
    points = np.random.default_rng(seed).random((2 * _GROUP_SIZE, 2))
    return PointSet("noise", points.round(3), np.full(len(points), OUTLIER))


def _two_groups(name: str, points: Floats) -> PointSet:
    return PointSet(name, points.round(3), np.repeat([0, 1], len(points) // 2))
