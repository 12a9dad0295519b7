"""Drive the controls of the Explore page."""

from tests.browser.driving import settle

CLUSTERS, OUTLIERS, EXPANSION = 0, 1, 2


def slider(page, which):
    return page.locator(".st-key-sliders").get_by_role("slider").nth(which)


def nudge(page, which, key, times=1):
    for _ in range(times):
        slider(page, which).press(key)
    settle(page)


def verdict(page):
    return page.locator(".st-key-verdict")


def press(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()
    settle(page)


def pick(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option).click()
    settle(page)


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("button", name=name).click()
    return started.value.path().read_bytes()


def blobs_csv(centres, size=40):
    """Tight, well separated groups, with IDs such as g1-7."""
    lines = [
        f"g{group}-{i},{x + i * 7 % 13 / 9:.3f},{y + i * 5 % 11 / 8:.3f}"
        for group, (x, y) in enumerate(centres)
        for i in range(size)
    ]
    return "\n".join(["name,east,north", *lines]).encode()
