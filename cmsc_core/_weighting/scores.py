"""The outlier score of the rule "auto": how many times further from the data than is usual."""

from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import in_chunks
from cmsc_core._spanning import Space
from cmsc_core._types import Floats, Ints

_N_LANDMARKS = 256
# The broad distance is the expected distance to the second nearest of so many random rows.
_N_DRAWN = 32
# A region with this share of the rows is a cluster, and is judged against itself. With less than
# half of it, it may be a group of anomalies, and is judged against all the data.
_CLUSTER_SHARE = 0.1
_BLOCK = 2_048


class LocalScores(NamedTuple):
    """What the nearest neighbours say about each point. They miss anomalies that come in groups."""

    scores: Floats
    region: Ints


def outlier_scores(space: Space, local: LocalScores) -> Floats:
    """For each point, the larger of its local score and of its broad distance over the usual."""
    broad = _broad_distances(space)
    if not np.isfinite(broad).all() or not broad.any():  # A sparse matrix has only local distances.
        return local.scores
    broad = np.log(np.maximum(broad, broad[broad > 0].min()))
    overall = _median(broad, space.counts)
    usual = np.full(len(broad), overall)
    shares = np.bincount(local.region, space.counts) / space.counts.sum()
    for region in np.flatnonzero(shares > _CLUSTER_SHARE / 2):
        inside, trust = local.region == region, min(1, 2 * shares[region] / _CLUSTER_SHARE - 1)
        usual[inside] += trust * max(0, _median(broad[inside], space.counts[inside]) - overall)
    return np.maximum(np.exp(broad - usual), local.scores)


def _broad_distances(space: Space) -> Floats:
    # Points are numbered by content, with near ones close, so even steps sample them well.
    rows = np.cumsum(space.counts)
    count = min(_N_LANDMARKS, int(rows[-1]))
    landmarks = np.searchsorted(rows, (np.arange(count) + 0.5) * rows[-1] / count)
    quantiles = (np.arange(count - 1) + 0.5) / count
    chances = quantiles * (1 - quantiles) ** (_N_DRAWN - 2)
    chances /= chances.sum()

    def measure(start: int, stop: int) -> Floats:
        distances = np.sort(space.distances_to(landmarks, start, stop), axis=1)
        is_landmark = np.isin(np.arange(start, stop), landmarks)[:, None]
        others = np.where(is_landmark, distances[:, 1:], distances[:, :-1])
        return (others * chances).sum(axis=1)

    return np.concatenate(in_chunks(measure, space.n_points, _BLOCK))


def _median(values: Floats, counts: Ints) -> float:
    return float(np.median(values.repeat(counts)))
