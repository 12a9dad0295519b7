"""Tell a file's format from its content, and open it."""

import gzip
import io
import re

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import Network, Table
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.arff import read_arff
from cmsc_core._reading.formats.binary import read_npy, read_parquet, read_sheet
from cmsc_core._reading.formats.graph_files import (
    read_gml,
    read_networkx_edges,
    read_pajek,
    read_xml_graph,
)
from cmsc_core._reading.formats.json_text import read_json
from cmsc_core._reading.options import Format, ReadOptions
from cmsc_core._reading.text.decoding import as_utf8, marked_encoding
from cmsc_core._reading.text.delimited import split_text
from cmsc_core._reading.text.framing import frame
from cmsc_core._reading.wording import parsing

_SIGNATURES: dict[Format, bytes] = {
    "xlsx": rb"PK\x03\x04",
    "parquet": rb"PAR1[\x00-\x08\x15]",
    "npy": rb"\x93NUMPY",
}
_UNSUPPORTED = {
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Office file",
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "an image",
    rb"\x80[\x02-\x05]": "a pickle, which is never loaded because it can run code",
    rb"\x89HDF|MATLAB 5": "an HDF5 or MATLAB file",
    rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf": "compressed, and not with gzip",
    rb"%%MatrixMarket": "in the Matrix Market format",
}
_OPENINGS: dict[Format, str] = {
    "graphml": r"\s*<(?s:.*)(?<=<)graphml\b",
    "gexf": r"\s*<(?s:.*)(?<=<)gexf\b",
    "json": r"""\s*(\{\s*["}]|\[\s*([\[{\]"]|-?\d[\d.eE+-]*\s*,|$))""",
    "arff": r"(?i)(?:[ \t]*(?:%.*)?\n)*+[ \t]*@relation\b",
    "pajek": r"(?i)(?:[ \t]*(?:%.*)?\n)*+[ \t]*\*(network|vertices)\b",
    "gml": r"(?:[ \t]*(?:(?:#|Creator\b|Version\b).*)?\n)*+\s*graph\s*\[",
}
_OPENING_BYTES = 65_536
_FIRST_LINES, _LINE_LENGTH = 12, 200


def open_file(content: bytes, options: ReadOptions, findings: Findings) -> Table | Network:
    limits.check_file_size(len(content))
    content = _unpacked(content) if content.startswith(b"\x1f\x8b") else content
    findings.settings["format"] = options.format
    if not content or content.isspace():
        raise InputError("The file is empty.")
    format = findings.settings["format"] = options.format or _detect_format(content)
    match format:
        case "xlsx":
            return frame(read_sheet(content, options, findings), options, findings)
        case "parquet":
            return read_parquet(content)
        case "npy":
            return read_npy(content)
        case "graphml" | "gexf":
            return read_xml_graph(content, is_gexf=format == "gexf")
    text = as_utf8(content, options.encoding, findings)
    lines = text[:_OPENING_BYTES].decode(errors="ignore").split("\n")[:_FIRST_LINES]
    findings.first_lines = "\n".join(line[:_LINE_LENGTH] for line in lines)
    match format:
        case "json":
            return read_json(text, findings)
        case "arff":
            return read_arff(text)
        case "gml":
            return read_gml(text)
        case "pajek":
            return read_pajek(text)
    if re.fullmatch(r"\S+ \S+ \{('.*)?\}", lines[0]):
        return read_networkx_edges(text)
    return frame(split_text(text, options, findings), options, findings)


def _unpacked(content: bytes) -> bytes:
    """Measure first and keep nothing, so that a small file cannot claim a great deal of memory."""
    with parsing("gzip"), gzip.open(io.BytesIO(content)) as stream:
        while stream.read(limits.MB):
            limits.check_unpacked_size(stream.tell())
        stream.seek(0)
        return stream.read()


def _detect_format(content: bytes) -> Format:
    for format, signature in _SIGNATURES.items():
        if re.match(signature, content):
            return format
    for pattern, description in _UNSUPPORTED.items():
        if re.match(pattern, content):
            raise _unsupported(description)
    opening = content[:_OPENING_BYTES].decode(marked_encoding(content) or "utf-8", errors="ignore")
    opening = opening.removeprefix("\ufeff").replace("\r", "\n")
    opening = re.sub(r"^```\w*\n", "", opening)
    for format, words in _OPENINGS.items():
        if re.match(words, opening):
            return format
    if re.match(r"(?i)\s*<(\?xml|!doctype|html|table)", opening):
        raise _unsupported("a web page, or XML that is neither GraphML nor GEXF")
    return "text"


def _unsupported(description: str) -> InputError:
    return InputError(f"The file is {description}. Save the data as CSV, xlsx or Parquet.")
