"""Seeded property tests: any dialect reads back, and any damage gives only our own error."""

import csv
import gzip
import io

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cmsc_core import InputError
from tests.reading.reading import read
from tests.reading.test_formats import FILES, POINTS, npy
from tests.reading.test_graphs import example_graph, write_node_link, written
from tests.reading.test_matrices import NAMED, UNNAMED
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
    "source,target,weight\na,b,2\nb,c,0.5\nc,d,3\n",
    "name,lat,lon,marks,sample_weight\na,1.5,2,in,1\nb,3,4.5,,2\nc,7,1,outlier,1\n",
]
DEBRIS = [bytes([byte]) for byte in b'\x00\xff\n\n,,;\t "#-.e09[{<'] + [b"inf", b"1e999", b"\n\n"]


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
    try:
        dataset = read(damaged(WHOLE_FILES[seed % len(WHOLE_FILES)], rng), **options)
    except InputError as error:
        assert "\n" not in str(error)
        return
    assert len(dataset.table) == len(dataset.ids) >= dataset.n_vertices > 0
    for values in (dataset.features, dataset.matrix, dataset.edge_values):
        assert values is None or np.isfinite(values).all()


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_damaged_file_is_read_or_refused_with_our_own_error():
    for seed in range(12 * len(WHOLE_FILES)):
        check_damage(seed)
