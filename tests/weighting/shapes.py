"""Seeded data with known clusters, and data sets of each kind made from arrays."""

import numpy as np
import pandas as pd

from cmsc_core._reading.dataset import Dataset


def blobs(sizes, centres, spreads=1.0, seed=0):
    generator = np.random.default_rng(seed)
    labels = np.repeat(np.arange(len(sizes)), sizes)
    centres = np.array(centres, float)
    offsets = generator.normal(size=(len(labels), centres.shape[1]))
    return centres[labels] + offsets * np.broadcast_to(spreads, len(sizes))[labels, None], labels


def noisy_blobs(seed=0):
    """Three blobs of 200 points, then about 40 points of noise that keep clear of them."""
    centres = np.array([[0, 0], [14, 0], [7, 12]])
    points, labels = blobs([200] * 3, centres, seed=seed)
    noise = np.random.default_rng(seed).uniform(-20, 30, (45, 2))
    noise = noise[np.linalg.norm(noise[:, None] - centres, axis=2).min(axis=1) > 5]
    return np.vstack([points, noise]), np.append(labels, [-1] * len(noise))


def grid(width, height):
    return np.argwhere(np.ones((width, height))).astype(float)


def dataset(kind, n, **arrays):
    ids = pd.Series(np.arange(n)).astype("str")
    return Dataset("test", kind, "digest", pd.DataFrame({"id": ids}), ids, np.arange(n), **arrays)


def network(n, edges, values, **arrays):
    pairs = np.array(edges, int).reshape(-1, 2)
    return dataset("edges", n, edges=pairs, edge_values=np.array(values, float), **arrays)


def similarity_of_edges(graph):
    pairs = map(tuple, np.sort(graph.edges, axis=1).tolist())
    return dict(zip(pairs, graph.similarity.tolist(), strict=True))
