"""Graphs in JSON: nodes and links as D3, networkx, vis and Cytoscape write them, or neighbours."""

from typing import Any

from cmsc_core._errors import InputError
from cmsc_core._reading.cells.table import Network
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.networks.from_networkx import network_of

Record = dict[str, Any]


def json_graph(document: Record, findings: Findings) -> Network | None:
    is_directed = bool(document.get("directed"))
    for wrapper in ("elements", "graph"):
        if isinstance(document.get(wrapper), dict) and "nodes" in document[wrapper]:
            document = document[wrapper]
    nodes, links = document.get("nodes"), document.get("links", document.get("edges"))
    if isinstance(nodes, dict) and isinstance(links, list):
        nodes = [{"id": key, **node} for key, node in nodes.items()]
    if isinstance(nodes, list) and isinstance(document.get("adjacency"), list):
        rows = zip(nodes, document["adjacency"], strict=True)
        links = [
            {"source": node["id"], "target": link.pop("id"), **link}
            for node, row in rows
            for link in row
        ]
    if isinstance(nodes, list) and isinstance(links, list):
        return _node_link_graph(nodes, links, is_directed)
    return None if findings.is_classic else _neighbour_lists(document)


def _unwrapped(record: Record) -> Record:
    for wrapper in ("data", "attributes"):
        if isinstance(record.get(wrapper), dict) and not record.keys() & {"id"}:
            return record.pop(wrapper) | record
    return record


def _node_link_graph(nodes: list[Any], links: list[Any], is_directed: bool) -> Network:
    records = [_unwrapped(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    edges = [_edge(link) for link in links]
    ends = {end for edge in edges for end in edge[:2]}
    for record in records:
        if isinstance(record.get("id"), float):
            record["id"] = _end(record["id"])
    key = _key_of(records, ends)
    has_ids = all("id" in record for record in records)
    if key is None:
        ids = [record.pop("id") if has_ids else i for i, record in enumerate(records)]
        edges = [(ids[u], ids[v], data) for u, v, data in edges]
    else:
        ids = [
            record.pop(key, i) if key == "id" else record.get(key, i)
            for i, record in enumerate(records)
        ]
    return network_of(list(zip(ids, records, strict=True)), edges, is_directed)


def _edge(link: Any) -> tuple[Any, Any, Record]:
    if isinstance(link, list):
        link = dict(zip(("source", "target", "weight"), link, strict=False))
    link = _unwrapped(link)
    for source, target in (("source", "target"), ("from", "to")):
        if link.get(source) is not None and link.get(target) is not None:
            return _end(link.pop(source)), _end(link.pop(target)), link
    raise InputError("A link in the JSON has no source or no target. Give it both.")


def _end(given: Any) -> Any:
    """D3 puts the nodes themselves into its links. To JSON, 1.0 is the number 1."""
    if isinstance(given, dict):
        given = given["id" if "id" in given else "index"]
    return int(given) if isinstance(given, float) and given.is_integer() else given


def _key_of(records: list[Record], ends: set[Any]) -> str | None:
    """The field by which links name their nodes, or None if they give positions."""
    wanted = set(map(str, ends))
    fields = list(dict.fromkeys(["id", "name", *(records[0] if records else ())]))
    n_named = {
        field: len(wanted & {str(record[field]) for record in records if field in record})
        for field in fields
    }
    has_ids = any("id" in record for record in records)
    if has_ids and n_named["id"] == len(wanted):
        return "id"
    if all(isinstance(end, int) and 0 <= end < len(records) for end in ends):
        return None
    return max(fields, key=n_named.__getitem__)


def _neighbour_lists(document: Record) -> Network | None:
    """Each key lists other keys, or maps them to the attributes of an edge."""
    if len(document) < 3 or not all(isinstance(row, list | dict) for row in document.values()):
        return None
    pairs = [(node, other) for node, row in document.items() for other in row]
    if not all(isinstance(other, str | int) for _, other in pairs):
        return None
    n_known = sum(str(other) in document and str(other) != node for node, other in pairs)
    if n_known <= 0.9 * len(pairs):
        return None
    edges = []
    for node, other in pairs:
        data = document[node][other] if isinstance(document[node], dict) else {}
        edges.append((node, other, data if isinstance(data, dict) else {"weight": data}))
    return network_of([(node, {}) for node in document], edges, False)
