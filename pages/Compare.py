"""The Compare page: our answer beside other methods, or beside another setting."""

from cmsc_app.components.frame import close_page, open_page
from cmsc_app.pages.compare.page import show_comparison

open_page("Compare")
show_comparison()
close_page()
