from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from cmsc_core._drawing import PALETTE
from tests.browser.driving import running_app, settle, streamlit_command, visit
from tests.browser.tree_driving import TreeView

EVERYTHING = [(0.08, 0.005), (0.99, 0.005), (0.99, 0.91), (0.08, 0.91)]


@pytest.fixture(scope="module")
def harness_url():
    with running_app(streamlit_command(Path(__file__).with_name("tree_view_harness.py"))) as url:
        yield url


@pytest.fixture
def open_view(page, harness_url):
    errors = []
    page.on("pageerror", lambda error: errors.append(error.stack))

    def opened(query=""):
        visit(page, f"{harness_url}/?{query}")
        return TreeView(page, "main")

    yield opened
    # Plotly goes on asking after a lost canvas once the view has replaced it.
    assert not [error for error in errors if "(reading 'gl')" not in error]


def add_cluster(view):
    with view.repainting():
        view.page.get_by_role("slider").press("ArrowRight")


def tick(page, name):
    page.get_by_text(name, exact=True).click()
    settle(page)


def test_zoom_and_selection_survive_a_slider_move_and_a_spell_off_the_page(page, open_view):
    view = open_view()
    whole = view.ranges()
    view.click(70)
    expect(page.get_by_text("selected: 1 [70]")).to_be_visible()
    view.zoom_in()
    zoomed = view.ranges()
    assert zoomed[1] - zoomed[0] < (whole[1] - whole[0]) / 2

    add_cluster(view)
    assert (view.count("clusters"), view.count("selected")) == (3, 1)
    assert view.ranges() == pytest.approx(zoomed)

    tick(page, "hide")
    expect(view.root).to_have_count(0)
    tick(page, "hide")
    assert TreeView(page).ranges() == pytest.approx(zoomed)

    with view.repainting():
        view.press("Show everything")
    assert view.ranges() == pytest.approx(whole)


def test_the_picture_shows_clusters_cuts_outliers_and_marks_with_names_as_text(open_view):
    view = open_view()
    assert sorted(view.sizes("point")) == [98, 100]
    assert view.sizes("outlier") == [2]
    assert (view.sizes("cut"), view.sizes("loose")) == ([1], [2])
    assert [view.colour_at(*view.locate(vertex)) for vertex in (20, 120)] == [*PALETTE[:2]]
    assert view.sizes("forced_out") == view.sizes("forced_in") == [1]
    assert sorted(view.root.locator(".annotation").all_text_contents()) == ["0", "1"]
    assert view.root.locator(".xtitle").text_content() == "<i>x"
    assert view.hover(150).splitlines() == ["<b>150", "cluster 1"]
    assert view.hover(199).splitlines() == ["<b>199", "outlier", "must be an outlier"]


def test_selection_goes_both_ways(page, open_view):
    view = open_view()
    with view.repainting():
        page.get_by_role("button", name="choose").click()
    assert view.sizes("selected") == [3]

    page.keyboard.down("Shift")
    view.click(70)
    page.keyboard.up("Shift")
    expect(page.get_by_text("selected: 4 [3, 4, 5, 70]")).to_be_visible()

    view.root.locator(".annotation", has_text="1").click()
    expect(page.get_by_text("selected: 98 [100,")).to_be_visible()
    view.root.get_by_title("Clear the selection").click()
    expect(page.get_by_text("selected: 0 []")).to_be_visible()


def test_a_large_tree_is_reduced_but_zoom_and_lasso_reach_every_point(page, open_view):
    received = []
    page.on("websocket", lambda ws: ws.on("framereceived", lambda f: received.append(len(f))))
    view = open_view("n=60000")
    assert view.count("drawn") <= 20_010
    expect(view.root).to_contain_text("of 60,000 points, with every cluster, cut and outlier")

    received.clear()
    add_cluster(view)
    assert 60_000 < sum(received) < 120_000
    assert (len(view.sizes("point")), view.sizes("outlier"), view.sizes("snip")) == (3, [2], [2])

    view.zoom_in()
    view.zoom_in()
    expect(view.root).not_to_contain_text("reduced")
    with view.repainting():
        view.press("Show everything")
    view.lasso(*EVERYTHING)
    expect(page.get_by_text("selected: 60000 ")).to_be_visible()
    expect(view.root.locator(".outline-controllers, .selectionlayer path")).to_have_count(0)


