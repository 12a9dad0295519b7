"""What a file holds once it has been read."""

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from cmsc_core._reading.findings import Doubt, Findings
from cmsc_core._reading.options import EdgeMeaning, Kind
from cmsc_core._reading.points.encoding import Measures
from cmsc_core._types import Floats, Ints


@dataclass(frozen=True)
class Source:
    """A file's bytes as the user gave them, with the node table that may go with an edge list."""

    name: str
    content: bytes = field(repr=False)
    nodes: "Source | None" = None


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Points, a matrix or a graph, with the user's own rows and notes on how they were read.

    `read_dataset` makes one and `build_graph` takes it. Only these attributes are public:

    Attributes
    ----------
    kind : "points", "distances", "similarities" or "edges"
    table : DataFrame
        Every input row, or every node of a graph or a matrix.
    ids : Series of text, one for each row of the table
    used_rows : (n,) integers
        Vertex ``i`` is row ``used_rows[i]`` of the table. The other rows were left out.
    features : (n, d) floats, as scaled; None unless the kind is "points"
        A large sparse matrix stays sparse.
    feature_names : (d,) tuple of text
    force_outliers, force_inliers : tuples of vertices, from a column of marks
    notes : tuple of sentences on how the data was read
    doubts : tuple of the guesses that may well be wrong
        Each has a ``sentence``, and the other reading as ``changes`` to the options.
    """

    name: str
    kind: Kind
    digest: str  # Of all the bytes and all the reading choices.
    table: pd.DataFrame
    ids: pd.Series  # Text, one for each row of the table.
    used_rows: Ints
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    name_column: str | None = None  # The column of the table with names to show for the IDs.

    features: Any = None  # For points: (n, d) floats, scaled and finite, or a large csr_array.
    feature_names: tuple[str, ...] = ()
    metric: str = "euclidean"
    measures: Measures | None = None  # What the features were made from. None if they are sparse.
    scaling_notes: tuple[str, ...] = ()  # Those of the notes that another scaling would change.

    matrix: Floats | None = None  # (n, n), symmetric; for distances and similarities.

    edges: Ints | None = None  # (m, 2), without loops or repeats; for a graph.
    edge_values: Floats | None = None
    edge_meaning: EdgeMeaning = "similarity"

    weight: Floats | None = None
    potential: Floats | None = None
    label_column: str | None = None  # The column of the table with known labels.
    force_outliers: tuple[int, ...] = ()  # Vertices, from a column of marks.
    force_inliers: tuple[int, ...] = ()

    left_out: pd.Series = field(default_factory=lambda: pd.Series(dtype="str"))  # Why, by row.
    # For exports: columns of numbers in which the user wrote more than the table keeps.
    as_typed: dict[str, pd.Series] = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)

    @property
    def n_vertices(self) -> int:
        return len(self.used_rows)

    @cached_property
    def display_names(self) -> pd.Series:
        """What to call each row of the table: its name if it has one, or else its ID."""
        if self.name_column is None:
            return self.ids
        return self.table[self.name_column].astype("str").fillna(self.ids)

    def for_rule(self, rule: str) -> "Dataset":
        """The data set that a weighting rule works on: "classic" has its own default scaling."""
        return (self._classic or self) if rule == "classic" else self

    @cached_property
    def _classic(self) -> "Dataset | None":
        if self.measures is None or self.measures.options.scaling or self.metric == "haversine":
            return None
        findings = replace(
            self.findings, settings=dict(self.findings.settings), notes=[], doubts=[]
        )
        with np.errstate(over="ignore", invalid="ignore"):
            fields = self.measures.encoded(findings, classic=True)
        if np.array_equal(fields["features"], self.features):
            return None
        findings.notes[:0] = [note for note in self.notes if note not in self.scaling_notes]
        digest = hashlib.sha256(f"classic {self.digest}".encode()).hexdigest()
        notes = tuple(findings.notes)
        return replace(self, digest=digest, notes=notes, findings=findings, **fields)

    def __repr__(self) -> str:
        return f"Dataset({self.name!r}, {self.kind}, {self.n_vertices:,} of {len(self.ids):,} rows)"
