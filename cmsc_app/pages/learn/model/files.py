"""A small example as the two files that the Explore page reads."""

import pandas as pd

from cmsc_app.pages.learn.model.example import Example
from cmsc_core._reading import ReadOptions, Source
from cmsc_core._writing import csv_bytes

AS_EDGES = ReadOptions(kind="edges", edge_weights="similarity")


def source_of(example: Example) -> Source:
    ends = [(example.names[u], example.names[v]) for u, v in example.edges]
    edges = pd.DataFrame(ends, columns=["from", "to"])
    edges["similarity"] = [float(c) for c in example.similarity]
    nodes = pd.DataFrame(
        {
            "id": example.names,
            "weight": [float(weight) for weight in example.weight],
            "potential": [float(potential) for potential in example.potential],
            "mark": [example.mark(vertex) for vertex in example.vertices],
        }
    ).dropna(axis="columns", how="all")
    return Source("lesson.csv", csv_bytes(edges), Source("lesson_nodes.csv", csv_bytes(nodes)))
