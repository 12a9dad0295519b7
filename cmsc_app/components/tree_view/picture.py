"""What a tree view shows, on a page or in a report."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from cmsc_app.components.answers import clusters_of, coded_labels, settings_of, subject_of
from cmsc_app.components.browser import as_bits, as_texts
from cmsc_app.components.tree_view import parts
from cmsc_app.study.model import Study
from cmsc_core._drawing import Layout, assign_colours
from cmsc_core._explaining import Answer, describe_outliers
from cmsc_core._graph import WeightedGraph
from cmsc_core._types import Ints

Vertices = Sequence[int] | Ints

_MOST_REASONS = 1_000  # The oddest outliers' unusual values go with every answer, for the hover.


@dataclass(frozen=True, eq=False)
class Picture:
    """All text is plain text.

    Attributes
    ----------
    graph, layout
        The layout gives the positions, the vertices' names, and a note shown under the picture.
        For large data pass the same two objects at each run: their digests are then reused.
    labels : (n,) integers or None
        A cluster from 0, or -1 for an outlier. With None, the tree is grey.
        An edge between two clusters is drawn as cut.
    colours : (κ,) indices into the palette
    colour_by : one value for each vertex
        Colours by these numbers or categories instead. The series' name is the legend's title.
    force_outliers, force_inliers
        The marks.
    highlighted, highlight_name
        Vertices that get a yellow halo, and what the legend calls them.
    show_edges
        False leaves out all edges and cuts, for labels that did not come from the tree.
    height
        Of the plot, in pixels. The buttons and the legend add about 70. A narrow plot is lower.
    file_name
        Of the PNG and SVG downloads, without an extension.
    more_parts, more_content
        What `picture_of` adds for a study.
    """

    graph: WeightedGraph
    layout: Layout
    labels: Ints | None
    colours: Ints | None = None
    colour_by: pd.Series | None = None
    force_outliers: Vertices = ()
    force_inliers: Vertices = ()
    highlighted: Vertices = ()
    highlight_name: str = "highlighted"
    show_edges: bool = True
    height: int = 560
    file_name: str = "tree"
    more_parts: dict[str, parts.Part] = field(default_factory=dict)
    more_content: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        n = self.graph.n_vertices
        given = {"layout": self.layout.coordinates, "labels": self.labels, "column": self.colour_by}
        for name, values in given.items():
            if values is not None and len(values) != n:
                raise ValueError(f"The {name} covers {len(values)} vertices, but there are {n}.")

    def needed_parts(self) -> dict[str, parts.Part]:
        return parts.of_picture(self.graph, self.layout, self.colour_by) | self.more_parts

    def content(self, selected: Vertices = ()) -> dict[str, Any]:
        """All but the parts."""
        n, colours = self.graph.n_vertices, self.colours
        if colours is None and self.labels is not None:
            colours = assign_colours(self.labels, self.graph.edges, self.layout.coordinates)
        return {
            "coded": coded_labels(self.labels, n),
            "colours": [] if colours is None else np.asarray(colours).tolist(),
            "clusterNames": [],
            "sets": {
                "selected": as_bits(selected, n),
                "highlighted": as_bits(self.highlighted, n),
                "forced_out": as_bits(self.force_outliers, n),
                "forced_in": as_bits(self.force_inliers, n),
            },
            "highlightName": self.highlight_name,
            "showEdges": self.show_edges,
            "note": self.layout.note,
            "height": self.height,
            "fileName": self.file_name,
        } | self.more_content


def picture_of(study: Study, answer: Answer | None, layout: Layout, **options: Any) -> Picture:
    """A picture that follows the sliders. ``options`` are further fields of `Picture`."""
    graph = study.tree.graph if answer is None else answer.drawn
    settings = answer and settings_of(answer.question)
    content: dict[str, Any] = {"follows": {"subject": subject_of(study), "settings": settings}}
    if answer is not None and answer.best.labels is not None:
        content |= clusters_of(study, answer)
        content["coded"] = coded_labels(answer.best.labels, graph.n_vertices, answer.sides)
        content["reasons"] = study.memo(("hover", answer.question), lambda: _reasons(study, answer))
    return Picture(
        graph,
        layout,
        None if answer is None else answer.best.labels,
        np.array(content.get("colours", []), np.int64),
        more_parts=parts.of_study(study, graph),
        more_content=content,
        **study.question.marks,
        **options,
    )


def _reasons(study: Study, answer: Answer) -> dict[str, Any] | None:
    if not answer.n_outliers:
        return None
    table = describe_outliers(study.dataset, study.tree, answer, _MOST_REASONS)
    return {"vertices": table.index.to_numpy(np.int32), "texts": as_texts(table["unusual values"])}
