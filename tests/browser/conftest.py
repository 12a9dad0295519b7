import os
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import find_chromium
from tests.browser.driving import QUIET_FLAGS, listen_to_messages, running_app

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    path = find_chromium()
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET_FLAGS)


@pytest.fixture(scope="session")
def app_url():
    with running_app() as url:
        yield url


@pytest.fixture
def page(browser):
    """A new visitor. The test fails if the page asks for anything from outside."""
    context = browser.new_context(viewport={"width": 1440, "height": 900})
    listen_to_messages(context)
    requested = []
    context.on("request", lambda request: requested.append(urlsplit(request.url)))
    yield context.new_page()
    context.close()
    assert {url.hostname for url in requested if url.scheme.startswith("http")} <= {"127.0.0.1"}
