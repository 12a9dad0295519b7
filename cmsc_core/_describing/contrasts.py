"""How each cluster differs from the rest, in many columns at once."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from cmsc_core._types import Floats, Ints


@dataclass(frozen=True, eq=False)
class Contrasts:
    """Each array has a column for each column of the data, and the first three a row a cluster."""

    mean: Floats
    elsewhere: Floats  # The mean of the other clusters' points.
    within: Floats  # The variance inside the cluster.
    overall: Floats  # The mean of all clustered points.
    variance: Floats
    between: Floats  # The part of the variance that lies between the clusters.

    def gaps(self, cluster: int) -> Floats:
        """From the other clusters' mean to this one's, in standard deviations."""
        return ratio(self.mean[cluster] - self.elsewhere[cluster], np.sqrt(self.variance))

    @property
    def explained(self) -> Floats:
        return ratio(self.between, self.variance)


def contrasts(block: Any, labels: Ints, sizes: Ints) -> Contrasts:
    """From a dense or sparse sample of rows, in which each cluster may have its own share."""
    counts = np.bincount(labels, minlength=len(sizes))
    averaging = sparse.csr_array(
        (1 / counts[labels], (labels, np.arange(len(labels)))), (len(sizes), len(labels))
    )
    mean, squares = (_dense(averaging @ each) for each in (block, block * block))
    within = (squares - mean**2).clip(min=0)
    shares = sizes / sizes.sum()
    overall = shares @ mean
    between = shares @ (mean - overall) ** 2
    rest = 1 - shares[:, None]
    elsewhere = np.where(rest > 0, ratio(overall - shares[:, None] * mean, rest), mean)
    variance = between + shares @ within
    variance[variance <= 1e-12 * overall**2] = 0  # Rounding alone.
    return Contrasts(mean, elsewhere, within, overall, variance, between)


def ratio(top: Floats | Ints, bottom: Floats | Ints) -> Floats:
    """0 where there is nothing to divide by."""
    return np.divide(top, bottom, out=np.zeros(np.broadcast(top, bottom).shape), where=bottom > 0)


def sums(owners: Ints, amounts: Floats | Ints, n_owners: int = 0) -> Floats:
    return np.bincount(owners, amounts, n_owners).astype(np.float64)


def maxima(owners: Ints, amounts: Floats, n_owners: int) -> Floats:
    """0 for an owner of nothing."""
    found = np.full(n_owners, -np.inf)
    np.maximum.at(found, owners, amounts)
    return np.where(np.isinf(found), 0.0, found)


def _dense(block: Any) -> Floats:
    return block.toarray() if sparse.issparse(block) else block
