"""Other ways to cut a small tree, for the lessons that set the method against them."""

from collections.abc import Iterator

from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.parts import Labels, labels_after
from cmsc_core._textbook import Entry, Programme, Subtree, Table


def single_linkage(example: Example) -> Labels:
    """Cut the κ − 1 weakest edges of a tree."""
    weakest_first = sorted(range(len(example.edges)), key=example.similarity.__getitem__)
    return labels_after(example, weakest_first[: example.n_clusters - 1])


def all_groupings(example: Example) -> Iterator[Labels]:
    """Every way to deal the vertices into κ groups, connected or not."""
    groupings: list[tuple[int, ...]] = [(0,)]
    for _ in example.vertices[1:]:
        groupings = [(*known, label) for known in groupings for label in range(max(known) + 2)]
    return (dict(enumerate(full)) for full in groupings if max(full) + 1 == example.n_clusters)


class PrintedProgramme(Programme):
    """The programme with U as the paper prints it. It gives wrong answers, on purpose."""

    def _set_aside(self, u: Subtree) -> list[Table]:
        if not u.children:
            return super()._set_aside(u)
        free = self._start("U", u.vertex, clusters=0, outliers=0)
        tables = [free, self._combine(free, u.children[0].mu)]
        for child in u.children[1:]:
            charged: Table = {}
            for (clusters, outliers), entry in self._combine(tables[-1], child.mu).items():
                cell = (clusters, outliers + 1)
                self._keep_cheaper(charged, Entry("U", u.vertex, cell, sources=entry.sources))
            tables.append(charged)
        return tables
