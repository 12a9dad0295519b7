"""File to data set."""

from typing import TYPE_CHECKING

from cmsc_core._lazy import load_on_use

if TYPE_CHECKING:
    from cmsc_core._reading.dataset import Dataset, Source
    from cmsc_core._reading.files import source_at, source_from
    from cmsc_core._reading.findings import Doubt, Findings, ReadError
    from cmsc_core._reading.options import APP_DEFAULTS, CHOICES, CONTROLS, ROLES, ReadOptions, flag
    from cmsc_core._reading.reader import read_dataset, read_source
    from cmsc_core._reading.roles.assigning import ROLE_TITLES
    from cmsc_core._reading.roles.nodes import NODE_ROLES
    from cmsc_core._reading.text.decoding import CODE_PAGES
    from cmsc_core._reading.wording import counted, listed, parsing, shortened
else:
    __getattr__ = load_on_use(__name__)
