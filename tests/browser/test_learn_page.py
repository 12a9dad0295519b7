import pytest
from playwright.sync_api import expect

from cmsc_app.pages.learn.contents import LESSONS
from cmsc_app.pages.learn.deck import deck_for
from tests.browser import streamlit_ui as ui
from tests.browser.driving import PATIENCE_MS, hold_replies, running_app, settle, upload, visit
from tests.browser.explore_driving import pick

PROJECTOR, PHONE = {"width": 1280, "height": 720}, {"width": 390, "height": 844}
LEAST_PIXELS = 18
# What is wrong with the slide on screen. Indices and the tables kept on vertices may be smaller.
FAULTS = """(player, [leastPixels, mayScroll]) => {
    const faults = [];
    for (let outer = player.getRootNode().host; outer; outer = outer.parentElement) {
        if (!/auto|scroll/.test(getComputedStyle(outer).overflow)) continue;
        if (outer.scrollWidth > outer.clientWidth) faults.push("scrolls sideways");
        if (outer.scrollHeight > outer.clientHeight && !mayScroll) faults.push("scrolls");
    }
    if (/\\*\\*|\\[\\[|<<|_\\{|undefined|NaN/.test(player.innerText)) faults.push("raw markup");
    const floor = mayScroll ? Infinity : player.querySelector("footer").getBoundingClientRect().top;
    for (const element of player.querySelectorAll(".caption, .stage *")) {
        const box = element.getBoundingClientRect();
        const text = [...element.childNodes].map((node) => node.data ?? "").join("").trim();
        if (box.bottom > floor || box.left < 0 || box.right > innerWidth) {
            faults.push(`${element.tagName} ${text} is out of bounds`);
        }
        if (!text || element.closest("sub, sup, title, .small-table")) continue;
        const size = parseFloat(getComputedStyle(element).fontSize) * (element.getCTM?.().a ?? 1);
        if (size < leastPixels) faults.push(`${text} has ${size} pixels`);
    }
    return faults;
}"""


@pytest.fixture(autouse=True)
def no_script_errors(page):
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    yield
    assert errors == []


@pytest.fixture
def lesson(page, app_url):
    def open_lesson(query):
        page.goto(f"{app_url}/Learn?lesson={query}")
        arrive(page)

    return open_lesson


def arrive(page):
    page.locator(".player[aria-busy=false]").wait_for(timeout=PATIENCE_MS)


def button(page, name):
    return page.locator(".player").get_by_role("button", name=name)


def caption(page):
    return page.locator(".caption")


def problem(page):
    return page.locator(".problem")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def step(page):
    """The step on screen at this instant, without waiting for it."""
    return int(page.locator(".count").inner_text().split()[0])


def type_in(page, label, text):
    page.get_by_role("textbox", name=label).fill(text)
    press(page, "Enter")


@pytest.mark.parametrize(("screen", "least_pixels"), [(PROJECTOR, LEAST_PIXELS), (PHONE, 10)])
def test_every_step_fits_and_can_be_read(page, lesson, screen, least_pixels):
    page.set_viewport_size(screen)
    lesson("purpose")
    faults = {}
    for key, each in LESSONS.items():
        expect(page.get_by_role("heading", name=each.title)).to_be_visible()
        arrive(page)
        for number in range(1, len(deck_for({"lesson": key}).slides) + 1):
            assert step(page) == number
            found = page.locator(".player").evaluate(FAULTS, [least_pixels, screen is PHONE])
            faults |= {(key, number): found} if found else {}
            press(page, "PageDown")
    assert faults == {}


def test_the_largest_tables_shrink_to_fit(page, lesson):
    page.set_viewport_size(PROJECTOR)
    lesson("programme&preset=random&size=16&k=6&l=4&step=50")
    for _ in range(6):
        assert page.locator(".player").evaluate(FAULTS, [0, False]) == []
        press(page, "ArrowRight")
    lesson("programme&l=3&step=26")
    assert page.locator(".player").evaluate(FAULTS, [15, False]) == []


