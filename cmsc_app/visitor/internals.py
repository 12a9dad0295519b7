"""Every use of Streamlit's private Python parts. A test names the one that an update breaks."""

from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any

from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.safe_session_state import SafeSessionState


@cache
def let_callbacks_finish() -> None:
    """Stop Streamlit from dropping a click when another message arrives just after it.

    A newer run may replace the present one at any use of the session state, even inside a callback,
    and the click behind that callback is not sent again.
    """
    call_callbacks: Callable[..., None] = SafeSessionState.on_script_will_rerun

    @wraps(call_callbacks)
    def uninterrupted(state: SafeSessionState, *args: Any, **kwargs: Any) -> None:
        give_way = vars(state)["_yield_callback"]
        vars(state)["_yield_callback"] = lambda: None
        try:
            call_callbacks(state, *args, **kwargs)
        finally:
            vars(state)["_yield_callback"] = give_way

    setattr(SafeSessionState, "on_script_will_rerun", uninterrupted)  # noqa: B010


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
