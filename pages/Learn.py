"""The Learn page: the method in short lessons, each a live example."""

from cmsc_app.components.frame import close_page, open_page
from cmsc_app.pages.learn.page import show_lesson

open_page("Learn", needs_data=False)
show_lesson()
close_page(is_link=False)
