"""Rows of text cells, of any lengths, as a text file or a sheet has them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
import pyarrow as pa

from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import TEXT, is_blank
from cmsc_core._reading.options import Separator
from cmsc_core._types import Bools, Ints

TOP_ROWS, TOP_CELLS = 200, 60  # The corner from which a layout is guessed.
_BATCH_ROWS = 500

# The cells of some rows end to end, each row's length, and each row's line number.
Batch = tuple[pa.Array, Ints, Ints]


@dataclass(frozen=True, eq=False)
class Rows:
    """Row ``i`` is ``cells[starts[i] : starts[i] + lengths[i]]``."""

    cells: pa.Array
    starts: Ints
    lengths: Ints
    n_filled: Ints  # Cells that are not blank.
    lines: Ints
    separator: Separator | None = None
    is_sheet: bool = False  # A sheet's rows end at their last value, so they may be short.

    @classmethod
    def collect(cls, batches: Iterable[Batch]) -> "Rows":
        nothing = np.empty(0, np.int64)
        kept, n_rows, n_cells = [(pa.array([], TEXT), nothing, nothing)], 0, 0
        for cells, lengths, lines in batches:
            n_rows, n_cells = n_rows + len(lengths), n_cells + len(cells)
            limits.check_shape(n_rows, int(lengths.max(initial=0)), n_cells)
            kept.append((cells, lengths, lines))
        n_filled = np.concatenate([_count_filled(cells, lengths) for cells, lengths, _ in kept])
        all_cells, all_lengths, all_lines = zip(*kept, strict=True)
        lengths = np.concatenate(all_lengths)
        starts = np.cumsum(lengths) - lengths
        return cls(
            pa.concat_arrays(all_cells), starts, lengths, n_filled, np.concatenate(all_lines)
        )

    @property
    def unit(self) -> str:
        return "row" if self.is_sheet else "line"

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, which: slice | Ints | Bools) -> "Rows":
        return replace(
            self,
            starts=self.starts[which],
            lengths=self.lengths[which],
            n_filled=self.n_filled[which],
            lines=self.lines[which],
        )

    def row(self, index: int) -> list[str]:
        return self.cells.slice(self.starts[index], self.lengths[index]).to_pylist()

    def column(self, position: int | Ints) -> pa.Array:
        """The cell at a position in each row; null where a row has none."""
        is_absent = (position >= self.lengths) | (position < 0)
        return self.cells.take(pa.array(self.starts + position, mask=is_absent))


def in_batches(numbered_rows: Iterable[tuple[int, list[str]]]) -> Iterator[Batch]:
    """Pack rows a few at a time, so that Python's strings never hold much of the file."""
    rows = iter(numbered_rows)
    while batch := list(islice(rows, _BATCH_ROWS)):
        lines, cells = zip(*batch, strict=True)
        packed = pa.array(cells, pa.large_list(TEXT))
        yield packed.flatten(), np.diff(packed.offsets), np.array(lines)


def _count_filled(cells: pa.Array, lengths: Ints) -> Ints:
    before = np.concatenate([[0], np.cumsum(~is_blank(cells))])
    ends = np.cumsum(lengths)
    return before[ends] - before[ends - lengths]
