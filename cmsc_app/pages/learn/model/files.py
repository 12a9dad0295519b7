"""A small example as the two files that the Explore page reads."""

import pandas as pd

from cmsc_app.pages.learn.model.example import EDGE_COLUMNS, Example
from cmsc_core._reading import ReadOptions, Source
from cmsc_core._writing import csv_bytes

AS_EDGES = ReadOptions(kind="edges", edge_weights="similarity")


def source_of(example: Example) -> Source:
    edges = pd.DataFrame(example.edge_rows(), columns=EDGE_COLUMNS)
    edges["similarity"] = [float(c) for c in example.similarity]
    nodes = pd.DataFrame(example.vertex_rows()).rename(columns={"vertex": "id"})
    nodes["weight"] = [float(weight) for weight in example.weight]
    nodes["potential"] = [float(potential) for potential in example.potential]
    nodes = nodes.dropna(axis="columns", how="all")
    return Source("lesson.csv", csv_bytes(edges), Source("lesson_nodes.csv", csv_bytes(nodes)))
