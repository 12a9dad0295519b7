import re

import numpy as np
from playwright.sync_api import expect

from tests.browser import streamlit_ui as ui
from tests.browser.driving import settle, upload, visit
from tests.browser.explore_driving import OUTLIERS, pick, press, verdict


def customers():
    """Two groups of customers, and one customer with a far higher income than any other."""
    rng = np.random.default_rng(0)
    rows = rng.normal(np.repeat([[30_000, 25, 2], [70_000, 60, 9]], 60, axis=0), (2000, 2, 0.4))
    rows[7, 0] = 150_000
    lines = [
        f"c{i},{income:.0f},{age:.1f},{visits:.2f}" for i, (income, age, visits) in enumerate(rows)
    ]
    return "\n".join(["customer,income,age,visits", *lines]).encode()


def type_in(page, field, text):
    field.fill(text)
    field.press("Enter")
    settle(page)


def test_an_upload_sets_its_oddest_rows_aside_and_says_why(page, app_url):
    visit(page, app_url)
    upload(page, "customers.csv", customers())
    type_in(page, page.get_by_role("spinbutton").nth(OUTLIERS), "20")
    expect(verdict(page)).to_contain_text("2 clusters, 20 outliers")
    press(page, "Outliers", "tab")
    panel = page.locator(".st-key-of_answer_panels")
    expect(panel.locator(ui.CHART)).to_contain_text("λ = 20")
    panel.locator(ui.DATA_FRAME).click(position={"x": 16, "y": 70})
    expect(panel).to_contain_text(re.compile(r"Most unusual: income = 150,000 \(\d+ sd above\)"))
    page.locator(".st-key-sliders").get_by_text("Best split").click()
    expect(verdict(page)).to_contain_text("of the 20 outliers allowed")
    press(page, "Set aside the oddest")
    expect(verdict(page)).to_contain_text("2 clusters, 20 outliers")

    press(page, "Select and mark", "tab")
    type_in(page, page.get_by_role("textbox", name="Find by ID"), "c7, c1")
    expect(panel).to_contain_text(re.compile(r"selected: (1 outlier, 1 in|1 in .*, 1 outlier)"))
    press(page, "Must be an outlier")
    expect(verdict(page)).to_contain_text("2 clusters, 21 outliers")
    press(page, "Undo")
    expect(verdict(page)).to_contain_text("2 clusters, 20 outliers")


def test_clusters_are_cut_split_and_joined_and_each_step_is_undone(page, app_url):
    visit(page, app_url)
    upload(page, "path.csv", b"source,target,weight\na,b,9\nb,c,8\nc,d,1\nd,e,7\ne,f,9\n")
    type_in(page, page.get_by_role("spinbutton").first, "2")
    press(page, "Select and mark", "tab")
    type_in(page, page.get_by_role("textbox", name="Find by ID"), "a, b")
    press(page, "Cut here")
    expect(verdict(page)).to_contain_text("3 clusters")
    expect(page.get_by_text("1 mark", exact=True)).to_be_visible()
    press(page, "Undo")
    expect(verdict(page)).to_contain_text("2 clusters")
    press(page, "Clusters", "tab")
    page.locator(".line").first.click()
    press(page, "Split this cluster")
    expect(verdict(page)).to_contain_text("3 clusters")
    press(page, "Undo")
    pick(page, "Keep together with", "Cluster")
    expect(verdict(page)).to_contain_text("1 cluster,")
    expect(page.get_by_text("2 clusters became one")).to_be_visible()
    expect(verdict(page)).to_contain_text("Checked")