def test_stepping_predicting_and_playing_need_no_server(page, lesson):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    lesson("programme")
    settle(page)
    hold_replies(page, 600)
    sent.clear()

    for _ in range(120):  # Held down, well past the end.
        page.keyboard.down("ArrowRight")
    page.keyboard.up("ArrowRight")
    expect(caption(page)).to_contain_text("The cost")
    expect(page.locator(".small-table")).to_have_count(6)
    button(page, "Vertex B").click()
    press(page, *["ArrowRight"] * 6, "ArrowLeft")
    expect(page.locator(".pseudocode [aria-current]")).to_have_text("Y: add X to Y")
    button(page, "Y(2) at k = 2, l = 0: 7").click()
    expect(page.locator(".working")).to_have_text("Y(2, 2, 0) = min(7 + 0, 0 + 9) = 7")
    expect(page.locator(".gauge")).to_have_text("Allowance of B: 6Loss: 7too much")
    expect(page.get_by_role("img", name="Edge B–D, similarity 3, cut")).to_be_visible()

    button(page, "Predict").click()
    expect(page.locator(".working")).to_have_text("Y(2, 2, 0) = ?")
    expect(page.locator(".gauge, .cut-diamond")).to_have_count(0)
    expect(button(page, "Y(2) at k = 2, l = 1")).to_have_text("·")
    press(page, "PageDown")
    expect(button(page, "Y(2) at k = 2, l = 0: 7")).to_be_visible()
    press(page, "PageDown")
    expect(button(page, "U(2) at k = 2, l = 1: ?")).to_be_visible()
    expect(page).to_have_url(page.url.split("?")[0] + "?lesson=programme&step=12&predict=1")

    press(page, "h", "End", "ArrowLeft", "ArrowLeft", "p")
    expect(button(page, "Pause")).to_be_visible()
    expect(caption(page)).to_contain_text("The cost")
    expect(button(page, "Play")).to_be_visible()
    assert sent == []


def test_quick_hands_and_the_remote_while_replies_are_late(page, lesson):
    lesson("question")
    hold_replies(page, 0.4)
    clusters = page.get_by_role("slider", name="Clusters κ")
    for key in ["ArrowRight"] * 3 + ["ArrowLeft"] * 4:
        clusters.press(key)
        page.wait_for_timeout(130)
    press(page, "PageDown")
    assert step(page) == 2
    page.get_by_role("slider", name="Outliers λ").click(position={"x": 2, "y": 10})
    page.get_by_role("textbox", name="Limit ξ").fill("0.7")
    press(page, "PageDown")
    assert step(page) == 3
    press(page, "ArrowLeft")
    expect(caption(page)).to_contain_text(
        "No. With κ = 2 and λ = 0, some cluster has φ of at least 3/4"
    )
    expect(page.get_by_role("textbox", name="Limit ξ")).to_have_value("7/10")

    type_in(page, "Limit ξ", "**much**")
    expect(problem(page)).to_contain_text("ξ is “**much**”")
    expect(page.get_by_role("textbox", name="Limit ξ")).to_have_value("7/10")
    page.get_by_role("combobox", name="Tree").focus()
    press(page, "ArrowDown", "ArrowDown", "ArrowRight")
    assert step(page) == 3
    expect(button(page, "κ = 4, λ = 1: yes")).to_have_attribute("aria-pressed", "true")

    button(page, "Previous lesson").click()
    expect(page.get_by_role("heading", name="Expansion by hand")).to_be_visible()
    press(page, "End", "ArrowLeft")
    for edge in ["hub–A", "hub–B", "hub–C", "hub–B"]:
        button(page, f"Edge {edge}").dispatch_event("click")
    button(page, "Vertex D").press("Enter")
    expect(page.get_by_text("3 clusters and 1 outlier. Its worst expansion is 3/2")).to_be_visible()
    expect(button(page, "Vertex D, weight 1, outlier")).to_be_focused()
    press(page, "ArrowRight")
    expect(caption(page)).to_contain_text("the best cut reaches 1")
    press(page, "PageDown")  # One too many.
    expect(caption(page)).to_contain_text("Three numbers")
    press(page, "PageUp")
    expect(caption(page)).to_contain_text("With 3 clusters and at most 1 outlier")


