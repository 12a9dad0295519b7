"""Pajek. networkx's reader is not used: it drops sections and merges namesakes without a word."""

import io
import re
from collections.abc import Iterator

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import Network
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.networks.from_networkx import Edge, network_of
from cmsc_core._reading.wording import quoted

_WORD = re.compile(r'"([^"]*)"|(\S+)')
# In a project file, these give one value for each vertex.
_COLUMNS = ("*partition", "*vector")
_SKIPPED = ("*permutation", "*cluster", "*hierarchy")


def read_pajek(text: bytes, findings: Findings) -> Network:
    labels: dict[int, str] = {}
    edges: list[Edge] = []
    columns: list[tuple[str, list[str]]] = []
    is_directed, n_first_mode = False, 0
    for number, section, position, words in _lines(text):
        try:
            if section in _COLUMNS and position == 0:
                columns.append((" ".join([section[1:], *words[1:]]), []))
            elif section in _COLUMNS:
                columns[-1][1].append(words[0])
            elif section == "*vertices" and position == 0 and labels:
                findings.notes.append("The file holds several networks. Read the first.")
                break
            elif section == "*vertices" and position == 0:
                limits.check_shape(int(words[1]), 1)
                labels = {vertex: str(vertex) for vertex in range(1, int(words[1]) + 1)}
                n_first_mode = int(words[2]) if words[2:] and words[2].isdecimal() else 0
            elif section == "*vertices":
                labels[_vertex(words[0], labels)] = words[min(1, len(words) - 1)]
            elif section == "*matrix" and position:
                skipped = ["0"] * n_first_mode * (len(words) < len(labels))
                row = zip(labels, map(float, skipped + words), strict=True)
                edges += [(_vertex(str(position), labels), v, {"weight": c}) for v, c in row if c]
            elif position and section not in ("*network", *_SKIPPED):
                edges += _edges(section, words, labels)
                is_directed |= section.startswith("*arcs")
        except (ValueError, LookupError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(
                f"Line {number:,}, {quoted(' '.join(words))}, does not fit a Pajek "
                f"{quoted(section)} section of {len(labels):,} vertices. Mend or remove it."
            ) from error
    columns = [(name, values) for name, values in columns if len(values) == len(labels)]
    data = {v: {name: values[v - 1] for name, values in columns} for v in labels}
    if len(set(labels.values())) < len(labels):
        nodes = [(v, {"name": name} | data[v]) for v, name in labels.items()]
        return network_of(nodes, edges, is_directed)
    named = [(labels[u], labels[v], attributes) for u, v, attributes in edges]
    return network_of([(name, data[v]) for v, name in labels.items()], named, is_directed)


def _lines(text: bytes) -> Iterator[tuple[int, str, int, list[str]]]:
    """Each line's number, its section, its position there (0 for the heading) and its words."""
    section, position = "", 0
    for number, line in enumerate(io.BytesIO(text), start=1):
        words = [plain or within for within, plain in _WORD.findall(line.decode())]
        if not words or words[0].startswith("%"):
            continue
        if words[0].lower() == "*vertices" and section in _COLUMNS + _SKIPPED and not position:
            continue  # It only says how many values follow.
        is_heading = words[0].startswith("*")
        section, position = (words[0].lower(), 0) if is_heading else (section, position + 1)
        yield number, section, position, words


def _edges(section: str, words: list[str], labels: dict[int, str]) -> list[Edge]:
    source = _vertex(words[0], labels)
    if section in ("*edgeslist", "*arcslist"):
        return [(source, _vertex(word, labels), {}) for word in words[1:]]
    if section not in ("*edges", "*arcs"):
        raise LookupError(section)
    has_weight = len(words) > 2 and not words[2].isalpha()
    return [(source, _vertex(words[1], labels), {"weight": float(words[2])} if has_weight else {})]


def _vertex(word: str, labels: dict[int, str]) -> int:
    if int(word) not in labels:
        raise LookupError(word)
    return int(word)
