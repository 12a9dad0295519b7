"""Generated data of any size, for the benchmarks of speed."""

import numpy as np
from scipy.sparse import csr_array

from cmsc_core._types import Floats, Ints


def blobs(n: int, d: int, n_blobs: int = 10, spacing: float = 1.0) -> Floats:
    """Unit Gaussians with random centres, and 1% of uniform noise over their bounding box."""
    rng = np.random.default_rng(0)
    centres = rng.uniform(-10, 10, (n_blobs, d)) * spacing
    n_noise = n // 100
    points = centres[rng.integers(n_blobs, size=n - n_noise)] + rng.normal(size=(n - n_noise, d))
    noise = rng.uniform(points.min(axis=0), points.max(axis=0), (n_noise, d))
    return rng.permutation(np.vstack([points, noise]))


def embeddings(n: int, d: int = 256, n_topics: int = 50) -> Floats:
    """Unit vectors in single precision, like a language model's.

    Topics of unequal size overlap within eight fields. Each varies along 25 directions of its own,
    there is noise in all directions, and later columns carry less.
    """
    rng = np.random.default_rng(0)
    topic = rng.choice(n_topics, n, p=rng.dirichlet(np.full(n_topics, 2)))
    fields, spectrum = rng.normal(size=(8, d)), np.arange(1, d + 1) ** -0.4
    rows = np.empty((n, d), np.float32)
    for each, size in enumerate(np.bincount(topic)):
        centre = (fields[each % len(fields)] + rng.normal(size=d)) / 2
        own = rng.normal(size=(size, 25)) @ rng.normal(size=(25, d)) / 5
        rows[topic == each] = (centre + own + 0.6 * rng.normal(size=(size, d))) * spectrum
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    return rows


def word_weights(n: int, n_words: int = 50_000, n_topics: int = 50) -> csr_array:
    """TF-IDF of texts of 80 words by Zipf's law. A third of them follow the topic's own ranking."""
    rng = np.random.default_rng(0)
    frequency = 1 / np.arange(1, n_words + 1)
    words = rng.choice(n_words, (n, 80), p=frequency / frequency.sum())
    rankings = np.array([rng.permutation(n_words) for _ in range(n_topics)])
    words[:, ::3] = rankings[rng.integers(n_topics, size=(n, 1)), words[:, ::3]]
    places = np.arange(n).repeat(words.shape[1]), words.ravel()
    weights = csr_array((np.ones(words.size), places), shape=(n, n_words))
    weights.data *= 1 + np.log(n / np.bincount(weights.indices)[weights.indices])
    return weights


def network(n_nodes: int, n_edges: int, n_communities: int) -> Ints:
    """Edges between shuffled nodes of very unequal degree. A quarter go anywhere, the rest stay."""
    rng = np.random.default_rng(0)
    sizes = rng.multinomial(n_nodes, rng.dirichlet(np.full(n_communities, 2)))
    bounds = np.append(0, np.cumsum(np.minimum(1 + rng.pareto(2, n_nodes), 100)))
    first = np.append(0, np.cumsum(sizes))

    def node_between(low: Floats, high: Floats) -> Ints:
        return np.searchsorted(bounds, rng.uniform(low, high), "right") - 1

    everywhere = np.zeros(2 * n_edges), np.full(2 * n_edges, bounds[-1])
    u = node_between(*everywhere)
    home = np.repeat(np.arange(n_communities), sizes)[u]
    near = node_between(bounds[first[home]], bounds[first[home + 1]])
    v = np.where(rng.random(len(u)) < 0.25, node_between(*everywhere), near)
    pairs = np.sort(np.column_stack([u, v])[u != v], axis=1)
    distinct = np.sort(np.unique(pairs[:, 0] * n_nodes + pairs[:, 1], return_index=True)[1])
    return rng.permutation(n_nodes)[pairs[distinct[:n_edges]]]
