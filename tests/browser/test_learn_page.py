import re

import pytest
from playwright.sync_api import expect

from cmsc_app.pages.learn.contents import LESSONS
from cmsc_app.pages.learn.model.presets import PRESETS
from cmsc_app.pages.learn.model.steps import tell
from tests.browser.driving import running_app, settle, visit
from tests.browser.explore_driving import pick


@pytest.fixture
def lesson(page, app_url):
    return lambda slug: visit(page, f"{app_url}/Learn?lesson={slug}")


def button(page, name):
    return page.get_by_role("button", name=name)


def click(page, name):
    button(page, name).first.click()
    settle(page)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    settle(page)


def takeaway(page):
    return page.locator(".st-key-takeaway")


def formulas(page):
    return page.locator(".katex annotation").all_text_contents()


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option).click()
    settle(page)


def type_in(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    press(page, "Enter")


def edit_edge(page, text, row, column=0):
    """The table of edges is a canvas, so go by position and by keyboard."""
    page.get_by_test_id("stDataFrame").last.click(position={"x": 60, "y": 52 + 35 * row})
    press(page, *["ArrowRight"] * column)
    press(page, "Enter")
    page.locator(".gdg-input").fill(text)
    press(page, "Enter")


@pytest.mark.parametrize(("path", "title"), [("", "Expansion by hand"), ("?lesson=star", "λ buys")])
def test_a_cold_link_opens_its_lesson(page, path, title):
    with running_app() as url:
        visit(page, f"{url}/Learn{path}")
        expect(page.get_by_role("heading", name=title)).to_be_visible()
        expect(page.get_by_role("group", name="The tree").first).to_be_visible()


def test_the_lessons_follow_one_another_and_fit_a_phone(page, lesson):
    page.set_viewport_size({"width": 390, "height": 844})
    lesson("no-such-lesson")
    expect(page.get_by_text("This link names no lesson")).to_be_visible()
    for slug, each in list(LESSONS.items())[1:]:
        page.get_by_role("link", name="Next lesson").click()
        expect(page.get_by_role("heading", name=each.title)).to_be_visible()
        settle(page)
        assert page.url.endswith(f"lesson={slug}")
        assert page.locator(".katex-error").count() == 0
        assert page.get_by_test_id("stMain").evaluate("e => e.scrollWidth <= e.clientWidth")
    click(page, "All lessons")
    page.get_by_role("link", name="What λ buys").click()
    expect(takeaway(page)).to_contain_text("from 2 to 1")
    expect(page.get_by_role("link", name="What λ buys")).to_be_hidden()
    page.go_back()
    expect(page.get_by_role("heading", name="Where the method fails")).to_be_visible()


def test_cutting_by_hand_with_mouse_and_keyboard(page, lesson):
    lesson("expansion")
    click(page, "Edge A–B")
    assert r"\phi=\dfrac{2}{1+2+1}=\dfrac{1}{2}" in formulas(page)
    page.get_by_text("Compare with the optimum").click()
    expect(page.get_by_text("the best cut reaches 8/7")).to_be_visible()

    button(page, "Vertex D").focus()
    press(page, "Tab", "Enter")
    expect(button(page, "Vertex E, weight 1, potential 6, outlier")).to_be_focused()
    expect(takeaway(page)).to_contain_text("2 clusters and 1 outlier. Its worst expansion is 3/4")
    expect(page.get_by_text("Your cut is optimal")).to_be_visible()
    click(page, "Start again")
    expect(takeaway(page)).to_contain_text("Nothing is cut yet")


def test_quick_clicks_all_count(page, lesson):
    lesson("expansion")
    for edge in ["A–B", "A–C", "B–D", "C–F"]:
        button(page, f"Edge {edge}").dispatch_event("click")
    expect(takeaway(page)).to_contain_text("5 clusters")


def test_asking_the_question(page, lesson):
    lesson("question")
    click(page, "κ = 2, λ = 0: no")
    expect(takeaway(page)).to_contain_text("at least 8/7")
    type_in(page, "Worst expansion allowed ξ", "1.2")
    expect(takeaway(page)).to_contain_text("Yes. No cluster here has φ above 6/5")
    type_in(page, "Worst expansion allowed ξ", "**much**")
    expect(page.get_by_role("alert")).to_contain_text("ξ is “**much**”")
    expect(page.get_by_label("Worst expansion allowed ξ")).to_have_value("6/5")


def test_stepping_through_the_programme(page, lesson):
    lesson("programme")
    expect(button(page, "Next")).to_be_visible()
    press(page, *["ArrowRight"] * 11, "ArrowLeft")
    expect(takeaway(page)).to_contain_text("Vertex B: child E, 2 of 2")
    click(page, "Y(2) at k = 2, l = 1: 0")
    assert r"\displaystyle =\min\{4-4,\ 4+0\}" in formulas(page)
    expect(page.get_by_role("img", name="Edge B–D, similarity 2, cut")).to_be_visible()
    expect(button(page, "Vertex E, weight 1, potential 6, outlier")).to_be_visible()

    click(page, "Vertex C")
    expect(takeaway(page)).to_contain_text("Vertex C: start")
    press(page, "PageDown")
    expect(takeaway(page)).to_contain_text("Vertex C: child F")
    press(page, "End")
    expect(takeaway(page)).to_contain_text("The clusters")
    click(page, "Back")
    expect(takeaway(page)).to_contain_text("Trace back")
    choose(page, "Root", "E")
    expect(takeaway(page)).to_contain_text("The idea")


def test_every_step_on_a_forest_is_typeset(page, lesson):
    lesson("programme")
    choose(page, "Tree", "Forest round a forced outlier")
    page.get_by_role("heading", name="The dynamic programme").click()
    for step in tell(PRESETS["Forest round a forced outlier"])[1][1:]:
        page.keyboard.press("ArrowRight")
        expect(takeaway(page)).to_contain_text(step.sentence.replace("**", ""))
        assert page.locator(".katex-error").count() == 0


def test_the_search_narrows_to_the_tightest_expansion(page, lesson):
    lesson("search")
    expect(page.locator(".ladder .bar")).to_have_count(1)
    click(page, "Next")
    expect(page.locator(".ladder .bar")).to_have_count(2)
    click(page, "Last")
    expect(takeaway(page)).to_contain_text("ξ* = 3/4")


def test_editing_the_tree(page, lesson):
    lesson("your-tree")
    edit_edge(page, "0.1", row=0, column=2)
    expect(page.get_by_role("img", name="Edge A–B, similarity 1/10")).to_be_visible()
    edit_edge(page, "-3", row=1, column=2)
    expect(page.get_by_role("alert")).to_contain_text("edge A–C is -3, but it must be above 0")
    edit_edge(page, "3", row=1, column=2)
    edit_edge(page, "B", row=4, column=1)
    expect(page.get_by_role("alert")).to_contain_text("make a cycle")

    page.get_by_role("link", name="Previous").click()
    expect(page.get_by_role("heading", name="The search")).to_be_visible()
    click(page, "Random tree")
    expect(page.get_by_role("img", name=re.compile("^Vertex"))).to_have_count(8)
    choose(page, "Tree", "Your own tree")
    expect(page.get_by_role("img", name="Edge A–B, similarity 1/10")).to_be_visible()
    expect(page.get_by_role("img", name="Edge C–F")).to_be_visible()


def test_adding_a_vertex(page, lesson):
    lesson("your-tree")
    page.get_by_test_id("stDataFrame").first.click(position={"x": 60, "y": 52 + 35 * 6})
    page.locator(".gdg-input").fill("G")
    press(page, "Enter")
    expect(page.get_by_role("img", name="Vertex G, weight 1")).to_be_visible()


def test_marks_change_the_forest(page, lesson):
    lesson("forests")
    expect(page.get_by_text("Taking away hub leaves 2 trees")).to_be_visible()
    click(page, "Vertex D")
    expect(page.get_by_text("leaves 3 trees")).to_be_visible()
    click(page, "Vertex hub")
    expect(page.get_by_role("alert")).to_contain_text("make a cycle")
    click(page, "Reset the marks")
    click(page, "Step through it")
    expect(page.get_by_role("heading", name="The dynamic programme")).to_be_visible()
    expect(button(page, "Vertex hub")).to_be_visible()


def test_the_printed_recursion_is_wrong_both_ways(page, lesson):
    lesson("printed-recursion")
    expect(takeaway(page)).to_contain_text("misses a partition that exists")
    page.get_by_text("A wrong yes").click()
    expect(takeaway(page)).to_contain_text("says yes with 1 outlier, though none is allowed")


def test_pure_noise_gets_clusters(page, lesson):
    lesson("limits")
    page.get_by_text("Pure noise").click()
    expect(page.get_by_text(re.compile(r"Clusters of \d+, \d+, \d+ points"))).to_have_count(2)


@pytest.mark.parametrize(
    ("slug", "verdict"),
    [
        ("forests", "3 clusters, 1 outlier, tightest ξ = 0.75"),
        ("question", "Yes: 2 clusters, 1 outlier"),
        ("spanning-tree", "2 clusters"),
    ],
)
def test_an_example_opens_in_explore(page, lesson, slug, verdict):
    lesson(slug)
    click(page, "Open in Explore")
    expect(page.get_by_role("heading", name=verdict)).to_be_visible()
    page.get_by_role("link", name="Learn").click()
    expect(page.get_by_role("heading", name=LESSONS[slug].title)).to_be_visible()


def test_an_example_does_not_cost_the_visitor_their_file(page, app_url):
    visit(page, app_url)
    click(page, "Open a file")
    upload = {"name": "mine.csv", "mimeType": "text/csv", "buffer": b"x,y\n0,0\n1,0\n5,5\n6,5\n"}
    page.locator("input[type=file]").set_input_files(upload)
    expect(page.get_by_text("mine.csv: 4 points")).to_be_visible()
    press(page, "Escape")
    page.get_by_role("link", name="Learn").click()
    click(page, "Open in Explore")
    expect(page.get_by_text("lesson.csv: 6 points")).to_be_visible()
    pick(page, "Data", "mine.csv")
    expect(page.get_by_text("mine.csv: 4 points")).to_be_visible()
