"""The sliders under quick hands and slow replies, and the report, which has the same ones."""

import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from cmsc_app.components.report import report_of
from cmsc_core._drawing import lay_out
from cmsc_core._explaining import headline, number
from tests.app.studies import sample
from tests.browser.driving import hold_replies, listen_to_messages, settle, upload, visit
from tests.browser.explore_driving import CLUSTERS, EXPANSION, OUTLIERS, slider
from tests.browser.tree_driving import TreeView

ANSWERS_AHEAD = re.compile(r"\.answers/")
NO_WEBGL = """
const getContext = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind === "2d" ? getContext.call(this, kind, ...rest) : null;
};
"""


def link(page):
    return dict(parse_qsl(urlsplit(page.url).query))


def shown_headline(page):
    return page.locator(".sl-headline")


def field(page, name):
    return page.get_by_role("spinbutton", name=name)


def spot(control, value):
    """Where a slider's thumb is at this value."""
    box = control.bounding_box()
    least, most = (int(control.get_attribute(end)) for end in ("min", "max"))
    along = 8 + (box["width"] - 16) * (value - least) / (most - least)
    return box["x"] + along, box["y"] + box["height"] / 2


def expect_exactly(page, tree, study):
    answer = study.answer()
    expect(shown_headline(page)).to_have_text(headline(answer))
    expect(tree.root).to_have_attribute("data-clusters", str(answer.question.n_clusters))
    expect(tree.root).to_have_attribute("data-outliers", str(answer.n_outliers))
    assert tree.labels() == answer.best.labels.tolist()


def test_quick_moves_ask_the_right_question_however_late_the_replies(page, app_url):
    study = sample("noisy-shapes")
    page.route(ANSWERS_AHEAD, lambda route: route.abort())
    visit(page, app_url)
    tree = TreeView(page)
    hold_replies(page, 3600)
    for pause in [60, 350, 100, 250, 160, 200, 60, 300]:
        slider(page, CLUSTERS).press("ArrowRight")
        page.wait_for_timeout(pause)
    expect(shown_headline(page)).to_contain_text("coming")
    expect(tree.root.locator(".tv-banner")).to_contain_text("coming")
    expect(tree.root.locator(".annotation").first).to_be_hidden()
    hold_replies(page, 0)
    page.evaluate("window.releaseReplies()")
    settle(page)
    assert (link(page)["k"], link(page).get("goal")) == ("14", None)
    expect_exactly(page, tree, study.asking(n_clusters=14))

    # The ξ that is kept is the one for κ = 13, which the browser has not heard of yet.
    hold_replies(page, 0.7)
    slider(page, CLUSTERS).press("ArrowLeft")
    page.get_by_role("radio", name="Most clusters").click()
    settle(page)
    assert float(link(page)["xi"]) == study.asking(n_clusters=13).answer().best.max_expansion


@pytest.mark.parametrize(("label", "path"), [("Compare", "/Compare"), ("Change it", "/Data")])
def test_a_late_message_does_not_undo_a_page_switch(page, app_url, label, path):
    visit(page, app_url)
    upload(page, "three.csv", b"x,y\n0,0\n1,0\n5,5\n")
    hold_replies(page, 3600)
    slider(page, CLUSTERS).press("Home")
    page.get_by_role("link", name=label).click()
    page.wait_for_timeout(4500)  # By now the sliders would repeat their message.
    hold_replies(page, 0)
    page.evaluate("window.releaseReplies()")
    settle(page)
    assert urlsplit(page.url).path == path
    page.locator(".st-key-navigation").get_by_role("link", name="Explore").click()
    expect(shown_headline(page)).to_contain_text("1 cluster")


def test_the_picture_follows_a_drag_with_no_reply_from_the_server(page, app_url):
    study = sample("noisy-shapes")
    visit(page, app_url)
    tree = TreeView(page)
    first_colours = tree.layers("point")
    hold_replies(page, 3600)
    for which, name, values in [
        (CLUSTERS, "n_clusters", [12, 3, 6]),
        (OUTLIERS, "max_outliers", [0, 30]),
    ]:
        page.mouse.move(*spot(slider(page, which), getattr(study.question, name)))
        page.mouse.down()
        for value in values:
            page.mouse.move(*spot(slider(page, which), value))
            expect_exactly(page, tree, study.asking(**{name: value}))
        assert which != CLUSTERS or tree.layers("point") == first_colours
        page.mouse.up()
    slider(page, EXPANSION).press("Home")
    expect(shown_headline(page)).to_have_text("No")
    expect(tree.root.locator(".tv-banner")).to_contain_text("misses ξ")
    expect(page.get_by_role("radio", name="Yes or no")).to_be_checked()


def test_typing_touch_and_the_switch_on_a_phone(browser, app_url):
    with browser.new_context(viewport={"width": 390, "height": 844}, has_touch=True) as context:
        listen_to_messages(context)
        page = context.new_page()
        visit(page, f"{app_url}/?sample=iris")
        assert page.locator(".sl-row").evaluate("row => row.scrollWidth <= row.clientWidth")
        assert shown_headline(page).bounding_box()["y"] < TreeView(page).root.bounding_box()["y"]
        page.touchscreen.tap(*spot(slider(page, CLUSTERS), 10))
        page.get_by_role("radio", name="Oddest first").tap()
        for name, text in [
            ("Outliers allowed λ", "33"),
            ("Clusters κ", "0"),
            ("Clusters κ", "2.5"),
        ]:
            field(page, name).fill(text)
            field(page, name).press("Enter")
            field(page, name).blur()
        settle(page)
        study = sample("iris").asking(n_clusters=10, max_outliers=33, oddest_first=True)
        tree = TreeView(page)
        expect_exactly(page, tree, study)
        expect(field(page, "Clusters κ")).to_have_value("10")
        tightest = number(study.answer().best.max_expansion)
        expect(slider(page, EXPANSION)).to_have_attribute(
            "aria-valuetext", tightest.replace(",", "")
        )
        assert re.search(r"outlier, score \d.*\n.* sd ", tree.hover(tree.labels().index(-1)))

        field(page, "Worst expansion allowed ξ").fill("1.234567e-9")
        page.keyboard.press("Enter")
        settle(page)
        assert (link(page)["goal"], float(link(page)["xi"])) == ("nothing", 1.234567e-9)


@pytest.mark.parametrize(("layout", "has_webgl"), [("pca", False), ("3d", False), ("3d", True)])
def test_a_report_has_working_sliders_offline(page, tmp_path, layout, has_webgl):
    study = sample("iris")
    study = study.named(study.answer().best.labels, 0, "</script><b>tall")
    drawing = lay_out(study.dataset, study.tree.graph, layout)
    path = tmp_path / "report.html"
    path.write_text(report_of(study, study.answer(), drawing), encoding="utf-8")
    page.context.set_offline(True)
    if not has_webgl:
        page.add_init_script(NO_WEBGL)
    page.goto(path.as_uri())
    tree = TreeView(page)
    expect(tree.root).to_contain_text("0 </script><b>tall")
    expect(page.get_by_text("κ from 1 to 20 with λ")).to_be_visible()
    page.get_by_role("slider", name="Clusters κ").press("End")
    page.get_by_role("slider", name="Outliers allowed λ").press("End")
    allowed = int(field(page, "Outliers allowed λ").input_value())
    assert allowed > study.question.max_outliers
    expect_exactly(page, tree, study.asking(n_clusters=20, max_outliers=allowed))
    assert has_webgl or tree.colour_at(*tree.locate(0))
