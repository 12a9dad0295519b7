"""The app's own scripts and a report's data, as HTML that loads nothing from elsewhere."""

import base64
import gzip
import json
import posixpath
import re
from importlib.resources import files
from typing import Any

from cmsc_app.components.browser import SCRIPTS, packet

_ENTRY = "report/main.js"
_STYLE_SHEETS = ("tree/view.css", "sliders/sliders.css")
_IMPORT = re.compile(r'(?<=from ")\.[^"]+\.js(?=";)')


def styles() -> str:
    return "\n".join((SCRIPTS / name).read_text("utf-8") for name in _STYLE_SHEETS)


def scripts(data: dict[str, Any]) -> str:
    plotly = (files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8")
    packed = base64.b64encode(gzip.compress(packet(data), 4, mtime=0)).decode()
    addresses = {
        name: f"data:text/javascript;base64,{base64.b64encode(source.encode()).decode()}"
        for name, source in _modules(_ENTRY, {}).items()
    }
    return (
        f'<script type="text/plain" id="data">{packed}</script>\n'
        f"<script>{plotly}</script>\n"
        f'<script type="importmap">{json.dumps({"imports": addresses})}</script>\n'
        f'<script type="module">import "{_ENTRY}";</script>'
    )


def _modules(name: str, found: dict[str, str]) -> dict[str, str]:
    """A module and all that it imports. With no folder to be relative to, paths become names."""

    def by_name(path: re.Match[str]) -> str:
        other = posixpath.normpath(posixpath.join(posixpath.dirname(name), path[0]))
        _modules(other, found)
        return other

    if name not in found:
        found[name] = ""  # Modules may import each other.
        found[name] = _IMPORT.sub(by_name, (SCRIPTS / name).read_text("utf-8"))
    return found
