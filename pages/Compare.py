"""The Compare page."""

from cmsc_app.frame import open_page

open_page("Compare")
