"""From a result to files that other programs open."""

from typing import TYPE_CHECKING

from cmsc_core._lazy import load_on_use

if TYPE_CHECKING:
    from cmsc_core._writing.graphml import graphml_bytes
    from cmsc_core._writing.newick import newick_bytes
    from cmsc_core._writing.rows import SHEET_ROWS, csv_bytes, labelled_rows, xlsx_bytes, xlsx_notes
else:
    __getattr__ = load_on_use(__name__)
