"""The plain rules that turn the length d of an edge into its similarity c."""

import numpy as np

from cmsc_core._types import Floats

# exp(-500) leaves the solver room to multiply and divide within floating point.
_LARGEST_EXPONENT = 500.0


def without_zeros(lengths: Floats) -> Floats:
    """A length of zero counts as a tenth of the shortest other length, or as 1 if there is none."""
    positive = lengths[lengths > 0]
    return np.where(lengths > 0, lengths, positive.min() / 10 if len(positive) else 1.0)


def inverse(lengths: Floats) -> Floats:
    """c = 1/d."""
    return 1 / without_zeros(lengths)


def exponential(lengths: Floats) -> Floats:
    """c = exp(−d/σ), where σ is the mean length."""
    if not lengths.any():
        return np.ones(len(lengths))
    return np.exp(-np.minimum(lengths / lengths.mean(), _LARGEST_EXPONENT))
