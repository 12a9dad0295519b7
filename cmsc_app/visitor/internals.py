"""Every use of Streamlit's private Python parts. A test names the one that an update breaks."""

from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any

from streamlit.proto.WidgetStates_pb2 import WidgetStates
from streamlit.runtime import Runtime, forward_msg_queue
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.safe_session_state import SafeSessionState


@cache
def mend_callbacks() -> None:
    """Make a callback run, to its end, if and only if the visitor did something.

    Two things go wrong when messages follow each other closely. A newer run may replace the present
    one inside a callback, and the click behind it is not sent again. And a message that still holds
    the value of a widget which has just left the page counts as a change to that widget.
    """
    call_callbacks: Callable[..., None] = SafeSessionState.on_script_will_rerun

    @wraps(call_callbacks)
    def mended(state: SafeSessionState, sent: WidgetStates | None, **options: Any) -> None:
        for widget in sent.widgets if sent else ():
            is_click = "trigger" in (widget.WhichOneof("value") or "")
            if not is_click and widget.id not in state._state:
                state._state._new_widget_state.widget_metadata.pop(widget.id, None)
        give_way = state._yield_callback
        vars(state)["_yield_callback"] = lambda: None
        try:
            call_callbacks(state, sent, **options)
        finally:
            vars(state)["_yield_callback"] = give_way

    setattr(SafeSessionState, "on_script_will_rerun", mended)  # noqa: B010


def keep_replies() -> None:
    """A run that starts empties the queue to the browser, which on a busy server may hold a reply.

    Without its reply, an upload or a download never starts, and nothing says so.
    """
    replies = {"file_urls_response", "backend_operation_response"}
    vars(forward_msg_queue)["_LIFECYCLE_MSG_TYPES"] |= replies


def connection_check() -> Callable[[], bool]:
    """A function, for any thread, that says whether the present visitor's tab is still open."""
    context, runtime = get_script_run_ctx(), Runtime.instance()
    assert context is not None
    session = context.session_id
    return lambda: runtime.is_active_session(session)


def serve(script: Path, options: list[str]) -> None:
    """``streamlit run``, in this process."""
    from streamlit.web.cli import main

    main(["run", str(script), *options], prog_name="streamlit", standalone_mode=False)
