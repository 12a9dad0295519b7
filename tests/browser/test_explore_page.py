import io
import re

import networkx as nx
import numpy as np
import pandas as pd
from playwright.sync_api import expect

from tests.browser import streamlit_ui as ui
from tests.browser.driving import settle, upload, visit
from tests.browser.explore_driving import (
    CLUSTERS,
    EXPANSION,
    OUTLIERS,
    blobs_csv,
    download,
    nudge,
    pick,
    press,
    slider,
    verdict,
)
from tests.browser.tree_driving import TreeView

THREE_BLOBS = blobs_csv([(0, 0), (20, 0), (9, 15)])


def find(page, text):
    press(page, "Select and mark", "tab")
    page.get_by_role("textbox", name="Find by ID").fill(text)
    page.keyboard.press("Enter")
    settle(page)


def test_it_opens_solved_and_each_slider_changes_the_answer_but_not_the_zoom(page, app_url):
    visit(page, app_url)
    tree = TreeView(page)
    assert tree.count("clusters") == 6 and tree.count("outliers") > 20
    expect(verdict(page)).to_contain_text("Checked")
    expect(tree.root).to_be_in_viewport(ratio=0.95)
    expect(page.locator(".st-key-sliders")).to_be_in_viewport(ratio=1)
    tree.zoom_in()
    zoomed = tree.ranges()
    with tree.repainting():
        nudge(page, CLUSTERS, "ArrowLeft")
    assert tree.count("clusters") == 5
    with tree.repainting():
        nudge(page, OUTLIERS, "Home")
    assert tree.count("outliers") == 0
    nudge(page, EXPANSION, "End")
    expect(verdict(page)).to_contain_text("Yes: 5 clusters, 0 outliers")
    nudge(page, EXPANSION, "Home")
    expect(verdict(page)).to_contain_text("above ξ")
    assert tree.ranges() == zoomed


def test_a_no_offers_the_nearest_settings_and_each_works(page, app_url):
    for remedy in ["κ = ", "λ = 1", "ξ = "]:
        visit(page, f"{app_url}/?sample=small-tree&k=3&l=0&xi=0.5")
        expect(verdict(page).get_by_role("heading")).to_have_text("No")
        assert TreeView(page).count("clusters") == 3
        press(page, remedy)
        expect(verdict(page)).to_contain_text("Yes")


def test_solving_for_clusters_and_for_outliers(page, app_url):
    visit(page, f"{app_url}/?sample=small-tree&k=3&l=4&xi=0.4")
    expect(verdict(page)).to_contain_text("only 1 of the 4")
    press(page, "Fewest outliers", "radio")
    expect(page).to_have_url(re.compile("k=3&l=1&goal=outliers"))
    press(page, "Most clusters", "radio")
    nudge(page, EXPANSION, "End")
    expect(verdict(page)).to_contain_text("10 clusters")


def test_an_upload_is_solved_and_survives_a_bad_file_and_a_sample(page, app_url):
    visit(page, app_url)
    upload(page, "three blobs.csv", THREE_BLOBS)
    expect(verdict(page)).to_contain_text("3 clusters")
    nudge(page, CLUSTERS, "ArrowLeft")
    upload(page, "picture.csv", b"\x89PNG\r\n\x1a\n" + bytes(200))
    expect(page.locator(ui.ALERT)).to_contain_text("as they were")
    expect(verdict(page)).to_contain_text("2 clusters")
    pick(page, "Data", "Rings")
    expect(verdict(page)).to_contain_text("3 clusters")
    pick(page, "Data", "three blobs.csv")
    expect(verdict(page)).to_contain_text("2 clusters")
    assert "g1-0" in TreeView(page).hover(40)


def test_the_weighting_resets_the_outliers_allowed_and_the_url_restores_it(page, app_url):
    visit(page, app_url)
    press(page, "Weighting")
    page.get_by_role("slider", name="Share of the points").press("Home")
    expect(page).to_have_url(re.compile("l=0&contamination=0(&|$)"))
    visit(page, page.url)
    nudge(page, OUTLIERS, "End")
    expect(verdict(page)).to_contain_text("No outlier is needed, though λ allows 100")
    visit(page, f"{app_url}/?sample=rings&k=many")
    expect(page.locator(ui.ALERT)).to_contain_text("k is 'many'")


