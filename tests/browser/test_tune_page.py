import re
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser import streamlit_ui as ui
from tests.browser.driving import hold_replies, running_app, settle, visit
from tests.browser.explore_driving import verdict
from tests.browser.tree_driving import TreeView

TABS = ["Clusters κ", "Outliers λ", "κ × λ", "Expansion ξ", "Flow"]


def plot(page):
    chart = page.locator(f"{ui.CHART} .js-plotly-plot:visible")
    expect(chart.locator(".xtick").first).to_be_attached()
    return chart


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    settle(page)


def click_at(page, x, y=None):
    """Click at a place in the chart's own units, or else half way up."""
    left, top = plot(page).evaluate(
        """(plot, [x, y]) => {
            const { xaxis, yaxis } = plot._fullLayout, box = plot.getBoundingClientRect();
            const down = y === null ? yaxis._length / 2 : yaxis.l2p(y);
            return [box.x + xaxis._offset + xaxis.l2p(x), box.y + yaxis._offset + down];
        }""",
        [x, y],
    )
    page.mouse.click(left, top)
    settle(page)


def setting(page):
    return {name: values[0] for name, values in parse_qs(urlsplit(page.url).query).items()}


def test_a_cold_link_suggests_the_three_rings_and_leads_back_to_explore(page):
    with running_app() as url:
        visit(page, f"{url}/Tune?sample=rings&k=5")
        expect(page.get_by_text(re.compile(r"uggested\. 3 clusters"))).to_be_visible()
        assert plot(page).count() == page.locator(ui.CHART).count() == 1
        with TreeView(page).repainting():
            page.get_by_role("button", name="κ = 3", exact=True).press("Enter")
        page.get_by_role("link", name="Open in Explore").click()
        assert TreeView(page, "explore").count("clusters") == 3


def test_clicking_the_curve_sets_the_clusters_each_time(page, app_url):
    hold_replies(page, 0.3)
    visit(page, f"{app_url}/Tune?sample=rings&k=3&xi=1000")
    for k in (8, 4, 8):
        click_at(page, k)
        assert TreeView(page).count("clusters") == int(setting(page)["k"]) == k
    assert "xi" not in setting(page)
    # The click comes while the reply to the key is still on its way.
    page.get_by_role("slider", name="Clusters κ").press("ArrowRight")
    click_at(page, 8)
    assert setting(page)["k"] == "8"


def test_clicking_sets_the_outliers_and_then_both(page, app_url):
    visit(page, f"{app_url}/Tune?sample=forest&k=5&l=5")
    open_tab(page, "Outliers λ")
    expect(page.get_by_text("the tightest ξ falls by")).to_be_visible()
    click_at(page, 2)
    assert TreeView(page).count("outliers") == int(setting(page)["l"]) == 2
    open_tab(page, "κ × λ")
    click_at(page, 7, 4)
    assert (setting(page)["k"], setting(page)["l"]) == ("7", "4")


def test_clicking_a_step_solves_for_the_most_clusters(page, app_url):
    visit(page, f"{app_url}/Tune?sample=rings&k=6")
    open_tab(page, "Expansion ξ")
    stairs = plot(page).evaluate("plot => [plot.data[0].x, plot.data[0].y]")
    step = stairs[1].index(3)
    click_at(page, 0.2 * stairs[0][step] + 0.8 * stairs[0][step + 1], 3)
    assert setting(page)["goal"] == "clusters"
    assert float(setting(page)["xi"]) == pytest.approx(10 ** stairs[0][step])
    assert TreeView(page).count("clusters") == 3


def test_the_flow_has_the_trees_colours_and_takes_clicks(page, app_url):
    visit(page, f"{app_url}/Tune?sample=rings&k=3&l=0")
    open_tab(page, "Flow")
    click_at(page, 5.3)
    assert setting(page)["k"] == "5"
    bars = plot(page).evaluate("plot => plot.data.find(t => t.zorder && t.x[0] === 5).marker.color")
    points = [colour for colour, _ in TreeView(page).layers("point")]
    assert len(bars) == 5
    assert set(bars) == set(points)


def test_a_sampled_range_is_called_one(page, app_url):
    visit(page, f"{app_url}/Tune?sample=noisy-shapes&l=90")
    open_tab(page, "κ × λ")
    expect(page.get_by_text("λ is sampled")).to_be_visible()


def test_marks_limit_the_charts_and_a_no_still_shows_them(page, app_url):
    # Row 1 is the hub, so three arms remain.
    visit(page, f"{app_url}/Tune?sample=small-tree&k=2&l=1&force_outliers=1")
    expect(verdict(page).get_by_role("heading", name="No", exact=True)).to_be_visible()
    assert plot(page).evaluate("plot => plot.data.find(t => t.customdata).x[0]") == 3
    for name in TABS:
        open_tab(page, name)
        assert plot(page).count() == 1