def test_an_exercise_is_handed_out_as_a_link(page, lesson):
    lesson("your-tree")
    type_in(page, "Edges", "P-Q, Q-C")  # The example's other vertices go, weights and all.
    expect(page.locator(".vertex")).to_have_count(3)
    hold_replies(page, 0.4)
    edges, weights = (page.get_by_role("textbox", name=name) for name in ("Edges", "Weights"))
    edges.fill("r-c:0.1, c-X, X-r")
    weights.fill("r:")  # The reply to the edges comes while this is half typed.
    expect(problem(page)).to_contain_text("make a cycle")
    page.keyboard.type("3\n")
    type_in(page, "Edges", "r-c:0.1, c-X")
    expect(page.get_by_role("img", name="Edge r–c, similarity 1/10")).to_be_visible()
    expect(weights).to_have_value("r:3")
    page.get_by_role("combobox", name="Tree").select_option("A random tree")
    expect(page.locator(".vertex")).to_have_count(8)
    page.get_by_role("combobox", name="Tree").select_option("Your own tree")

    page.get_by_title("All lessons").click()
    button(page, "The dynamic programme").click()
    expect(caption(page)).to_contain_text("The plan")
    press(page, *["ArrowRight"] * 4, "h")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    button(page, "Copy link").click()
    expect(button(page, "Copied")).to_be_visible()
    link = page.evaluate("navigator.clipboard.readText()")
    page.go_back()
    expect(edges).to_have_value("r-c:1/10, c-X:1")

    page.goto(link)
    expect(caption(page)).to_contain_text("Vertex c: child X")
    expect(button(page, "Vertex r, weight 3")).to_be_visible()
    expect(button(page, "Reveal")).to_be_visible()
    lesson("programme&tree=A-B,B-A")
    expect(problem(page)).to_contain_text("This link cannot be followed. The edge B–A is listed")
    lesson("star&step=99")
    expect(problem(page)).to_contain_text("step “99”, but the steps are 1 to 2")


def test_a_cold_link_opens_and_a_restart_changes_nothing(page):
    with running_app() as url:
        page.goto(f"{url}/Learn?lesson=forests&step=2")
        arrive(page)
        button(page, "Vertex D").click()
        expect(page.get_by_text("leaves 3 trees")).to_be_visible()
        button(page, "Vertex hub").click()
        expect(caption(page)).to_contain_text("make a cycle")
        button(page, "Reset the marks").click()
        expect(page.get_by_text("leaves 2 trees")).to_be_visible()
        button(page, "Step through it").click()
        expect(caption(page)).to_contain_text("The plan")
        press(page, "End", "ArrowLeft")
    page.locator(ui.CONNECTED_APP).wait_for(state="detached")
    with running_app(port=int(url.rsplit(":", 1)[1])):
        page.locator(ui.CONNECTED_APP).wait_for(timeout=PATIENCE_MS)
        settle(page)
        expect(caption(page)).to_contain_text("The clusters")
        type_in(page, "Limit ξ", "1/2")
        expect(caption(page)).to_contain_text("The cost")
        expect(page.get_by_role("img", name="Vertex hub")).to_be_visible()


def test_examples_open_in_explore_and_cost_the_visitor_nothing(page, app_url):
    visit(page, app_url)
    upload(page, "mine.csv", b"x,y\n0,0\n1,0\n5,5\n6,5\n")
    page.get_by_role("link", name="Learn").click()
    expect(caption(page)).to_contain_text("Here are 50 points")
    for title, verdict in [
        ("Forests and forced points", "3 clusters, 1 outlier, tightest ξ = 0.75"),
        ("The yes-or-no question", "Yes: 3 clusters, 1 outlier"),
        ("Why a spanning tree", "2 clusters"),
    ]:
        page.get_by_title("All lessons").click()
        button(page, title).click()
        expect(page.get_by_role("heading", name=title)).to_be_visible()
        press(page, "ArrowRight")
        button(page, "Open in Explore").click()
        expect(page.get_by_role("heading", name=verdict)).to_be_visible()
        page.get_by_role("link", name="Learn").click()
        expect(page.get_by_role("heading", name=title)).to_be_visible()
        assert step(page) == 2
    page.get_by_role("link", name="Explore").click()
    settle(page)
    pick(page, "Data", "mine.csv")
    expect(page.get_by_text("mine.csv: 4 points")).to_be_visible()
