import pytest
from playwright.sync_api import expect

from tests.browser import streamlit_ui as ui
from tests.browser.driving import hold_replies, running_app, settle, visit

ROWS = "".join(f"site {i};{i * 7 % 11},5;{i * i % 13},25;{'ab'[i % 2]}\n" for i in range(12))
UNTIDY = "Our sites\n\nname;x;y;zone\n" + ROWS + "late;;3;a\n"
AMBIGUOUS = "size\tage\n" + "".join(f"{i},{i}50\t{i * i % 7}\n" for i in range(1, 9)) + "700\t2\n"


@pytest.fixture
def data_page(page, app_url):
    visit(page, f"{app_url}/Data")
    return page


def upload(page, name, content, box=0):
    file = {"name": name, "mimeType": "text/plain", "buffer": content.encode()}
    page.locator('.st-key-sources input[type="file"]').nth(box).set_input_files(file)
    expect(page.get_by_text(name, exact=True).first).to_be_visible()
    settle(page)


def choose(page, label, option):
    box = page.locator(ui.SELECT_BOX).filter(has=page.get_by_text(label, exact=True))
    box.evaluate("box => box.scrollIntoView({block: 'center'})")
    settle(page)  # A late scroll event would close the list.
    box.get_by_role("combobox").click()
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def shows(page, text):
    expect(page.get_by_text(text).first).to_be_visible()


def test_a_cold_link_shows_the_sample_that_it_names(page):
    with running_app() as url:
        visit(page, f"{url}/Data?sample=forest")
        shows(page, "forest of 69 nodes")
        expect(page.get_by_role("link", name="Explore")).to_be_visible()


def test_an_untidy_file_is_explained_and_can_be_read_otherwise(data_page):
    upload(data_page, "sites.csv", UNTIDY)
    for text in ("Skipped 1 line", "decimal mark in “x” and “y”", "12 points", "1 row left out"):
        shows(data_page, text)
    expect(data_page.get_by_role("tab", name="Left out (1)")).to_be_visible()

    choose(data_page, "Missing values", "Fill in the median")
    shows(data_page, "13 points")
    choose(data_page, "zone", "Feature")
    shows(data_page, "4 features")
    data_page.get_by_role("button", name="Detect all again").click()
    shows(data_page, "2 features")
    shows(data_page, "12 points")


def test_a_refused_file_waits_for_its_control_and_the_open_data_stays(data_page):
    upload(data_page, "sizes.tsv", AMBIGUOUS)
    shows(data_page, "Set “Decimal mark”.")
    shows(data_page, "still use noisy_shapes.csv")

    choose(data_page, "Decimal mark", "Comma")
    shows(data_page, "9 points")

    choose(data_page, "Kind", "Distances")
    shows(data_page, "not a square of numbers")
    data_page.get_by_role("button", name="Go back to that").click()
    shows(data_page, "9 points")


def test_pasted_edges_take_a_node_table(data_page):
    data_page.get_by_role("tab", name="Paste").click()
    data_page.get_by_role("textbox").first.fill("from,to,calls,km\n007,b,1,5\nb,c,2,6\n")
    data_page.get_by_role("button", name="Read the text").click()
    shows(data_page, "“km” is read as a distance")
    settle(data_page)
    choose(data_page, "Edge weight", "calls")
    shows(data_page, "“calls” is read as a similarity")

    upload(data_page, "people.csv", "id,weight\n007,2\nb,1\nc,4\nd,1\n", box=1)
    shows(data_page, "Weight ω: “weight”")
    shows(data_page, "2 components")


def test_names_stay_text_and_visitors_stay_apart(data_page, browser, app_url):
    name = "![x](/x) <b>*y*</b>"
    upload(data_page, "odd.csv", f"{name},b\n1,5\n2.5,3\n7,4\n")
    expect(data_page.locator('img[src$="/x"], b')).to_have_count(0)
    shows(data_page, "<b>*y*</b>")

    with browser.new_context() as other_visitor:
        other = other_visitor.new_page()
        visit(other, f"{app_url}/Data")
        shows(other, "noisy_shapes.csv")


def test_roles_outlive_a_change_that_keeps_their_columns(data_page):
    upload(data_page, "sites.csv", UNTIDY)
    choose(data_page, "zone", "Ignored")
    choose(data_page, "Separator", "Semicolon")
    shows(data_page, "Ignored: “zone”")
    choose(data_page, "Header", "No")
    expect(data_page.get_by_text("There is no column")).to_have_count(0)


def test_doubts_are_settled_on_explore_and_a_second_table_adds_columns(data_page):
    rows = (
        f"k{i},{i % 7}.5,{i * 3 % 11 if i % 4 else ''},{'ny'[i % 2]},{'ny'[i < 9]}"
        for i in range(24)
    )
    upload(data_page, "pets.csv", "\n".join(["name,age,size,swims,flies", *rows]))
    shows(data_page, "6 values filled in")
    upload(data_page, "homes.csv", "name,home\nk1,farm\nk2,town\nk3,farm\n", box=1)
    shows(data_page, "adds “home”")

    data_page.get_by_role("button", name="Explore it").click()
    shows(data_page, "6 of 24 rows have gaps")
    settle(data_page)
    hold_replies(data_page, 0.5)  # Both clicks are made before either is answered.
    data_page.get_by_role("button", name="Use the categories too").click()
    data_page.get_by_role("button", name="Leave those rows out").click()
    shows(data_page, "6 rows left out")
    shows(data_page, "clustered on “age”, “size”, “swims” and “flies”")
    expect(data_page.get_by_role("button", name="Keep as is")).to_have_count(0)
