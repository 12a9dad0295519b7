"""Newick trees, alone or in a NEXUS file. Nothing recurses, so a tree may be of any depth."""

import re
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import TEXT, Network, Table, unique_names
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.wording import counted, quoted
from cmsc_core._types import Floats

_WORD = r"""'(?:[^']++|'')*+'|"[^"]*+"|[^\s\[\](),:;'"][^\n\[\](),:;]*+"""
_TOKEN = re.compile(rf"(?P<comment>\[[^\]]*+\])|(?P<word>{_WORD})|\S")
_SUPPORT = re.compile(r"[\d.]+([eE][+-]?\d+)?(/[\d.]+)*")
_ROOT = -1


@dataclass
class _Trees:
    """The nodes in the order in which they open."""

    parents: list[int] = field(default_factory=list)
    names: dict[int, str] = field(default_factory=dict)
    lengths: dict[int, float] = field(default_factory=dict)
    inner: set[int] = field(default_factory=set)

    def add(self, parent: int) -> int:
        self.parents.append(parent)
        self.inner.add(parent)
        return len(self.parents) - 1


def read_newick(content: bytes, findings: Findings) -> Network:
    limits.check_shape(content.count(b",") + content.count(b"("), 1)
    text, start, translation = content.decode(), 0, dict[str, str]()
    if is_nexus := bool(re.match(r"(?i)\s*#nexus", text)):
        start, translation = _nexus_tree(text)
    trees, seen, n_nodes = _Trees(), set[str](), 0
    while end := _parse_tree(text, start, trees):
        new = range(n_nodes, len(trees.parents))
        leaves = {trees.names.get(node, "") for node in new if node not in trees.inner}
        if leaves & seen:  # Trees of other leaves make a forest.
            findings.notes.append(
                "The file holds several trees of the same leaves. Read the first."
            )
            break
        seen |= leaves
        start, n_nodes = end, len(trees.parents)
        if is_nexus:
            break
    if not n_nodes:
        raise InputError("The file holds no Newick tree.")
    return _network(trees, n_nodes, translation, findings)


def _nexus_tree(text: str) -> tuple[int, dict[str, str]]:
    """Where the first tree starts, and the names for which its leaves stand."""
    tree = re.search(r"(?im)^[ \t]*u?tree\s(?:[^=\[;\n]|\[[^\]\n]*+\])*+=", text)
    if not tree:
        raise InputError("The NEXUS file holds no tree. Of NEXUS, only trees are read.")
    table = re.search(r"(?i)\btranslate\s((?:'[^']*+'|[^;'])*+)", text[: tree.start()])
    pairs = (
        re.findall(r"([^\s,]++)\s++('(?:[^']|'')*+'|[^\s,]+)|[^\s,]++", table[1]) if table else []
    )
    return tree.end(), {key: _unquoted(name) for key, name in pairs if key}


def _unquoted(word: str) -> str:
    if word.startswith("'"):
        return word[1:-1].replace("''", "'")
    return word.strip().strip('"')


def _parse_tree(text: str, start: int, trees: _Trees) -> int | None:
    """Add the next tree's nodes, and say where it ends. None if there is no further tree."""
    node, previous = None, ""
    for token in _TOKEN.finditer(text, start):
        kind = token.lastgroup or token[0]
        if kind == "comment" or (kind == ";" and node is None):
            continue
        node = trees.add(_ROOT) if node is None else node
        parent = trees.parents[node]
        if kind == "(" and previous in ("", "(", ","):
            node = trees.add(node)
        elif kind in (",", ")") and parent != _ROOT:
            node = trees.add(parent) if kind == "," else parent
        elif kind == "word" and previous == ":":
            trees.lengths.setdefault(node, _length(text, token))  # Some write support after it.
        elif kind == "word" and previous != "word":
            trees.names[node] = _unquoted(token[0])
        elif kind == ";" and parent == _ROOT:
            return token.end()
        elif kind != ":":
            raise _misplaced(text, token, "does not fit there. Check the brackets and the quotes")
        previous = kind
    if node is not None and trees.parents[node] != _ROOT:
        raise InputError("The Newick tree ends with a bracket open. It may be cut short.")
    return None if node is None else len(text)


def _length(text: str, token: re.Match[str]) -> float:
    try:
        length = float(token[0])
    except ValueError:
        length = np.inf
    if np.isinf(length):
        raise _misplaced(text, token, "is no branch length. Put names with a colon in quotes")
    return length


def _misplaced(text: str, token: re.Match[str], complaint: str) -> InputError:
    line = text.count("\n", 0, token.start()) + 1
    character = token.start() - text.rfind("\n", 0, token.start())
    return InputError(
        f"Line {line:,} of the Newick tree has {quoted(token[0])} at character {character:,}, "
        f"which {complaint}."
    )


def _network(trees: _Trees, n_nodes: int, translation: dict[str, str], found: Findings) -> Network:
    leaves = [node for node in range(n_nodes) if node not in trees.inner]
    inner = [node for node in range(n_nodes) if node in trees.inner]
    given = [trees.names.get(node, "") for node in leaves]
    names = [translation.get(name, name) or f"leaf {i}" for i, name in enumerate(given, start=1)]
    if n_repeats := len(names) - len(set(names)):
        found.notes.append(f"Numbered {counted(n_repeats, 'leaf name')} that came before.")
    support = [""] * len(leaves)
    for number, node in enumerate(inner, start=1):
        label = trees.names.get(node, "")
        support.append(label if _SUPPORT.fullmatch(label) else "")
        names.append(label if label and not support[-1] else f"node {number}")
    ids = pa.array(unique_names(names), TEXT)
    columns = {"id": ids, "support": pa.array(support, TEXT)} if any(support) else {"id": ids}
    row = np.argsort(leaves + inner)
    parents = np.array(trees.parents[:n_nodes])
    children = np.flatnonzero(parents != _ROOT)
    lengths = _settled(
        np.array([trees.lengths.get(node, np.nan) for node in children.tolist()]), found
    )
    branches = [ids.take(row[parents[children]]), ids.take(row[children]), pa.array(lengths)]
    return Network(
        Table.of(["parent", "child", "length"], branches, unit="edge"),
        Table.of(list(columns), list(columns.values()), unit="node"),
        is_whole=True,
        n_leaves=len(leaves),
    )


def _settled(lengths: Floats, findings: Findings) -> Floats:
    is_gap = np.isnan(lengths)
    if n_negative := np.count_nonzero(lengths < 0):
        findings.notes.append(f"Took {counted(int(n_negative), 'negative length')} as 0.")
    lengths = np.maximum(lengths, 0)
    if is_gap.any():
        lengths[is_gap] = usual = 1 if is_gap.all() else np.median(lengths[~is_gap])
        findings.notes.append(
            f"Gave a length of {usual:g} to {counted(int(is_gap.sum()), 'edge')} with none."
        )
    return lengths
