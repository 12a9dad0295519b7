"""A visitor's work outlasts slow replies, long builds, reloads and restarts."""

import re
import sys
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser import streamlit_ui as ui
from tests.browser.driving import (
    WORK,
    choose_file,
    hold_replies,
    running_app,
    settle,
    upload,
    visit,
)
from tests.browser.explore_driving import CLUSTERS, blobs_csv, slider, verdict

FOUR_BLOBS = blobs_csv([(0, 0), (20, 0), (9, 15), (40, 9)])


def expect_data(page, name):
    expect(page.locator(".st-key-toolbar").get_by_role("combobox")).to_have_value(name)


def go_to(page, name):
    page.locator(".st-key-navigation").get_by_role("link", name=name).click()
    expect(page).to_have_title(f"{name} · CMSC Explorer")


def test_long_work_carries_on_through_everything_and_cancel_goes_back(page, tmp_path):
    gate, log = tmp_path / "gate", tmp_path / "log"
    gate.touch()
    command = [sys.executable, "-m", "tests.browser.gated_app", tmp_path, "app", "--no-browser"]
    with running_app(command, "--port") as url:
        visit(page, f"{url}/?sample=small-tree")
        hold_replies(page, 0.3)
        card = page.locator(WORK)
        choose_file(page, "slow.csv", FOUR_BLOBS)
        expect(card).to_contain_text(re.compile(r"Opening slow.csv.*about \d+ s left", re.S))
        slider(page, CLUSTERS).press("ArrowRight")
        expect(verdict(page)).to_contain_text("4 clusters")
        page.get_by_role("button", name="Weighting").click()
        expect(page.get_by_text("Exact neighbours")).to_be_visible()
        page.keyboard.press("Escape")  # Polls still carry the values of the panel's widgets.
        expect(page.get_by_text("Exact neighbours")).to_be_hidden()
        card.get_by_role("button", name="Cancel").click()
        settle(page)
        expect_data(page, "Small tree")
        assert "k=4" in page.url and "goal" not in page.url
        assert log.read_text().split() == ["started", "ended"]

        choose_file(page, "slow.csv", FOUR_BLOBS)
        expect(card).to_contain_text("Joining the points")
        go_to(page, "Tune")
        expect(slider(page, CLUSTERS)).to_be_visible()
        page.reload()
        expect(card).to_contain_text("Opening slow.csv")
        gate.unlink()
        settle(page)
        expect_data(page, "slow.csv")
        assert log.read_text().split() == ["started", "ended"] * 2

        gate.touch()
        slider(page, CLUSTERS).press("End")
        expect(card).to_contain_text("Solving")
        go_to(page, "Explore")
        expect(page.get_by_role("spinbutton").first).to_have_value("20")
        card.get_by_role("button", name="Cancel").click()
        expect(verdict(page)).to_contain_text("4 clusters")


def test_an_upload_outlasts_what_is_done_meanwhile(page, app_url):
    visit(page, f"{app_url}/?sample=small-tree")
    held = []
    page.route("**/upload_file/**", lambda route: held.append(route))
    # The spinner alone does not show that the request has left: its script loads on first use.
    with page.expect_request("**/upload_file/**"):
        choose_file(page, "mine.csv", FOUR_BLOBS)
    expect(page.locator(ui.UPLOADING)).to_be_visible()
    page.keyboard.press("Escape")
    slider(page, CLUSTERS).press("ArrowRight")
    expect(verdict(page)).to_contain_text("4 clusters")
    held[0].continue_()
    expect_data(page, "mine.csv")


def test_a_reload_keeps_own_data_for_its_tab_alone_and_a_restart_says_so(page):
    with running_app() as url:
        hold_replies(page, 0.2)
        visit(page, f"{url}/?sample=rings")
        upload(page, "mine.csv", FOUR_BLOBS)
        slider(page, CLUSTERS).press("ArrowRight")
        settle(page)
        assert urlsplit(page.url).query == "own=1"
        page.reload()
        expect(verdict(page)).to_contain_text("5 clusters")
        expect_data(page, "mine.csv")

        other = page.context.new_page()
        visit(other, page.url)
        expect(other.get_by_text("a link does not carry data")).to_be_visible()
        expect(other.get_by_role("slider")).to_have_count(0)
        visit(other, f"{url}/?sample=rings&l={'9' * 23}&xi=1.7e308")
        other.locator(".st-key-toolbar").get_by_role("combobox").click()
        other.get_by_role("option", name="Bridge").click()
        settle(other)
    for tab in (page, other):
        expect(tab.locator(ui.CONNECTED_APP)).not_to_be_attached()
    with running_app(port=urlsplit(url).port):
        for tab in (page, other):
            expect(tab.locator(ui.CONNECTED_APP)).to_be_attached()
        page.get_by_role("tab", name="Outliers").click()
        expect(page.get_by_text("mine.csv is no longer on the server")).to_be_visible()
        expect(page.get_by_role("slider")).to_have_count(0)
        slider(other, CLUSTERS).press("ArrowRight")
        settle(other)
        expect_data(other, "Bridge")
