"""What a file holds once it has been read."""

from dataclasses import dataclass, field

import pandas as pd

from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import EdgeMeaning, Kind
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
    feature_names : (d,) tuple of text
    force_outliers, force_inliers : tuples of vertices, from a column of marks
    notes : tuple of sentences on how the data was read
    """

    name: str
    kind: Kind
    digest: str  # Of all the bytes and all the reading choices.
    table: pd.DataFrame
    ids: pd.Series  # Text, one for each row of the table.
    used_rows: Ints
    notes: tuple[str, ...] = ()

    features: Floats | None = None  # (n, d), scaled and finite; for points.
    feature_names: tuple[str, ...] = ()
    metric: str = "euclidean"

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

    def __repr__(self) -> str:
        return f"Dataset({self.name!r}, {self.kind}, {self.n_vertices:,} of {len(self.ids):,} rows)"