def test_the_camera_survives_a_slider_move_and_a_lost_canvas(open_view):
    view = open_view("axes=3")
    eye = "Object.values(plot._fullLayout.scene._scene.getCamera().eye)"
    first = view.plot(eye)
    view.drag((0.1, 0.5), (0.25, 0.6))
    turned = view.plot(eye)
    add_cluster(view)
    assert turned != pytest.approx(first, abs=0.05)
    assert view.plot(eye) == pytest.approx(turned, abs=0.05)

    canvas = "plot.querySelector('canvas').getContext('webgl')"
    view.plot(f"{canvas}.getExtension('WEBGL_lose_context').loseContext()")
    add_cluster(view)
    assert not view.plot(f"{canvas}.isContextLost()")


def test_the_points_move_with_the_axes_during_a_pan_and_a_turn_of_the_wheel(page, open_view):
    view = open_view()
    with view.repainting():
        view.press("Pan")
    x, y = view.locate(120)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 300, y + 9, steps=2)
    assert view.colour_at(x + 300, y + 9) == PALETTE[1]
    with view.repainting():
        page.mouse.up()
    with view.repainting():
        page.mouse.wheel(0, -200)
    assert view.locate(120) == pytest.approx([x + 300, y + 9], abs=2)
    assert view.colour_at(*view.locate(20)) == PALETTE[0]


def test_every_one_of_many_clusters_can_be_reached_from_a_list(page, open_view):
    view = open_view("n=3000&clusters=300")
    view.root.get_by_text("All clusters (300)").click()
    view.root.locator(".tv-clusters").get_by_role("button", name="298").click()
    expect(page.get_by_text("selected: 10 [2980,")).to_be_visible()


def test_it_recovers_from_new_data_a_lost_message_and_a_reload(page, open_view):
    view = open_view()
    whole, place = view.ranges(), view.locate(100)
    view.zoom_in()
    with view.repainting():
        tick(page, "other data")
    assert view.ranges() == pytest.approx(whole, abs=0.3)
    assert view.locate(100) != pytest.approx(place, abs=5)

    place = view.locate(100)
    with view.repainting():
        tick(page, "lose a message")
    assert view.locate(100) != pytest.approx(place, abs=5)

    page.reload()
    assert TreeView(page).count("drawn") == 200


def test_two_views_are_independent(page, open_view):
    main, peer = open_view("peer=1"), TreeView(page, "peer")
    assert peer.sizes("edge") == peer.sizes("cut") == []
    assert peer.sizes("highlighted") == [2]
    peer.click(70)
    expect(page.get_by_text("peer: [70]")).to_be_visible()
    add_cluster(peer)
    assert (main.count("selected"), peer.count("selected")) == (0, 1)


def test_places_get_degrees_a_scale_and_no_edge_across_the_world(open_view):
    view = open_view("n=60&globe=1")
    expect(view.root).to_contain_text("°E")
    expect(view.root).to_contain_text(" km")
    assert sum(view.sizes("edge") + view.sizes("loose") + view.sizes("cut")) == 58


def test_a_small_tree_shows_names_and_similarities_and_an_edge_can_be_clicked(page, open_view):
    view = open_view("n=8")
    texts = view.root.locator(".annotation").all_text_contents()
    assert {f"<b>{vertex}" for vertex in range(8)} | set("1234567") == set(texts)
    page.mouse.click(*np.average([view.locate(3), view.locate(4)], axis=0, weights=[1, 2]))
    expect(page.get_by_text("selected: 2 [3, 4]")).to_be_visible()


@pytest.mark.parametrize(
    ("column", "legend", "fact"),
    [("numbers", "<u>depth", "<u>depth: 35"), ("words", "<s>even", "parity: <s>even")],
)
def test_colour_by_a_column(open_view, column, legend, fact):
    view = open_view(f"column={column}")
    expect(view.root.locator(".tv-legend")).to_contain_text(legend)
    assert len(view.sizes("point")) == {"numbers": 16, "words": 2}[column]
    assert fact in view.hover(70)


def test_downloads_are_a_bitmap_and_real_vectors(open_view):
    view = open_view("n=2500")
    assert view.download("PNG").startswith(b"\x89PNG")
    svg = view.download("SVG").decode()
    assert svg.count('class="point') >= 2500
    assert "<image" not in svg
    assert "must stay in" in svg


def test_it_follows_the_theme_and_the_width(page, open_view):
    view = open_view()
    on_light = view.colour_at(*view.locate(198))
    with view.repainting():
        page.emulate_media(color_scheme="dark")
    assert view.colour_at(*view.locate(198)) > "#c" > on_light

    with view.repainting():
        page.set_viewport_size({"width": 390, "height": 800})
    assert 300 < view.plot("plot._fullLayout.width") <= 390
    assert view.root.locator(".tv-toolbar").bounding_box()["height"] < 40
