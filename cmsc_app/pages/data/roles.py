"""Each column with its role, the reason for it, and its first values."""

import streamlit as st

from cmsc_app.components.widgets import showing
from cmsc_app.pages.data.choices import CONTROL_WIDTH
from cmsc_app.pages.data.subject import Subject
from cmsc_app.visitor.text import escape
from cmsc_core._reading import CONTROLS, NODE_ROLES, ROLE_TITLES, ROLES, shortened

_MOST_SHOWN = 20


def show_roles(shown: Subject) -> None:
    names = list(shown.findings.roles)
    if not names:
        return
    st.markdown(f"#### {CONTROLS['roles']}", anchors=False)
    if len(names) > _MOST_SHOWN:
        names = _searched(shown, names)
    with st.container(horizontal=True):
        for position, name in enumerate(names):
            with st.container(width=CONTROL_WIDTH, gap="xxsmall"):
                _role(shown, name, key=f"role_{position}")


def _searched(shown: Subject, names: list[str]) -> list[str]:
    """Of many columns, those that are not plain features come first."""
    wanted = st.text_input("Find a column", icon=":material/search:", width=2 * CONTROL_WIDTH + 16)
    found = [name for name in names if wanted.strip().lower() in name.lower()]
    found.sort(key=lambda name: shown.findings.reasons[name] == "numbers")
    st.caption(f"Showing {min(len(found), _MOST_SHOWN)} of {len(names):,} columns.")
    return found[:_MOST_SHOWN]


def _role(shown: Subject, name: str, key: str) -> None:
    findings = shown.findings

    def change(role: str) -> None:
        is_shared = role in ("feature", "ignored")
        kept = {
            column: old for column, old in shown.latest_options().roles if is_shared or old != role
        }
        shown.change(roles=kept | {name: role})

    has_features = findings.settings["kind"] == "points"
    role = dict(shown.latest_options().roles).get(name, findings.roles[name])
    st.selectbox(
        f"**{escape(name)}**",
        list(dict.fromkeys([*(ROLES if has_features else NODE_ROLES), role])),
        format_func=ROLE_TITLES.__getitem__,
        **showing(key, role, change, (name, has_features)),
    )
    reason = findings.reasons[name]
    st.caption(f"{reason[0].upper()}{reason[1:]}: {escape(shortened(findings.examples[name], 24))}")
