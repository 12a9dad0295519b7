"""The HTML report: one file, with the tree view and working sliders, that needs no server."""

from cmsc_app.components.report.contents import report_of

__all__ = ["report_of"]
