"""Open a file of any format."""

import re

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import Network, Table
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.archives import unpacked
from cmsc_core._reading.formats.detection import OPENING_BYTES, detect_format
from cmsc_core._reading.formats.json_text import read_json
from cmsc_core._reading.formats.networks import graph_text
from cmsc_core._reading.formats.networks.from_networkx import read_gml, read_networkx_edges
from cmsc_core._reading.formats.networks.newick import read_newick
from cmsc_core._reading.formats.networks.pajek import read_pajek
from cmsc_core._reading.formats.networks.xml_graphs import read_xml_graph
from cmsc_core._reading.formats.sparse import Sparse, read_matrix_market
from cmsc_core._reading.formats.tables.arff import read_arff
from cmsc_core._reading.formats.tables.arrays import read_npy, read_npz
from cmsc_core._reading.formats.tables.parquet import read_parquet
from cmsc_core._reading.formats.tables.workbooks import read_sheet
from cmsc_core._reading.matrices.early_limit import check_first_lines
from cmsc_core._reading.options import ReadOptions
from cmsc_core._reading.text import phylip
from cmsc_core._reading.text.decoding import as_utf8
from cmsc_core._reading.text.delimited import split_text
from cmsc_core._reading.text.framing import frame

Opened = Table | Network | Sparse

_FIRST_LINES, _LINE_LENGTH = 12, 200


def open_file(name: str, content: bytes, options: ReadOptions, findings: Findings) -> Opened:
    limits.check_file_size(len(content))
    findings.settings["format"] = options.format
    content, options = unpacked(content, options, findings)
    if not content or content.isspace():
        raise InputError("The file is empty.")
    format = options.format or detect_format(content, findings.member or name, findings.is_classic)
    findings.settings["format"] = format
    match format:
        case "xlsx" | "xls" | "ods":
            return frame(read_sheet(content, options, findings), options, findings)
        case "parquet":
            return read_parquet(content, findings)
        case "npy":
            return read_npy(content)
        case "npz":
            return read_npz(content, options, findings)
        case "graphml" | "gexf":
            return read_xml_graph(content, format == "gexf", findings)
    text = as_utf8(content, options.encoding, findings)
    lines = text[:OPENING_BYTES].decode(errors="ignore").split("\n")[:_FIRST_LINES]
    findings.first_lines = "\n".join(line[:_LINE_LENGTH] for line in lines)
    match format:
        case "json":
            return read_json(text, findings)
        case "arff":
            return read_arff(text, findings)
        case "mtx":
            return read_matrix_market(text)
        case "gml":
            return read_gml(text)
        case "pajek":
            return read_pajek(text, findings)
        case "newick":
            return read_newick(text, findings)
        case "adjacency":
            text = graph_text.without_heads(text) if graph_text.has_heads(text) else text
            return graph_text.read_adjacency(split_text(text, options, findings), findings)
    if re.fullmatch(r"\S+ \S+ \{('.*)?\}", lines[0]):
        return read_networkx_edges(text)
    return _open_text(text, options, findings)


def _open_text(text: bytes, options: ReadOptions, findings: Findings) -> Table | Network:
    """A table, unless the layout is left to detection and is a graph's or a matrix's own."""
    is_free = options.header is None and options.skip_rows is None and not findings.is_classic
    if is_free and graph_text.KONECT.match(text):
        return graph_text.read_konect(text, options, findings)
    check_first_lines(text, options)
    rows = split_text(text if findings.is_classic else phylip.unwrapped(text), options, findings)
    if is_free and options.kind in (None, "edges") and not (options.format or options.edge_columns):
        has_heads = graph_text.has_heads(text)
        listed = (
            split_text(graph_text.without_heads(text), options, Findings()) if has_heads else rows
        )
        if graph_text.looks_like_adjacency(listed, has_heads):
            findings.settings["format"] = "adjacency"
            return graph_text.read_adjacency(listed, findings)
    return frame(rows, options, findings)
