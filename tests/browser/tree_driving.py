"""Drive a tree view and read what it has drawn."""

from contextlib import contextmanager

from playwright.sync_api import expect

from tests.browser.driving import PATIENCE_MS, settle


class TreeView:
    """The view with this key, or the page's first, once it has painted."""

    def __init__(self, page, key=None):
        self.page = page
        self.root = page.locator(f'.tree-view[data-key="{key}"]' if key else ".tree-view").first
        self._wait_for_more_paints_than(0)

    def count(self, name):
        """One of paints, clusters, outliers, selected and drawn."""
        return int(self.root.get_attribute(f"data-{name}"))

    def _wait_for_more_paints_than(self, paints):
        expect(self.root).to_be_attached(timeout=PATIENCE_MS)
        expect(self.root).not_to_have_attribute("data-paints", str(paints), timeout=60_000)

    @contextmanager
    def repainting(self):
        """Wait after the block until the view has painted again and the script has stopped."""
        before = self.count("paints")
        yield
        self._wait_for_more_paints_than(before)
        settle(self.page)

    def plot(self, expression):
        """Evaluate JavaScript in which ``plot`` is plotly's element."""
        return self.root.locator(".tv-plot").evaluate(f"plot => {expression}")

    def ranges(self):
        return self.plot("[...plot._fullLayout.xaxis.range, ...plot._fullLayout.yaxis.range]")

    def layers(self, look):
        """The colour of each layer of one look, and how many vertices or edges it has."""
        return self.root.evaluate(
            """(root, look) => root.view.scene.layers.filter((layer) => layer.look === look)
                .map((layer) => [layer.colour, (layer.vertices ?? layer.edges).length])""",
            look,
        )

    def sizes(self, look):
        return [size for _, size in self.layers(look)]

    def labels(self):
        return self.root.evaluate("root => [...root.view.picture.labels]")

    def colour_at(self, x, y):
        """What a flat picture has painted at this place in the window, or None."""
        *rgb, alpha = self.root.locator(".tv-canvas canvas").evaluate(
            """(canvas, [x, y]) => {
                const { left, top } = canvas.getBoundingClientRect();
                return [...canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data];
            }""",
            [x, y],
        )
        return f"#{bytes(rgb).hex()}" if alpha else None

    def locate(self, vertex):
        self.root.scroll_into_view_if_needed()
        return self.root.evaluate("(root, vertex) => root.view.locate(vertex)", vertex)

    def hover(self, vertex):
        self.page.mouse.move(*self.locate(vertex))
        expect(self.root.locator(".tv-tooltip")).to_be_visible()
        return self.root.locator(".tv-tooltip").inner_text()

    def click(self, vertex):
        self.hover(vertex)
        with self.repainting():
            self.page.mouse.click(*self.locate(vertex))

    def press(self, name):
        self.root.get_by_role("button", name=name, exact=True).click()

    def drag(self, *corners):
        """Drag through points given as shares of the plot's width and height."""
        self.root.scroll_into_view_if_needed()
        box = self.root.locator(".tv-plot").bounding_box()
        spots = [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in corners]
        self.page.mouse.move(*spots[0])
        self.page.mouse.down()
        for spot in spots[1:]:
            self.page.mouse.move(*spot, steps=3)
        self.page.mouse.up()

    def zoom_in(self):
        with self.repainting():
            self.drag((0.4, 0.3), (0.6, 0.6))

    def lasso(self, *corners):
        with self.repainting():
            self.press("Lasso")
        with self.repainting():
            self.drag(*corners)

    def download(self, name):
        with self.page.expect_download(timeout=PATIENCE_MS) as started:
            self.press(name)
        return started.value.path().read_bytes()
