"""Tell a file's format from its content, and name the formats that are not read."""

import re
from pathlib import PurePath

from cmsc_core._errors import InputError
from cmsc_core._reading.formats.archives import ZIP, zipped_format
from cmsc_core._reading.options import Format
from cmsc_core._reading.text.decoding import marked_encoding

OPENING_BYTES = 65_536
_SIGNATURES: dict[Format, bytes] = {
    "xls": rb"\xd0\xcf\x11\xe0",
    "parquet": rb"PAR1[\x00-\x08\x15]",
    "npy": rb"\x93NUMPY",
}
_OTHER_BINARY = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*": "an image",
    rb"\x80[\x02-\x05]": "a pickle, which is never loaded because it can run code",
    rb"\x89HDF": "an HDF5 file, such as h5ad or loom",
    rb"MATLAB \d\.\d MAT": "a MATLAB file",
    rb"CDF[\x01\x02\x05]": "a NetCDF file",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "packed with zstd, 7z or RAR",
    rb"RD[AX][23]\n|X\n\x00\x00\x00": "an R data file",
    rb"\$FL[23]@": "an SPSS file",
    rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\x00": "a Stata file",
    rb"\x00{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": "a SAS file",
    rb"ARROW1\x00|FEA1\x00": "a Feather or Arrow file",
    rb"Obj\x01|ORC[\x00-\x09\x11]": "an Avro or ORC file",
    rb"SQLite format 3": "an SQLite database",
    rb"\x00\x00\x27\x0a": "a shapefile",
}
_OPENINGS: dict[Format, str] = {
    "graphml": r"\s*<(?s:.*)(?<=<)graphml\b",
    "gexf": r"\s*<(?s:.*)(?<=<)gexf\b",
    "json": r"""(//.*\n)*+\s*(\{\s*["}]|\[\s*([\[{\]"]|-?\d[\d.eE+-]*\s*,|$))""",
    "mtx": r"(?i)\s*%+ ?MatrixMarket",
    "arff": r"(?i)(?:[ \t]*(?:%.*)?\n)*+[ \t]*@(relation|attribute)\b",
    "pajek": r"(?i)(?:[ \t]*(?:%.*)?\n)*+[ \t]*\*(network|vertices|partition)\b",
    "gml": r"(?:[ \t]*(?:(?:#|Creator\b|Version\b).*)?\n)*+\s*graph\s*\[",
}
_OTHER_TEXT = {
    r"(?i)\s*<(\?xml|!doctype|html|table|kml|phyloxml|svg)": (
        "a web page, or XML that is neither GraphML nor GEXF"
    ),
    r">.*\n[A-Za-z*-]{10,}\n|@.*\n[ACGTN]+\n\+|CLUSTAL |\s*+\d++ +\d++\s*\n\S++ +[ACGT-]{10}": (
        "a file of sequences, from which distances or a tree must be computed first"
    ),
    r"##fileformat=VCF": "a VCF file",
    r"(?i)\s*+(strict\s+)?(di)?graph\b[^\n{,;]*+\s*+\{": "a Graphviz DOT file",
    r"(?i)\s*+dl[\s,]+n[rm]?\s*=": "a UCINET DL file",
    r"(?:(?:c(?: .*)?)?\n)*+p [a-z]+ \d+ \d+ *\n": "a DIMACS file",
    r"([-+]?[\d.]++( \d++:[-+\d.e]++){2,}+ ?\n){2}": "in the LIBSVM format",
}
_NEWICK_SUFFIXES = {".nwk", ".newick", ".tre", ".tree", ".treefile", ".nhx"}


def detect_format(content: bytes, name: str, is_classic: bool) -> Format:
    if content.startswith(ZIP):
        return zipped_format(content) or "xlsx"
    for format, signature in _SIGNATURES.items():
        if re.match(signature, content):
            return format
    for pattern, description in _OTHER_BINARY.items():
        if re.match(pattern, content):
            raise _not_read(description)
    opening = content[:OPENING_BYTES].decode(marked_encoding(content) or "utf-8", errors="ignore")
    opening = re.sub(r"\r\n?", "\n", opening.removeprefix("\ufeff"))
    opening = re.sub(r"^```\w*\n", "", opening)
    suffixes = set(PurePath(name.lower()).suffixes)
    if not is_classic and _is_newick(opening, bool(suffixes & _NEWICK_SUFFIXES)):
        return "newick"
    for format, words in _OPENINGS.items():
        if re.match(words, opening) and not (is_classic and format == "mtx"):
            return format
    if is_classic:
        return "text"
    for words, description in _OTHER_TEXT.items():
        if re.match(words, opening):
            raise _not_read(description)
    return "adjacency" if suffixes & {".adjlist", ".adj"} and "{" not in opening else "text"


def _is_newick(opening: str, is_named_so: bool) -> bool:
    """A table may start with a bracket too, but soon closes it and goes on."""
    if re.match(r"(?i)\s*#nexus", opening):
        return True
    start = re.match(r"(?:\s|\[[^\]]*+\])*+\(", opening)
    if not start or is_named_so:
        return bool(start)
    rest = opening[start.end() :]
    is_nested = re.match(r"[^()]*+\(", rest)
    is_flat = re.match(
        r"[^(),]*+,[^()]*+\)[^(),;\n]*+\s*+;\s*($|[(\[])|[^(),]*:\d[^()]*+(\)[^\n]*+\s*)?$", rest
    )
    return bool(is_nested or is_flat)


def _not_read(description: str) -> InputError:
    return InputError(
        f"The file is {description}. That is not read: save the data as CSV, xlsx or Parquet."
    )
