"""Seeded property tests: any dialect reads back, and any damage gives only our own error."""

import csv
import gzip
import io
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import issparse

from cmsc_core import InputError
from tests.reading.reading import read
from tests.reading.test_formats import ARFF, FILES, POINTS, npy
from tests.reading.test_graphs import example_graph, write_node_link, written
from tests.reading.test_matrices import NAMED, UNNAMED
from tests.reading.test_sparse import WEIGHTS, npz
from tests.reading.test_tables import geojson
from tests.reading.test_text import SAME_TABLE

NAMES = ["Zoë", "a b", 'say "hi"', "x,y", "p;q", "#1", "=1+1", "007", "NA", "o'clock", "a|b", "-"]
WRITERS = [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek, write_node_link]
WHOLE_FILES = [
    *FILES.values(),
    *SAME_TABLE.values(),
    *NAMED.values(),
    *UNNAMED.values(),
    *(written(write, nx.path_graph(4)) for write in [*WRITERS, nx.write_edgelist]),
    written(nx.write_graphml, example_graph()),
    npy(POINTS),
    *(path.read_bytes() for path in sorted(Path(__file__).with_name("files").iterdir())),
    "[&R] (('a b':0.1,c:2e-1[x])95:1,(d,e:0):2)r;\n(f,g);",
    "#NEXUS\nbegin trees;\ntranslate 1 a, 2 'b', 3 c;\ntree t = ((1:1,2:2):3,3:4);\nend;",
    "%%MatrixMarket matrix coordinate real general\n3 4 3\n1 1 2.5\n2 4 1\n3 2 7\n",
    "%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n2\n0\n3\n0\n",
    "4\nE. coli 0 1.5\n 2 3\nB 1.5 0\n 4 5\nC 2 4\n 0 6\nD 3 5\n 6 0\n",
    "a: b c\nb: c d\nc: a\nd:\n",
    "1 2 3 4\n2 3\n3 4 5\n4\n5 1\n",
    "1\n2\n2.5\n1.5\n2\n3\n",
    ARFF + "{0 'c d', 2 7}, {2}\n",
    geojson(*({"type": "Point", "coordinates": [i, 2.5]} for i in range(3))),
    npz(WEIGHTS),
    "source,target,weight\na,b,2\nb,c,0.5\nc,d,3\n",
    "name,lat,lon,marks,sample_weight\na,1.5,2,in,1\nb,3,4.5,,2\nc,7,1,outlier,1\n",
]
OTHER_OPTIONS = [
    *[{}] * 4,
    {"missing": "auto"},
    {"missing": "nearest", "categories": "use"},
    {"missing": "fill", "metric": "hamming"},
    {"categories": "use", "metric": "cosine"},
    {"nodes": "id,group\na,x\nb,y\ns1,x\n1,y\n"},
    *({"format": format} for format in ("newick", "adjacency")),
]
DEBRIS = [bytes([byte]) for byte in b"\x00\xff\n\n,,;\t \"#-.e09[{<():%*'"] + [
    b"inf",
    b"1e999",
    b"\n\n",
]


@settings(max_examples=200, deadline=None, derandomize=True, database=None)
@given(
    seed=st.integers(0, 10**6),
    separator=st.sampled_from(",;\t| "),
    decimal=st.sampled_from(".,"),
    is_grouped=st.booleans(),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    above=st.sampled_from(["", "# a comment, with a comma\n", "Results\n\n"]),
    has_header=st.booleans(),
    pack=st.sampled_from([bytes, gzip.compress]),
)
def test_a_table_reads_back_in_any_dialect(
    seed, separator, decimal, is_grouped, quoting, line_end, encoding, above, has_header, pack
):
    rng = np.random.default_rng(seed)
    values = rng.normal(0, 3000, (rng.integers(6, 13), rng.integers(2, 5))).round(2)
    ids = rng.permutation(NAMES)[: len(values)].tolist()
    signs = str.maketrans(".,", decimal + ",."[decimal == ","])
    file = io.StringIO()
    file.write(above.replace("\n", line_end))
    writer = csv.writer(file, delimiter=separator, quoting=quoting, lineterminator=line_end)
    if has_header:
        writer.writerow(["id", *(f"größe {i}" for i in range(values.shape[1]))])
    for name, row in zip(ids, values, strict=True):
        writer.writerow([name, *(f"{v:{',' * is_grouped}.2f}".translate(signs) for v in row)])

    dataset = read(pack(file.getvalue().encode(encoding)), scaling="none")

    assert dataset.ids.tolist() == ids
    assert dataset.features.tolist() == values.tolist()


def damaged(content, rng):
    data = bytearray(content.encode() if isinstance(content, str) else content)
    for _ in range(rng.integers(1, 4)):
        at = rng.integers(len(data) + 1)
        match rng.integers(4):
            case 0:
                del data[at:]
            case 1:
                del data[at : at + rng.integers(1, 9)]
            case 2:
                data[at : at + rng.integers(2)] = DEBRIS[rng.integers(len(DEBRIS))]
            case 3:
                data[at:at] = data[rng.integers(len(data) + 1) :][:12]
    return bytes(data)


def check_damage(seed):
    rng = np.random.default_rng(seed)
    kind = [None, None, None, "points", "distances", "similarities", "edges"][rng.integers(7)]
    options = {"kind": kind, "header": [None, None, None, True, False][rng.integers(5)]}
    options |= OTHER_OPTIONS[rng.integers(len(OTHER_OPTIONS))]
    try:
        dataset = read(damaged(WHOLE_FILES[seed % len(WHOLE_FILES)], rng), **options)
    except InputError as error:
        assert "\n" not in str(error)
        return
    assert len(dataset.table) == len(dataset.ids) >= dataset.n_vertices > 0
    for values in (dataset.features, dataset.matrix, dataset.edge_values):
        assert values is None or np.isfinite(values.data if issparse(values) else values).all()
    assert all(doubt.warning for doubt in dataset.doubts)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_damaged_file_is_read_or_refused_with_our_own_error():
    for seed in range(10 * len(WHOLE_FILES)):
        check_damage(seed)


@pytest.mark.parametrize(
    ("start", "piece"),
    [
        *(("((", piece) for piece in ("(", "[", "'", "a ", ":", ")")),
        *(("#NEXUS\n", piece) for piece in ("tree [", "tree x\n", "\n")),
        *((ARFF, piece) for piece in ("'", "{", " ", "%", "{0 ", "\\'", ", ")),
        *(("", piece) for piece in ("(", "[a", "a:", "\n ", "% \n", "1:1 ")),
        ("%%MatrixMarket\n", " "),
        ("3\na", " 1"),
        ("v\n[", "float1"),
    ],
    ids=lambda text: text[:8],
)
def test_long_runs_of_one_sign_are_survived(start, piece):
    """A parser that backtracks over such a run would take hours."""
    try:
        assert read(start + piece * 300_000 + "x").n_vertices > 0
    except InputError as error:
        assert len(str(error)) < 1000
