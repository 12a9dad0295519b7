"""The frame of a lesson: its title, the way to the others, and the source."""

from itertools import groupby

import streamlit as st

from cmsc_app.components.frame import PAGES
from cmsc_app.pages.learn.contents import LESSONS
from cmsc_app.pages.learn.view.component import asset

_PAGE = PAGES["Learn"][0]
_ORDER = list(LESSONS)


def show_lesson() -> None:
    """Show the lesson that the link names, or else the one that the visitor left."""
    slug = st.query_params.get("lesson", st.session_state.get("learn_lesson", _ORDER[0]))
    if slug not in LESSONS:
        st.warning("This link names no lesson, so here is the first. “All lessons” has the rest.")
        slug = _ORDER[0]
    # A link within a page changes the lesson, but not the address bar.
    if "lesson" not in st.query_params or slug != st.session_state.get("learn_lesson"):
        st.query_params["lesson"] = slug
    st.session_state.learn_lesson = slug

    st.html(f"<style>{asset('page.css')}</style>")
    _heading(slug)
    with st.container(key="lesson"):
        LESSONS[slug].show()
    st.caption(
        "The method is from Ramin Javadi and Saleh Ashkboos, *Multi-way sparsest cut problem on "
        "trees with a control on the number of parts and outliers*."
    )


def _heading(slug: str) -> None:
    place = _ORDER.index(slug)
    with st.container(horizontal=True, vertical_alignment="center", key="lesson_heading"):
        st.header(f":gray[{place + 1}]&ensp;{LESSONS[slug].title}", anchor=False, width="content")
        with st.container(
            horizontal=True, horizontal_alignment="right", vertical_alignment="center"
        ):
            if place > 0:
                _link(_ORDER[place - 1], "Previous", icon=":material/chevron_left:")
            # A key for each lesson, so that the list closes once one is chosen.
            with st.popover("All lessons", key=f"contents_{slug}"):
                _contents(slug)
            if place + 1 < len(_ORDER):
                st.page_link(
                    _PAGE,
                    label="Next lesson",
                    icon=":material/chevron_right:",
                    icon_position="right",
                    query_params={"lesson": _ORDER[place + 1]},
                )


def _contents(current: str) -> None:
    with st.container(gap=None, key="lesson_list"):
        for part, slugs in groupby(_ORDER, lambda slug: LESSONS[slug].part):
            st.caption(part)
            for slug in slugs:
                label = f"{_ORDER.index(slug) + 1}&ensp;{LESSONS[slug].title}"
                _link(slug, f":primary[**{label}**]" if slug == current else label)


def _link(slug: str, label: str, icon: str | None = None) -> None:
    st.page_link(_PAGE, label=label, icon=icon, query_params={"lesson": slug})
