"""What we rely on in Streamlit beyond its documented interface. A failure names what has moved."""

import re
import tomllib
from functools import cache
from pathlib import Path
from unittest.mock import Mock

import pytest
import streamlit
from streamlit import config
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.forward_msg_cache import populate_hash_if_needed
from streamlit.testing.v1 import AppTest

from cmsc_app.visitor import internals
from tests.browser.driving import ROOT

STYLES = ROOT / "cmsc_app/components/frame.css"
SELECTORS = ROOT / "tests/browser/streamlit_ui.py"
PYTHON = Path(internals.__file__)

MARKUP = re.compile(r"""(?<=["'])st[A-Z][\w-]+|data-(?:stale|test-[\w-]+)""")
PRIVATE_IMPORT = re.compile(r"(?:from|import) streamlit\.(?!components|delta_generator|testing)")
SOURCES = [
    path
    for folder in ("cmsc_app", "pages", "tests")
    for path in (ROOT / folder).rglob("*")
    if path.suffix in (".py", ".js", ".css") and path != Path(__file__)
]


def text_of(*paths):
    return "\n".join(path.read_text("utf-8") for path in paths)


@cache
def frontend():
    return text_of(*Path(streamlit.__file__).with_name("static").glob("static/js/*.js"))


@pytest.mark.parametrize("name", sorted(set(MARKUP.findall(text_of(STYLES, SELECTORS)))))
def test_the_frontend_still_has_this_markup(name):
    is_there = any(f"{name}{quote}" in frontend() for quote in "`\"'")
    assert is_there, f"{name} is gone. Mend {STYLES.name} or {SELECTORS.name}."


def test_the_frontend_still_has_what_our_scripts_use():
    """A keyed element's class, the message to a hosting frame, the theme's variables, and the event
    that makes Streamlit read the address again.
    """
    names = ["st-key-", "SET_QUERY_PARAM", "stCommVersion", "--st", "popstate"]
    assert [name for name in names if name not in frontend()] == []


@pytest.mark.parametrize(
    ("pattern", "homes"),
    [(MARKUP, {STYLES, SELECTORS}), (PRIVATE_IMPORT, {PYTHON})],
    ids=["markup", "imports"],
)
def test_each_kind_of_use_stays_in_its_one_place(pattern, homes):
    assert {path for path in SOURCES if pattern.search(text_of(path))} == homes


def options_in(table, prefix=""):
    for name, value in table.items():
        yield from (
            options_in(value, f"{prefix}{name}.") if isinstance(value, dict) else [prefix + name]
        )


@pytest.mark.parametrize(
    "option", list(options_in(tomllib.loads(text_of(ROOT / ".streamlit/config.toml"))))
)
def test_this_option_still_exists(option):
    assert option in config.get_config_options()


def test_no_message_is_left_to_the_browsers_cache():
    message = ForwardMsg()
    message.delta.new_element.markdown.body = "x" * 1_000_000
    populate_hash_if_needed(message)
    assert not message.metadata.cacheable


def test_a_newer_run_waits_for_the_callbacks():
    internals.mend_callbacks()
    give_way, inner = Mock(), Mock()
    state = internals.SafeSessionState(inner, give_way)
    inner.on_script_will_rerun.side_effect = lambda *_, **__: state.register_widget(None, None)
    state.on_script_will_rerun(None)
    assert (inner.register_widget.call_count, give_way.call_count) == (1, 0)
    state.register_widget(None, None)
    assert give_way.call_count == 1


def test_a_widget_that_has_left_the_page_does_not_call_back():
    def script():
        import streamlit as st

        heard = st.session_state.setdefault("heard", [])
        if not st.session_state.get("is_closed"):
            st.checkbox("Tick", key="tick", on_change=lambda: heard.append(st.session_state.tick))

    internals.mend_callbacks()
    app = AppTest.from_function(script, default_timeout=60).run()
    late_message = app.checkbox[0].check().run()._tree.get_widget_states()
    app.session_state.is_closed = True
    app.run()._run(late_message)
    assert app.session_state.heard == [True]


@pytest.mark.parametrize("reply", ["file_urls_response", "backend_operation_response"])
def test_a_new_run_keeps_this_reply_but_not_the_last_runs_output(reply):
    internals.keep_replies()
    queue, answer, output = (
        internals.forward_msg_queue.ForwardMsgQueue(),
        ForwardMsg(),
        ForwardMsg(),
    )
    getattr(answer, reply).SetInParent()
    output.delta.new_element.markdown.body = "old"
    queue.enqueue(answer)
    queue.enqueue(output)
    queue.clear(retain_lifecycle_msgs=True)
    assert queue.flush() == [answer]


def test_the_runtime_still_knows_which_tabs_are_open():
    assert callable(internals.Runtime.instance) and callable(internals.Runtime.is_active_session)
