"""Write the generated samples into this folder: ``python sample_data/make_samples.py``."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist, squareform

from cmsc_core._types import Floats

Tables = dict[str, pd.DataFrame]


def blob(rng: Generator, n: int, x: float, y: float, spread: float) -> Floats:
    """A Gaussian blob without its far tail, so that its label is beyond dispute."""
    offsets = rng.normal(size=(2 * n + 10, 2))
    return np.array([x, y]) + spread * offsets[np.hypot(*offsets.T) < 2.4][:n]


def along(rng: Generator, x: Floats, y: Floats, width: float) -> Floats:
    return np.column_stack([x, y]) + blob(rng, len(x), 0, 0, width)


def arc(
    rng: Generator, n: int, x: float, y: float, radius: float, width: float, turns: float = 1.0
) -> Floats:
    angle = np.linspace(0, 2 * np.pi * turns, n)
    return along(rng, x + radius * np.cos(angle), y + radius * np.sin(angle), width)


def noise_around(rng: Generator, n: int, groups: dict[str, Floats], gap: float) -> Floats:
    points = np.vstack(list(groups.values()))
    low, high = points.min(axis=0) - 2 * gap, points.max(axis=0) + 2 * gap
    candidates = rng.uniform(low, high, (10 * n, 2))
    return candidates[KDTree(points).query(candidates)[0] > gap][:n]


def points_table(rng: Generator, groups: dict[str, Floats]) -> pd.DataFrame:
    table = pd.DataFrame(np.vstack(list(groups.values())).round(3), columns=["x", "y"])
    table["label"] = np.repeat(list(groups), [len(points) for points in groups.values()])
    return table.iloc[rng.permutation(len(table))]


def noisy_shapes(rng: Generator) -> Tables:
    turn = np.sqrt(np.linspace(0.03, 1, 380)) * 3.7 * np.pi
    run = np.linspace(0, 1, 300)
    groups = {
        "spiral": along(rng, 3 + 0.24 * turn * np.cos(turn), 6.6 + 0.24 * turn * np.sin(turn), 0.1),
        "ring": arc(rng, 300, 9.4, 6.9, 2.0, 0.12),
        "core": blob(rng, 130, 9.4, 6.9, 0.36),
        "wave": along(rng, 0.4 + 8.6 * run, 1.7 + 0.8 * np.sin(4 * np.pi * run), 0.13),
        "arch": arc(rng, 170, 12.6, 1.1, 2.0, 0.14, turns=0.5),
        "cloud": blob(rng, 160, 14.0, 7.0, 0.48),
    }
    groups["noise"] = noise_around(rng, 60, groups, gap=0.45)
    return {"noisy_shapes": points_table(rng, groups)}


def rings(rng: Generator) -> Tables:
    groups = {
        "inner": arc(rng, 150, 0, 0, 1, 0.09),
        "middle": arc(rng, 300, 0, 0, 2, 0.09),
        "outer": arc(rng, 450, 0, 0, 3, 0.09),
    }
    return {"rings": points_table(rng, groups)}


def unequal_sizes(rng: Generator) -> Tables:
    groups = {
        "large": blob(rng, 900, 0, 0, 1.5),
        "medium": blob(rng, 160, 6.2, 1.5, 0.65),
        "small": blob(rng, 50, 5.0, -2.4, 0.36),
        "tiny": blob(rng, 25, -4.8, 2.4, 0.25),
    }
    return {"unequal_sizes": points_table(rng, groups)}


def unequal_densities(rng: Generator) -> Tables:
    groups = {
        "dense left": blob(rng, 250, 0, 0, 0.2),
        "dense right": blob(rng, 250, 1.25, 0.2, 0.2),
        "medium": blob(rng, 250, 0.6, 3.2, 0.65),
        "sparse": blob(rng, 250, 7.0, 1.8, 1.5),
    }
    return {"unequal_densities": points_table(rng, groups)}


def bridge(rng: Generator) -> Tables:
    run = np.linspace(-2.2, 2.2, 50)
    path = along(rng, run, 0.4 * np.sin(1.4 * run), 0.04)
    groups = {
        "west": np.vstack([blob(rng, 350, -4, 0, 0.85), path[:25]]),
        "east": np.vstack([blob(rng, 350, 4, 0, 0.85), path[25:]]),
    }
    return {"bridge": points_table(rng, groups)}


def graph_tables(name: str, edges: list[tuple], nodes: list[tuple]) -> Tables:
    return {
        name: pd.DataFrame(edges, columns=["source", "target", "similarity"]),
        f"{name}_nodes": pd.DataFrame(nodes, columns=["id", "weight", "potential", "label"]),
    }


def small_tree(rng: Generator) -> Tables:
    """Three arms on a light hub. No part of it is random."""
    arms = {"left": ("a", "b", "c"), "right": ("d", "e", "f"), "lower": ("g", "h", "i")}
    edges: list[tuple] = []
    nodes: list[tuple] = [("hub", 1, 6, "noise")]
    for (label, (first, second, third)), link in zip(arms.items(), (1, 2, 1), strict=True):
        edges += [("hub", first, link), (first, second, 5), (first, third, 4)]
        nodes += [(first, 2, 0, label), (second, 1, 0, label), (third, link, 0, label)]
    return graph_tables("small_tree", edges, nodes)


def forest(rng: Generator) -> Tables:
    """Five groups in three trees. Each group has one leaf with a large potential."""
    edges: list[tuple] = [("A1", "B1", 0.5), ("C1", "D1", 0.8)]
    nodes: list[tuple] = []
    for group, size in zip("ABCDE", (16, 12, 14, 10, 12), strict=True):
        nodes += [(f"{group}{i}", rng.integers(1, 4), 0, group) for i in range(1, size + 1)]
        for i in range(2, size + 1):
            parent = rng.integers(max(1, i - 4), i)
            edges.append((f"{group}{parent}", f"{group}{i}", rng.integers(4, 10)))
        nodes.append((f"{group}-stray", 1, rng.integers(3, 10), "noise"))
        edges.append((f"{group}{rng.integers(2, size)}", f"{group}-stray", 0.2))
    return graph_tables("forest", edges, nodes)


def travel_times(rng: Generator) -> Tables:
    """Minutes between made-up villages. A change of island adds a ferry crossing."""
    centres = {"North": (0, 30), "East": (28, 8), "South": (4, -20), "West": (-24, 4)}
    sizes = (18, 14, 16, 12)
    places = np.vstack(
        [blob(rng, n, *at, 6) for n, at in zip(sizes, centres.values(), strict=True)]
    )
    islands = np.repeat(list(centres), sizes)
    minutes = squareform(np.ceil(1.5 * pdist(places))) + 20 * (islands[:, None] != islands)
    names = [f"{name} {i + 1}" for name, n in zip(centres, sizes, strict=True) for i in range(n)]
    matrix = pd.DataFrame(minutes.astype(int), columns=names)
    matrix.insert(0, "id", names)
    nodes = pd.DataFrame({"id": names, "label": islands})
    return {"travel_times": matrix, "travel_times_nodes": nodes}


TOPICS = {
    "account bill charge payment": {
        "refunds": "refund returned money credit owed",
        "invoices": "invoice receipt tax address copy",
        "cards": "card declined expired bank limit",
    },
    "order parcel delivery shipping": {
        "delays": "late delayed waiting tracking days",
        "damage": "broken damaged box cracked wet",
        "wrong item": "wrong size colour swap different",
    },
    "app screen phone update": {
        "passwords": "password login reset locked code",
        "crashes": "crash freezes error restart blank",
        "speed": "slow loading battery lag memory",
    },
}
COMMON_WORDS = "please help again today still thanks why need new problem since yesterday"


def help_requests(rng: Generator) -> Tables:
    """Each request is a handful of words, and its embedding is the mean of their vectors."""
    vectors: dict[str, Floats] = {}
    rows = []
    for area, topics in TOPICS.items():
        for topic, own in topics.items():
            for _ in range(rng.integers(50, 110)):
                words = [
                    str(word)
                    for pool, count in ((own, 4), (area, 3), (COMMON_WORDS, 2))
                    for word in rng.choice(pool.split(), count, replace=False)
                ]
                total = sum(vectors.setdefault(word, rng.normal(size=32)) for word in words)
                vector = total + rng.normal(size=32)
                text = " ".join(rng.permutation(words))
                rows.append([text, topic, *(vector / np.linalg.norm(vector)).round(3)])
    table = pd.DataFrame(rows, columns=["text", "label", *(f"dim_{i}" for i in range(1, 33))])
    return {"help_requests": table.iloc[rng.permutation(len(table))]}


def linked_pages(rng: Generator) -> Tables:
    """Pages link mostly within their topic, then within their field. A few link to nothing else."""
    topic = np.repeat(np.arange(24), rng.integers(14, 40, 24))
    fame = rng.lognormal(0, 0.45, len(topic))
    chance = np.where(topic[:, None] // 6 == topic // 6, 0.007, 0.0004)
    chance = np.where(topic[:, None] == topic, 7 / np.bincount(topic)[topic], chance)
    pairs = np.argwhere(np.triu(rng.random(chance.shape) < chance * np.outer(fame, fame), 1))
    strays = len(topic) + np.arange(12).reshape(-1, 2)
    labels = [f"{'ABCD'[each // 6]}{each % 6 + 1}" for each in topic] + ["noise"] * strays.size
    names = np.array([f"page {i + 1}" for i in range(len(labels))])
    return {
        "linked_pages": pd.DataFrame(
            names[np.vstack([pairs, strays])], columns=["source", "target"]
        ),
        "linked_pages_nodes": pd.DataFrame({"id": names, "label": labels}),
    }


def customers(rng: Generator) -> Tables:
    """The made-up shop of the manual's worked example: four kinds of customer, three odd rows."""
    # How many there are, then the mean age, visits a year, basket and percentage bought online.
    kinds = [
        (130, 42, 46, 85, 25),
        (100, 25, 30, 25, 78),
        (80, 68, 62, 30, 12),
        (50, 46, 10, 150, 70),
    ]
    rows = [rng.normal(means, [4.5, 5, 10, 6], (n, 4)).clip(1, None) for n, *means in kinds]
    odd = [[41, 44, 260, 22], [24, 105, 28, 80], [83, 58, 33, 96]]
    values = rng.permutation(np.vstack([*rows, odd])).round().astype(int)
    table = pd.DataFrame(values, columns=["age", "visits", "basket", "online share"])
    table.insert(0, "customer", [f"C{i + 1:03}" for i in range(len(table))])
    return {"customers": table}


MAKERS: list[Callable[[Generator], Tables]] = [
    noisy_shapes,
    rings,
    unequal_sizes,
    unequal_densities,
    bridge,
    small_tree,
    forest,
    travel_times,
    help_requests,
    linked_pages,
    customers,
]


def write_samples(folder: Path) -> None:
    for make in MAKERS:
        for name, table in make(np.random.default_rng(0)).items():
            table.to_csv(folder / f"{name}.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    write_samples(Path(__file__).parent)
