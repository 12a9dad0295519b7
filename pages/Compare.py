"""The Compare page: our answer beside other methods, or beside another setting."""

from cmsc_app.compare.page import show_comparison
from cmsc_app.frame import open_page

open_page("Compare")
show_comparison()
