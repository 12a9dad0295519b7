"""What two columns show if they are taken as the ends of edges."""

from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
import pyarrow as pa

from cmsc_core._reading.cells.table import Table, as_text, is_blank
from cmsc_core._reading.matrices.near_or_far import SAMPLE_SIZE, meaning_of
from cmsc_core._reading.options import EdgeMeaning
from cmsc_core._types import Floats, Ints


class Pairs:
    def __init__(self, table: Table, source: str, target: str) -> None:
        self._columns = table.columns[source], table.columns[target]

    @cached_property
    def encoded(self) -> tuple[pa.Array, Ints]:
        """The distinct cells, and the positions among them of the sources and of the targets."""
        ends = pa.concat_arrays([as_text(cells) for cells in self._columns]).dictionary_encode()
        return ends.dictionary, ends.indices.to_numpy().astype(np.int64).reshape(2, -1)

    @cached_property
    def _numbered(self) -> tuple[Ints, Ints, Ints]:
        """The rows that have both ends, and the numbers of those ends."""
        cells, ends = self.encoded
        rows = np.flatnonzero(~is_blank(cells)[ends].any(axis=0))
        return rows, ends[0][rows], ends[1][rows]

    @cached_property
    def n_nodes(self) -> int:
        return _count_distinct(np.concatenate(self._numbered[1:]))

    @cached_property
    def overlap(self) -> float:
        """The share of the less varied column's values that the other column has too."""
        counts = [_count_distinct(end) for end in self._numbered[1:]]
        return (sum(counts) - self.n_nodes) / max(min(counts), 1)

    @cached_property
    def repetition(self) -> float:
        """How often an ordered pair is listed, on average."""
        _, sources, targets = self._numbered
        return len(sources) / max(len(pd.unique((sources << 32) + targets)), 1)

    @cached_property
    def degree(self) -> float:
        """How many rows name a node, on average."""
        return 2 * len(self._numbered[0]) / max(self.n_nodes, 1)

    @cached_property
    def has_self_pairs(self) -> bool:
        """Whether most nodes are paired with themselves, as when all are compared with all."""
        _, sources, targets = self._numbered
        n_own = int(np.count_nonzero(sources == targets))
        return (
            self.n_nodes > 2
            and 0.8 * self.n_nodes <= n_own < len(sources)
            and self.repetition < 1.5
        )

    @cached_property
    def avoids_self_pairs(self) -> bool:
        """Whether the two values are equal far less often than chance would have them."""
        rows, sources, targets = self._numbered
        size = 2 * len(self._columns[0])
        by_chance = np.bincount(sources, minlength=size) @ np.bincount(targets, minlength=size)
        return bool(5 * np.count_nonzero(sources == targets) + 3 < by_chance / max(len(rows), 1))

    @property
    def self_share(self) -> float:
        _, sources, targets = self._numbered
        return float(np.count_nonzero(sources == targets) / max(len(sources), 1))

    @property
    def are_linked(self) -> bool:
        """Whether the same values recur in both columns, as nodes do."""
        return self.overlap >= 0.3 and self.degree >= 1.5

    @property
    def is_complete(self) -> bool:
        n_rows, enough = len(self._numbered[0]), 0.4 * self.n_nodes * (self.n_nodes - 1)
        return self.n_nodes > 3 and n_rows >= enough and n_rows / self.repetition >= enough

    def meaning_by_self_pairs(self, values: Floats) -> EdgeMeaning | None:
        if not self.has_self_pairs:
            return None
        rows, sources, targets = self._numbered
        own, others = values[rows[sources == targets]], values[rows[sources != targets]]
        own, others = own[np.isfinite(own)], others[np.isfinite(others)]
        if not len(own) or not len(others) or others.min() == others.max():
            return None
        if np.abs(own).max() <= 1e-5 * others.max():
            # An adjacency matrix in long form has a zero diagonal too.
            is_adjacency = np.mean(others == 0) > 0.6 or np.isin(others, (0, 1)).all()
            if is_adjacency or self.meaning_by_pattern(values) == "similarity":
                return None
            return "distance"
        return "similarity" if np.median(own) >= np.percentile(others, 90) else None

    def meaning_by_pattern(self, values: Floats) -> EdgeMeaning | None:
        if not self.is_complete:
            return None
        rows, sources, targets = self._numbered
        step = self.n_nodes // SAMPLE_SIZE + 1
        kept = (sources % step == 0) & (targets % step == 0)
        u, v = sources[kept] // step, targets[kept] // step
        matrix = np.full((max(u.max(initial=0), v.max(initial=0)) + 1,) * 2, np.nan)
        matrix[u, v] = values[rows[kept]]
        return meaning_of(np.fmax(matrix, matrix.T))


_known: WeakKeyDictionary[Table, dict[tuple[str, str], Pairs]] = WeakKeyDictionary()


def pairs_of(table: Table, ends: tuple[str, str]) -> Pairs:
    """Numbering the ends is the slow part of reading a graph, so it is done once for a table."""
    return _known.setdefault(table, {}).setdefault(ends, Pairs(table, *ends))


def _count_distinct(numbers: Ints) -> int:
    return int(np.count_nonzero(np.bincount(numbers)))
