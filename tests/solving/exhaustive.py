"""The truth for small graphs, by trying every partition in exact fractions."""

import itertools
import math
import random
from fractions import Fraction

import networkx as nx

from cmsc_core import WeightedGraph

SHAPES = ["forest", "tree", "star", "spider", "path"]


def random_graph(rng: random.Random, shape, n, potentials):
    """Small whole and half weights, so that ties are common and floats are exact."""
    parent_of = {
        "forest": rng.randrange,
        "tree": rng.randrange,
        "star": lambda v: 0,
        "spider": lambda v: max(0, v - 3),
        "path": lambda v: v - 1,
    }[shape]
    names = rng.sample(range(n), n)
    edges = [
        rng.sample([names[v], names[parent_of(v)]], 2)
        for v in range(1, n)
        if shape != "forest" or rng.random() < 0.7
    ]
    rng.shuffle(edges)
    choices = rng.choice([[1], [1, 2, 3], [0.125, 0.5, 1, 4, 9, 40]])
    return WeightedGraph(
        n,
        edges,
        [rng.choice(choices) for _ in edges],
        [rng.choice(choices) for _ in range(n)],
        [rng.choice([0, 0, 0, 0.5, 3, 20]) if potentials else 0 for _ in range(n)],
    )


def random_marks(rng, n):
    chosen = rng.sample(range(n), min(n, rng.choice([0, 0, 1, 2, 3])))
    split = rng.randint(0, len(chosen))
    return {"force_outliers": chosen[:split], "force_inliers": chosen[split:]}


def expansion(graph, members):
    crossing = sum(
        Fraction(c)
        for (u, v), c in zip(graph.edges.tolist(), graph.similarity, strict=True)
        if (u in members) != (v in members)
    )
    potential = sum(Fraction(graph.potential[v]) for v in members)
    return (crossing + potential) / sum(Fraction(graph.weight[v]) for v in members)


def tightest(graph, force_outliers=(), force_inliers=()):
    """ξ* as a function of κ and λ; infinite where there is no partition."""
    n = graph.n_vertices
    edges = [(u, v) for u, v in graph.edges.tolist() if not {u, v} & set(force_outliers)]
    known, best = {}, {}
    for kept in itertools.product([False, True], repeat=len(edges)):
        piece_of = {v: frozenset([v]) for v in range(n) if v not in force_outliers}
        for u, v in itertools.compress(edges, kept):
            joined = piece_of[u] | piece_of[v]
            piece_of.update(dict.fromkeys(joined, joined))
        pieces = set(piece_of.values())
        for piece in pieces - known.keys():
            known[piece] = expansion(graph, piece)
        # An outlier is a piece of one vertex, and it pays to drop the worst of those first.
        droppable = [p for p in pieces if len(p) == 1 and not p & set(force_inliers)]
        droppable.sort(key=known.get)
        for n_dropped in range(len(droppable) + 1):
            if pieces:
                key = len(pieces), len(force_outliers) + n_dropped
                best[key] = min(best.get(key, math.inf), max(map(known.get, pieces)))
            if droppable:
                pieces.remove(droppable.pop())
    return lambda k, allowed: min(best.get((k, used), math.inf) for used in range(allowed + 1))


def worst_expansion(graph, labels, k, allowed, force_outliers=(), force_inliers=()):
    """Assert that the labels are a valid partition, and return its worst φ."""
    labels = list(labels)
    assert set(labels) - {-1} == set(range(k))
    assert labels.count(-1) <= allowed
    assert all(labels[v] == -1 for v in force_outliers)
    assert all(labels[v] != -1 for v in force_inliers)
    whole = graph.to_networkx()
    clusters = [{v for v, label in enumerate(labels) if label == c} for c in range(k)]
    assert all(nx.is_connected(whole.subgraph(members)) for members in clusters)
    return max(expansion(graph, members) for members in clusters)
