from playwright.sync_api import expect

from tests.browser import streamlit_ui as ui
from tests.browser.driving import running_app, settle, upload, visit
from tests.browser.tree_driving import TreeView

METHODS = ["CMSC", "k-means", "HDBSCAN", "Ward", "Single linkage", "Spectral", "Louvain"]


def scores(page):
    """Open the table and read it, by result and then by column."""
    page.get_by_role("tab", name="Scores").click()
    settle(page)
    head, *rows = page.locator(ui.TABLE).evaluate(
        """table => [...table.querySelectorAll("tr")].map(
            row => [...row.cells].map(cell => cell.innerText.trim()))"""
    )
    return {row[0]: dict(zip(head[1:], row[1:], strict=True)) for row in rows}


def test_a_cold_link_shows_every_method_and_its_disagreements(page):
    with running_app() as url:
        visit(page, f"{url}/Compare?sample=rings&l=0")
        expect(page.locator(".tree-view")).to_have_count(len(METHODS) + 1)
        k_means = TreeView(page, "compare-k-means")
        n_highlighted = sum(k_means.sizes("highlighted"))
        assert n_highlighted > 300
        with k_means.repainting():
            page.get_by_text("Highlight disagreements").click()
        assert not sum(k_means.sizes("highlighted"))

        table = scores(page)
        assert list(table) == METHODS
        assert table["k-means"]["Points unlike CMSC"].startswith(f"{n_highlighted} (")
        assert float(table["CMSC"]["ARI"]) > 0.9 > float(table["k-means"]["ARI"])
        assert all(row["Time"].endswith("s") for row in table.values())


def test_a_peer_that_wins_is_named_and_the_users_labels_stay_text(page, app_url):
    # The labels change in the middle of a row of points, as k-means does, and not at its one gap.
    rows = [f"{x + 3 * (x >= 20)},0,{'<b>$left$</b>' if x < 30 else 'right'}" for x in range(60)]
    visit(page, f"{app_url}/Compare?sample=small-tree")
    upload(page, "own.csv", "\n".join(["x,y,label", *rows]).encode())
    expect(page.get_by_text("k-means beats CMSC on ARI")).to_be_visible()
    expect(page.get_by_text("is “<b>$left$</b>”")).to_be_visible()
    scores(page)
    expect(page.locator("g.ytick").first).to_have_text("<b>$left$</b>")

    # A column that only happens to hold categories is not the truth.
    upload(page, "other.csv", "\n".join(["x,y,gender", *rows]).encode())
    expect(page.get_by_role("button", name="Known labels: none")).to_be_visible()
    assert {"ARI", "Silhouette"} & set(scores(page)["Ward"]) == {"Silhouette"}
    page.get_by_role("button", name="Score against “gender”").click()
    expect(page.get_by_text("k-means beats CMSC on ARI")).to_be_visible()


def test_known_outliers_give_precision_recall_and_a_row_of_the_matrix(page, app_url):
    visit(page, f"{app_url}/Compare?sample=noisy-shapes")
    table = scores(page)
    assert float(table["CMSC"]["Outlier recall"]) > 0.5
    assert table["k-means"]["Outlier precision"] == "–"
    expect(page.locator("g.ytick").last).to_have_text("outliers")
    expect(page.locator("g.xtick").last).to_have_text("outliers")
    page.get_by_role("radio", name="k-means").click()
    expect(page.locator("g.xtick")).to_have_count(6)


def test_a_graph_skips_k_means_and_methods_can_be_left_out(page, app_url):
    visit(page, f"{app_url}/Compare?sample=les-miserables")
    expect(page.get_by_text("k-means is skipped. It needs coordinates")).to_be_visible()
    page.get_by_role("button", name="Methods").click()
    page.get_by_role("button", name="HDBSCAN", exact=True).click()
    settle(page)
    page.keyboard.press("Escape")
    table = scores(page)
    assert list(table) == ["CMSC", "Single linkage", "Spectral", "Louvain"]
    assert "ARI" not in table["CMSC"]
    assert float(table["Louvain"]["Modularity"]) > 0.5


def test_two_settings_can_be_compared_and_swapped(page, app_url):
    visit(page, f"{app_url}/Compare?sample=small-tree")
    page.get_by_role("radio", name="Another setting").click()
    expect(page.get_by_text("This setting is pinned")).to_be_visible()
    current, pinned = TreeView(page, "compare-current"), TreeView(page, "compare-pinned")
    with current.repainting():
        page.get_by_role("slider", name="Clusters κ").press("ArrowRight")
    assert (current.count("clusters"), pinned.count("clusters")) == (4, 3)
    with pinned.repainting():
        page.get_by_role("button", name="Swap").click()
    settle(page)
    page.reload()
    page.get_by_role("radio", name="Another setting").click()
    expect(pinned.root).to_have_attribute("data-clusters", "4")
    expect(current.root).to_have_attribute("data-clusters", "3")
    with pinned.repainting():
        page.get_by_role("button", name="Pin the current setting").click()
    assert pinned.count("clusters") == 3


def test_a_no_is_explained_and_a_remedy_brings_the_comparison(page, app_url):
    visit(page, f"{app_url}/Compare?sample=small-tree&xi=0.3")
    expect(page.locator(".tree-view")).to_have_count(0)
    page.get_by_role("button", name="ξ = 0.4").click()
    assert TreeView(page, "compare-cmsc").count("clusters") == 3