def test_every_layout_and_colouring_by_a_column(page, app_url):
    visit(page, f"{app_url}/?sample=iris")
    tree = TreeView(page)
    press(page, "View")
    for layout in ["3-D", "Tree", "Two columns"]:
        with tree.repainting():
            press(page, layout, "radio")
    with tree.repainting():
        pick(page, "Up", "petal width")
    assert "petal width" in tree.plot("plot.layout.yaxis.title.text")
    with tree.repainting():
        pick(page, "Colour by", "label")
    expect(tree.root).to_contain_text("setosa")
    with tree.repainting():
        pick(page, "Colour by", "Outlier score")
    expect(tree.root.locator(".tv-ramp")).to_be_visible()


def test_marks_are_met_explained_and_undone(page, app_url):
    visit(page, f"{app_url}/?sample=small-tree&k=2&l=0")
    find(page, "hub")
    page.get_by_title("Clear the selection").click()
    expect(page.get_by_text("Click or lasso points")).to_be_visible()
    find(page, "hub")
    expect(page.get_by_text("is bounded by")).to_be_visible()
    press(page, "Must be an outlier")
    expect(verdict(page)).to_contain_text("λ allows only 0")
    expect(verdict(page)).to_contain_text("splits the tree")
    press(page, "λ = ")
    expect(page.get_by_text("Taking the point in would")).to_be_visible()
    expect(page.get_by_text("1 mark", exact=True)).to_be_visible()
    press(page, "Clear all")
    expect(page).not_to_have_url(re.compile("force_outliers"))
    press(page, "Undo")
    expect(page).to_have_url(re.compile("force_outliers"))
    pick(page, "Data", "Rings")
    pick(page, "Data", "Small tree")
    expect(page).to_have_url(re.compile("small-tree.*force_outliers"))


def test_a_network_shows_its_other_edges_and_main_nodes_and_a_clicked_edge_is_cut(page, app_url):
    visit(page, f"{app_url}/?sample=les-miserables&k=2&l=0")
    tree = TreeView(page)
    assert tree.sizes("link") == [254 - 76]
    expect(tree.root.locator(".annotation", has_text="Valjean")).to_be_visible()

    press(page, "Tree", "radio")
    ends = tree.root.evaluate("root => [...root.view.picture.edges.ends]")
    spots = np.array([tree.locate(vertex) for vertex in range(77)])
    labels, edges = np.array(tree.labels()), np.reshape(ends, (-1, 2))
    inner = edges[labels[edges[:, 0]] == labels[edges[:, 1]]]
    u, v = max(inner, key=lambda edge: np.linalg.norm(spots[edge[0]] - spots[edge[1]]))
    page.mouse.click(*(spots[u] + spots[v]) / 2)
    press(page, "Cut here")
    assert tree.count("clusters") == 3 and tree.labels()[u] != tree.labels()[v]
    nudge(page, CLUSTERS, "ArrowRight", 2)
    press(page, "Undo")  # It takes back the cut, and not the later move.
    expect(page).to_have_url(re.compile("k=5(?!.*cuts)"))


def test_the_tree_and_the_table_share_one_selection(page, app_url):
    visit(page, f"{app_url}/?sample=small-tree")
    tree = TreeView(page)
    tree.click(4)
    expect(page.get_by_role("tab", name="Select and mark")).to_have_attribute(
        "aria-selected", "true"
    )
    page.get_by_text("Rows", exact=True).click()
    settle(page)
    table = page.locator(".st-key-rows").locator(ui.DATA_FRAME)
    table.scroll_into_view_if_needed()
    with tree.repainting():
        table.click(position={"x": 16, "y": 105})
    assert tree.count("selected") == 2
    expect(page.get_by_text("2 points are selected")).to_be_visible()


def test_names_stay_text(page, app_url):
    name = "**b** <i>$x$</i> :smile: :red[r] www.a.test ![](/x)"
    visit(page, app_url)
    upload(page, "odd names.csv", THREE_BLOBS.replace(b"g0-0,", name.encode() + b","))
    find(page, name)
    shown = page.locator(ui.MARKDOWN).filter(has_text="![](/x)")
    assert shown.inner_text().replace("\u2060", "").startswith(f"Point {name}")
    assert shown.locator("a, img, i").count() == 0


