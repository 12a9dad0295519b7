"""The Tune page: what each setting costs, in charts that set the sliders."""

from cmsc_app.components.frame import close_page, open_page
from cmsc_app.pages.tune.page import show_tuning

open_page("Tune")
show_tuning()
close_page()
