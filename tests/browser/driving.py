"""Start the app on loopback and drive its pages."""

import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from tests.browser import streamlit_ui as ui

WORK = ".st-key-work"
ROOT = Path(__file__).parents[2]
# The first visit may compile the kernels.
PATIENCE_MS = 180_000
QUIET_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def streamlit_command(script):
    return [sys.executable, "-m", "streamlit", "run", str(script), "--server.headless=true"]


@contextmanager
def running_app(command=None, port_flag="--server.port", cwd=ROOT, port=0):
    """Serve the app, or whatever ``command`` serves, on a free port. Yields its URL."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}"
    command = [*(command or streamlit_command(ROOT / "app.py")), port_flag, str(port)]
    with tempfile.TemporaryFile("w+") as log:
        server = subprocess.Popen(command, cwd=cwd, stdout=log, stderr=subprocess.STDOUT)
        try:
            _wait_until_up(url, server)
            yield url
        finally:
            server.kill()
            server.wait()
            log.seek(0)
            print(log.read())


def _wait_until_up(url, server):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        assert server.poll() is None, "The server stopped."
        try:
            direct.open(f"{url}/_stcore/health", timeout=5).close()
            return
        except OSError:
            time.sleep(0.1)
    raise TimeoutError("The server did not start.")


def listen_to_messages(context):
    """Let `settle` and `hold_replies` work on this browser context's pages."""
    context.add_init_script(path=Path(__file__).with_name("messages.js"))


def hold_replies(page, seconds):
    """Delay every message from the server, as a slow network or a busy machine would."""
    script = f"window.holdRepliesMs = {1000 * seconds}"
    page.add_init_script(script)
    page.evaluate(script)


def settle(page):
    """Wait until no run, upload, long work or message is under way, and check for exceptions."""
    page.wait_for_function(
        """([ready, busy]) => {
            const now = performance.now();
            const isIdle = document.querySelector(ready) && !document.querySelector(busy);
            const isInFlight = window.heldReplies || now < window.replyDueBy;
            if (!isIdle || isInFlight || !window.idleSince) window.idleSince = now;
            const isSettled = now - Math.max(window.idleSince, window.lastMessageAt ?? 0) > 400;
            if (isSettled) window.idleSince = 0;
            return isSettled;
        }""",
        arg=[
            f"{ui.IDLE_APP} {ui.ELEMENT}",
            f"{WORK} {ui.PROGRESS}, {ui.UPLOADING}, {ui.STILL_LOADING}, html[data-sliders]",
        ],
        polling=40,
        timeout=PATIENCE_MS,
    )
    raised = page.locator(ui.EXCEPTION).all_inner_texts()
    assert not raised, raised


def visit(page, url):
    page.goto(url)
    settle(page)


def choose_file(page, name, content):
    """Give a file to the toolbar's button, without waiting for it to open."""
    with page.expect_file_chooser() as opened:
        page.get_by_role("button", name="Open a file").click()
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    opened.value.set_files(file)


def upload(page, name, content):
    widget = page.locator(".st-key-upload_box input[type=file]").element_handle()
    choose_file(page, name, content)
    # The widget is replaced once the server has the file.
    page.wait_for_function("widget => !widget.isConnected", arg=widget, timeout=PATIENCE_MS)
    settle(page)