def test_everything_can_be_taken_away_and_a_workspace_brings_it_back(page, app_url, tmp_path):
    visit(page, f"{app_url}/?sample=rings&k=4&l=30&force_inliers=5")
    headline = verdict(page).get_by_role("heading").inner_text()
    press(page, "Take away", "tab")
    rows = pd.read_csv(io.BytesIO(download(page, "Rows as CSV")))
    assert rows["cluster"].max() == 3
    sheet = pd.read_excel(io.BytesIO(download(page, "Rows as xlsx")), engine="openpyxl")
    assert sheet["cluster"].equals(rows["cluster"])
    tree = nx.read_graphml(io.BytesIO(download(page, "Tree as GraphML")))
    assert [cluster for _, cluster in tree.nodes(data="cluster")] == rows["cluster"].tolist()
    workspace = download(page, "Workspace")
    report = tmp_path / "report.html"
    report.write_bytes(download(page, "HTML report"))
    page.goto(report.as_uri())
    expect(page.get_by_text(headline)).to_be_visible()
    assert TreeView(page).count("clusters") == 4

    visit(page, app_url)
    upload(page, "saved work.cmsc", workspace)
    expect(verdict(page).get_by_role("heading")).to_have_text(headline)
    upload(page, "damaged work.cmsc", workspace[:-40])
    expect(page.locator(ui.ALERT)).to_contain_text("damaged")
    expect(verdict(page).get_by_role("heading")).to_have_text(headline)


def test_a_workspace_does_not_replace_newer_work_on_its_file(page, app_url):
    visit(page, f"{app_url}/?sample=small-tree")
    upload(page, "blobs.csv", THREE_BLOBS)
    press(page, "Take away", "tab")
    workspace = download(page, "Workspace")
    find(page, "g1-7")
    press(page, "Must be an outlier")
    upload(page, "blobs.cmsc", workspace)
    expect(page.locator(ui.ALERT)).to_contain_text("under “blobs.csv (1)”")
    expect(page.get_by_text("1 mark", exact=True)).to_have_count(0)
    pick(page, "Data", "blobs.csv (1)")
    expect(page.get_by_text("1 mark", exact=True)).to_be_visible()
    page.get_by_role("combobox", name="Data").click()
    expect(page.get_by_role("option", name="blobs.csv")).to_have_count(2)


def test_settings_carry_across_the_pages_also_on_a_phone(page, app_url):
    page.set_viewport_size({"width": 390, "height": 844})
    visit(page, f"{app_url}/?sample=rings&k=5")
    for name in ["Data", "Learn", "Compare", "Explore"]:
        page.locator(".st-key-navigation").get_by_role("link", name=name).click()
        settle(page)
    expect(verdict(page)).to_contain_text("5 clusters")
    assert TreeView(page).count("clusters") == 5
    expect(slider(page, CLUSTERS)).to_have_value("5")
    expect(page.get_by_role("combobox", name="Data")).to_have_value("Rings")


def test_the_smallest_data_and_a_tightest_expansion_of_zero(page, app_url):
    visit(page, app_url)
    upload(page, "one edge.csv", b"source,target,similarity\na,b,1\n")
    nudge(page, CLUSTERS, "Home")
    expect(verdict(page)).to_contain_text("1 cluster, 0 outliers, tightest ξ = 0")
    expect(slider(page, EXPANSION)).to_be_enabled()


def test_a_slider_keeps_its_value_when_its_range_grows_and_adds_no_history(page, app_url):
    visit(page, f"{app_url}/?sample=iris")
    steps_back = page.evaluate("history.length")
    nudge(page, CLUSTERS, "End")
    expect(slider(page, CLUSTERS)).to_have_value("20")
    nudge(page, CLUSTERS, "ArrowRight")
    expect(verdict(page)).to_contain_text("21 clusters")
    assert "k=21" in page.url and page.evaluate("history.length") == steps_back


def test_ticking_an_outlier_finds_it_in_the_tree_and_explains_it(page, app_url):
    visit(page, app_url)
    tree = TreeView(page)
    press(page, "Outliers", "tab")
    with tree.repainting():
        page.locator(ui.DATA_FRAME).last.click(position={"x": 16, "y": 50})
    assert tree.count("selected") == 1
    expect(page.get_by_text("Taking the point in")).to_be_visible()
