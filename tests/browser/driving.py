"""Start the app on loopback and drive its pages."""

import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]
# The first visit may compile the kernels.
PATIENCE_MS = 180_000
QUIET_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def streamlit_command(script):
    return [sys.executable, "-m", "streamlit", "run", str(script), "--server.headless=true"]


@contextmanager
def running_app(command=None, port_flag="--server.port", cwd=ROOT):
    """Serve the app, or whatever ``command`` serves, on a free port. Yields its URL."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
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


def settle(page):
    """Wait until the script has stopped running, and check that it raised nothing."""
    idle = page.locator('[data-testid="stApp"][data-test-script-state="notRunning"]')
    page.locator('[data-testid="stElementContainer"]').first.wait_for(
        state="attached", timeout=PATIENCE_MS
    )
    for _ in range(2):  # One run can ask for another.
        page.wait_for_timeout(350)
        idle.wait_for(timeout=PATIENCE_MS)
    raised = page.get_by_test_id("stException").all_inner_texts()
    assert not raised, raised


def visit(page, url):
    page.goto(url)
    settle(page)
