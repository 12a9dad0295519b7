"""What Explore says about the clusters, and its maps."""

import re

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from tests.browser.driving import ROOT, hold_replies, upload, visit
from tests.browser.explore_driving import CLUSTERS, nudge, pick, press, verdict
from tests.browser.tree_driving import TreeView


def test_clusters_are_described_named_tested_and_mapped(page, app_url):
    visit(page, f"{app_url}/?sample=iris&k=2&l=0")
    expect(verdict(page)).to_contain_text("Clear structure")
    expect(page.locator(".st-key-expansions")).to_be_in_viewport(ratio=1)
    setosa = page.locator(".line", has_text="100% setosa")
    setosa.click()
    expect(page.get_by_placeholder("Name cluster")).to_be_focused()
    page.keyboard.type("<i>small</i>\n")
    expect(setosa).to_contain_text("<i>small</i>")
    nudge(page, CLUSTERS, "ArrowRight")
    expect(page.locator(".line")).to_have_count(3)
    expect(setosa).to_contain_text("<i>small</i>")
    expect(setosa).to_have_attribute("aria-pressed", "true")

    hold_replies(page, 1)
    largest, smallest = page.locator(".line").first, page.locator(".line").last
    for line, typed in [(largest, "crisp ones\n"), (smallest, "the re")]:
        line.click()
        page.keyboard.type(typed)  # Before the field has come.
    expect(page.get_by_placeholder("Name cluster 2")).to_be_focused()
    page.keyboard.type("st\n")
    expect(largest).to_contain_text("crisp ones")
    expect(smallest).to_contain_text("the rest")
    hold_replies(page, 0)

    petals = page.locator("tr.column", has_text="petal length")
    petals.get_by_text("1.46").click()
    expect(page.locator(".st-key-clusters_distribution .box")).to_have_count(3)
    press(page, "Test stability")
    expect(setosa).to_contain_text("% stable")

    tree = TreeView(page)
    press(page, "Map", role="radio")
    expect(page.get_by_text("A t-SNE map")).to_be_visible()
    press(page, "View")
    with tree.repainting():
        pick(page, "Colour by", "Outlier score")
    expect(page.locator(".tree-view")).to_contain_text("Outlier score")


def test_the_levels_of_a_file_stay_one_click_away(page, app_url):
    visit(page, f"{app_url}/?sample=small-tree")
    upload(page, "levels.csv", (ROOT / "sample_data/linked_pages.csv").read_bytes())
    press(page, "4 coarse", role="radio")
    expect(verdict(page).get_by_role("heading")).to_have_text(re.compile("^4 clusters"))
    press(page, "24 fine", role="radio")
    expect(verdict(page)).to_contain_text("24 clusters")
    nudge(page, CLUSTERS, "ArrowRight")
    expect(verdict(page).get_by_role("radio", checked=True)).to_have_count(0)
    press(page, "24 fine", role="radio")
    expect(verdict(page)).to_contain_text("24 clusters")


def test_a_code_that_decides_alone_can_be_ignored_and_places_cross_the_date_line(page, app_url):
    random = np.random.default_rng(0)
    table = pd.DataFrame(random.normal(0, 0.1, (200, 2)), columns=["a", "b"])
    visit(page, f"{app_url}/?sample=small-tree")
    upload(page, "coded.csv", table.assign(sex=[1, 2] * 100).to_csv(index=False).encode())
    expect(verdict(page)).to_contain_text("Only “sex” sets")
    expect(verdict(page)).not_to_contain_text("Clear structure")
    press(page, "Ignore that column")
    expect(page.get_by_text("clustered on “a” and “b”")).to_be_visible()
    expect(verdict(page)).not_to_contain_text("Only “sex” sets")

    places = pd.DataFrame({"latitude": table.a - 17, "longitude": table.b + [179, -179] * 100})
    upload(page, "places.csv", places.to_csv(index=False).encode())
    expect(page.locator(".line", has_text="°W, 90% within").first).to_contain_text("km")
    ticks = page.locator(".tree-view g.xtick").all_text_contents()
    assert {"179.0°E", "180.0°", "179.0°W"} <= set(ticks)
