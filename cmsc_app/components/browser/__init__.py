"""What runs in the browser, and the ways to reach it. ``scripts/`` needs no build step."""

from cmsc_app.components.browser.mounting import SCRIPTS, mount, served, served_scripts
from cmsc_app.components.browser.packets import as_bits, as_texts, from_bits, narrowest, packet

__all__ = [
    "SCRIPTS",
    "as_bits",
    "as_texts",
    "from_bits",
    "mount",
    "narrowest",
    "packet",
    "served",
    "served_scripts",
]
