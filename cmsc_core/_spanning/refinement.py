"""Number the vertices of a graph by its content, so that their given order does not matter.

This is colour refinement. Vertices that share a rank are told apart by a hash of their edges'
levels and their neighbours' ranks, again and again. When that stops helping, the vertices still
tied are nearly always mirror images, so one is put first and refinement goes on. The work is
bounded, and what is tied at the end keeps its given order.
"""

from collections.abc import Callable

import numpy as np

from cmsc_core._spanning.keys import NO_EDGE, levels_of, typical_size
from cmsc_core._types import Floats, Ints

_WORK = 20_000_000
_FEWEST_ROUNDS = 8
_MOST_ROUNDS = 2_000
_BLOCK_ENTRIES = 1 << 16


def content_ranks(n_vertices: int, edges: Ints, values: Floats) -> Ints:
    """A new number for each vertex, from the edges and their values in any units."""
    ends, others = np.concatenate([edges, edges[:, ::-1]]).T
    with np.errstate(over="ignore"):
        levels = np.tile(levels_of(values / typical_size(values)), 2)
    lowest = np.full(n_vertices, NO_EDGE)
    np.minimum.at(lowest, ends, levels)

    def hash_of(tied: Ints, ranks: Ints) -> Ints:
        totals = np.zeros(n_vertices, np.int64)
        np.add.at(totals, ends, _scrambled(levels + ranks[others]))
        return totals[tied]

    return _refined(lowest, hash_of, len(ends) + 4 * n_vertices)


def matrix_ranks(levels: Ints) -> Ints:
    """The same for a symmetric matrix of levels with NO_EDGE on its diagonal."""

    def hash_of(tied: Ints, ranks: Ints) -> Ints:
        blocks = np.array_split(tied, len(tied) * len(levels) // _BLOCK_ENTRIES + 1)
        return np.concatenate([_scrambled(levels[rows] + ranks).sum(axis=1) for rows in blocks])

    return _refined(levels.min(axis=1), hash_of, levels.size)


def _refined(first: Ints, hash_of: Callable[[Ints, Ints], Ints], round_cost: int) -> Ints:
    """A rank is the number of vertices that come strictly before."""
    ranks = np.searchsorted(np.sort(first), first)
    tied = np.arange(len(ranks))
    for _ in range(int(np.clip(_WORK // round_cost, _FEWEST_ROUNDS, _MOST_ROUNDS))):
        tied = tied[np.bincount(ranks)[ranks[tied]] > 1]
        if not len(tied):
            return ranks
        before, hashes = ranks[tied], hash_of(tied, ranks)
        after = _split(before, hashes)
        if (after == before).all():
            after += before == before.min()
            after[before.argmin()] -= 1
        ranks[tied] = after
    return _split(ranks, np.arange(len(ranks)))


def _split(ranks: Ints, hashes: Ints) -> Ints:
    order = np.lexsort((hashes, ranks))
    ranks, hashes, positions = ranks[order], hashes[order], np.arange(len(order))
    new_rank = np.append(True, ranks[1:] != ranks[:-1])
    new_hash = new_rank | np.append(True, hashes[1:] != hashes[:-1])
    ahead = np.maximum.accumulate(positions * new_hash) - np.maximum.accumulate(
        positions * new_rank
    )
    split = np.empty_like(ranks)
    split[order] = ranks + ahead
    return split


def _scrambled(values: Ints) -> Ints:
    """Mix the bits in place, so that different multisets have different sums."""
    for multiplier in (0x2545F4914F6CDD1D, 0x5851F42D4C957F2D):
        values ^= values >> 29
        values *= multiplier
    values ^= values >> 32
    return values
