"""GraphML and GEXF. networkx reads them, once what it stumbles over has been mended."""

import io
import re
from contextlib import suppress
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, tostring

from cmsc_core._errors import InputError
from cmsc_core._reading.cells.table import Network
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.networks.from_networkx import from_networkx
from cmsc_core._reading.wording import parsing

_GRAPHML, _GEXF = "http://graphml.graphdrawing.org/xmlns", "http://www.gexf.net/1.2draft"


def read_xml_graph(content: bytes, is_gexf: bool, findings: Findings) -> Network:
    import networkx as nx
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import fromstring, iterparse

    read = nx.read_gexf if is_gexf else nx.read_graphml
    with parsing("GEXF" if is_gexf else "GraphML"):
        try:
            next(iterparse(io.BytesIO(content), ["start"]))  # Entities come before the root.
        except DefusedXmlException as error:
            raise InputError(
                "The XML declares entities, which are never expanded. Remove its DOCTYPE."
            ) from error
        has_defaults = re.search(rb"default\s*>", content.replace(b"\x00", b""))  # Also in UTF-16.
        if is_gexf or findings.is_classic or not has_defaults:
            with suppress(Exception):  # Most files need no mending, which takes as long again.
                return from_networkx(read(io.BytesIO(content)))
        root = fromstring(content)
        namespace = "".join(root.tag.rpartition("}")[:2])
        for element in root.iter():
            element.tag = element.tag.removeprefix(namespace)
        is_directed = _mend_gexf(root) if is_gexf else _mend_graphml(root)
        network = from_networkx(read(io.BytesIO(tostring(root))))
        return replace(network, is_directed=is_directed)


def _one_direction(root: Element, default: str, own: str) -> bool:
    """Make all edges alike, and say whether any was directed."""
    graphs = list(root.iter("graph"))
    marks = {graph.get(default) for graph in graphs}
    marks |= {edge.attrib.pop(own, None) for edge in root.iter("edge")}
    is_directed = bool(marks & {"directed", "true"})
    for graph in graphs:
        graph.set(default, "directed" if is_directed else "undirected")
    return is_directed


def _mend_gexf(root: Element) -> bool:
    root.set("xmlns", _GEXF)
    for values in root.iter("attvalues"):
        for value in list(values):
            value.set("value", value.get("value", "").strip())
            if not value.get("value"):
                values.remove(value)
    return _one_direction(root, "defaultedgetype", "type")


def _mend_graphml(root: Element) -> bool:
    root.set("xmlns", _GRAPHML)
    for element in [*root.iter("data"), *root.iter("default")]:
        element.text = (element.text or "").strip() or None
    for key in root.iter("key"):
        name = key.get("id", "")
        key.attrib.setdefault("attr.name", key.get("yfiles.type", name))
        key.attrib.setdefault("attr.type", "string")
        default = key.find("default")
        if default is not None and (not default.text or key.get("for", "all") == "all"):
            key.remove(default)
            for item in [*root.iter("node"), *root.iter("edge")] if default.text else []:
                if all(data.get("key") != name for data in item.findall("data")):
                    SubElement(item, "data", key=name).text = default.text
    return _one_direction(root, "edgedefault", "directed")
