"""A data set with its tree and the question asked of it, for the app and the command line."""

from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from typing import Any, TypeVar

import numpy as np

from cmsc_app.study.cache import remembered, size_of
from cmsc_core._describing import Name, follow_names, renamed
from cmsc_core._errors import InputError
from cmsc_core._explaining import (
    Answer,
    Question,
    Suggestion,
    answer_question,
    default_outliers,
    most_oddest,
    set_up,
    suggest_clusters,
    with_twins,
)
from cmsc_core._graph import WeightedGraph
from cmsc_core._reading import Dataset, ReadOptions, Source, read_source
from cmsc_core._types import Ints, Progress, no_progress
from cmsc_core._weighting import WeightedTree, Weighting, weigh

Value = TypeVar("Value")

_MOST_CLUSTERS = _MOST_OUTLIERS = 1_000_000
_LARGEST_EXPANSION = 1e300


@dataclass(frozen=True, eq=False)
class Study:
    """Never changed in place, so a change that fails leaves the visitor with what they had."""

    source: Source
    options: ReadOptions
    as_read: Dataset
    weighting: Weighting
    tree: WeightedTree
    question: Question
    sample: str | None = None  # The key in SAMPLES, if the data is a sample read as it comes.
    from_lesson: bool = False
    why_clusters: str = ""  # The reason, while the question is the one with a suggested κ.
    suggested: tuple[Suggestion, ...] = ()  # For this tree before it was shaped, best first.
    names: tuple[Name, ...] = ()
    caution: str = ""  # On how it differs from the workspace or the study that it came from.
    alias: str = ""  # Its title, once newer work has taken the name of its file.

    @property
    def title(self) -> str:
        return self.alias or self.source.name

    @property
    def dataset(self) -> Dataset:
        return self.as_read.for_rule(self.weighting.rule_used)

    @property
    def n_bytes(self) -> int:
        """About how much memory it keeps alive."""
        return self.memo("bytes", lambda: size_of((self.source, self.as_read, self.tree)))

    @property
    def key(self) -> Hashable:
        """Stands for the weighted tree."""
        return self.dataset.digest, self.weighting

    @property
    def graph(self) -> WeightedGraph:
        """What is solved: the tree, or a whole graph whose cycles the forced outliers break."""
        return self.tree.graph_for(self.question.force_outliers)

    @property
    def notes(self) -> list[str]:
        """On how the data was read, and how the graph that is solved came from it."""
        if self.graph is self.tree.graph:
            return [*self.dataset.notes, *self.tree.notes]
        whole = "The forced outliers break every cycle, so the graph itself is solved."
        return [*self.dataset.notes, whole]

    @property
    def weighting_keywords(self) -> dict[str, Any]:
        """What must be said to get this tree again. The rule always is, as its default may move."""
        default = asdict(Weighting())
        chosen = asdict(self.weighting).items()
        changed = {name: value for name, value in chosen if value != default[name]}
        return changed | {"rule": self.weighting.rule_used}

    @property
    def n_marks(self) -> int:
        asked = self.question
        return sum(map(len, [*asked.marks.values(), asked.together, asked.cuts]))

    @property
    def fewest_clusters(self) -> int:
        """The least κ that its λ and marks allow, or 1 if they allow none."""
        setup = set_up(self.tree, self.question)
        return setup.problem.fewest_clusters(setup.max_outliers) or 1

    def memo(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        """Cache something that depends only on the weighted tree and on ``key``."""
        return remembered((self.key, key), compute)

    def answer(self, progress: Progress = no_progress, remember: bool = True) -> Answer:
        """An answer that may never be asked for is not worth room in the cache."""
        if not remember:
            return answer_question(self.tree, self.question, progress)
        return answer_question(self.tree, self.question, progress, self.memo)

    def suggestions(self, progress: Progress = no_progress) -> list[Suggestion]:
        """Values of κ, best first, at the present λ and marks."""
        setup = set_up(self.tree, replace(self.question, goal="expansion"))
        graph, allowed = setup.graph, setup.max_outliers
        return self.memo(
            ("suggestions", allowed, setup.key),
            lambda: suggest_clusters(graph, allowed, progress=progress, **setup.marks),
        )

    def with_suggested_clusters(self, progress: Progress = no_progress) -> "Study":
        """Unchanged if no κ is possible, as the answer for any κ then says why."""
        found = self.suggestions(progress)
        if not found:
            return self
        k, reason = found[0].n_clusters, found[0].reason
        why = f"κ = {k} is suggested. {reason}"
        return replace(self.asking(n_clusters=k), why_clusters=why)

    def asking(self, **changes: Any) -> "Study":
        """With other values for fields of the question."""
        return replace(self, question=replace(self.question, **changes), why_clusters="")

    def with_default_outliers(self) -> "Study":
        forced = self.question.force_outliers
        allowed = default_outliers(self.tree, forced)
        if self.question.oddest_first:
            allowed = min(allowed, max(most_oddest(self.tree), len(forced)))
        return self.asking(max_outliers=allowed)

    def reweighed(self, weighting: Weighting, progress: Progress = no_progress) -> "Study":
        tree = _tree(self.as_read, weighting, progress)
        return self.on_tree_of(replace(self, weighting=weighting, tree=tree))

    def on_tree_of(self, other: "Study") -> "Study":
        """With the weighting of another study of this data. Cuts stay if their edges do."""
        moved = replace(self, weighting=other.weighting, tree=other.tree, suggested=())
        return moved.with_default_outliers().reshaped(self.question.together, self.question.cuts)

    def reshaped(
        self, together: tuple[tuple[int, ...], ...], cuts: Iterable[tuple[int, ...]]
    ) -> "Study":
        """With groups and cuts that were made on another tree, as far as this one allows."""
        for groups, edges in [(together, self.edges_among(cuts)), (together, ())]:
            study = self.asking(together=groups, cuts=edges)
            with suppress(InputError):
                set_up(study.tree, study.question)
                return study
        return self.asking(together=(), cuts=())

    def edges_among(self, pairs: Iterable[tuple[int, ...]]) -> tuple[tuple[int, int], ...]:
        """Those pairs of vertices that an edge of the tree joins."""
        edges = self.tree.graph.edges
        return tuple(
            (min(pair), max(pair))
            for pair in pairs
            if len(pair) == 2 and np.isin(edges, pair).all(axis=1).any()
        )

    def within_range(self) -> "Study":
        """Values that are too large for a slider become ones that ask the same."""
        asked, n = self.question, self.tree.graph.n_vertices
        xi = asked.max_expansion
        bounded = replace(
            asked,
            n_clusters=min(asked.n_clusters, max(n + 1, _MOST_CLUSTERS)),
            max_outliers=min(asked.max_outliers, max(n, _MOST_OUTLIERS)),
            max_expansion=xi and min(max(xi, 1 / _LARGEST_EXPANSION), _LARGEST_EXPANSION),
        )
        return self if bounded == asked else replace(self, question=bounded)

    def cluster_names(self, labels: Ints) -> list[str]:
        """What each cluster is called, or "" if it has no name."""
        return follow_names(self.names, labels)

    def named(self, labels: Ints, cluster: int, text: str) -> "Study":
        return replace(self, names=renamed(self.names, labels, cluster, text))

    def marked(self, outliers: Iterable[int], inliers: Iterable[int]) -> "Study":
        """With these marks, on vertices, in place of the present ones."""
        out, kept = with_twins(self.tree, outliers), with_twins(self.tree, inliers)
        if both := set(out) & set(kept):
            raise InputError(
                f"Row {self.row_numbers([min(both)])[0]}, or a row identical to it, is marked both "
                "as an outlier and to stay in. Remove one of the marks."
            )
        return self.asking(force_outliers=out, force_inliers=kept)

    def row_numbers(self, vertices: Iterable[int]) -> list[int]:
        """The rows of the input, counted from 1, which is how marks are stored and typed."""
        return (self.dataset.used_rows[list(vertices)] + 1).tolist()

    def vertices(self, row_numbers: Iterable[int]) -> list[int]:
        """The inverse of `row_numbers`."""
        vertex_of_row = np.full(len(self.dataset.ids), -1)
        vertex_of_row[self.dataset.used_rows] = np.arange(self.dataset.n_vertices)
        found = []
        for row in row_numbers:
            if type(row) is not int or not 1 <= row <= len(vertex_of_row):
                raise InputError(
                    f"Row {row!r} is marked, but rows run from 1 to {len(vertex_of_row):,}."
                )
            if vertex_of_row[row - 1] < 0:
                raise InputError(f"Row {row} is marked, but it was left out. Remove the mark.")
            found.append(int(vertex_of_row[row - 1]))
        return found


def open_study(
    source: Source, options: ReadOptions, weighting: Weighting, progress: Progress = no_progress
) -> Study:
    """Read and weigh a file. The question has the file's own marks, the default λ, and κ = 1."""
    progress(0.0, "Reading the file")
    return study_of(source, options, read_source(source, options), weighting, progress)


def study_of(
    source: Source, options: ReadOptions, dataset: Dataset, weighting: Weighting, progress: Progress
) -> Study:
    tree = _tree(dataset, weighting, progress)
    study = Study(source, options, dataset, weighting, tree, Question(1, 0))
    return study.marked(dataset.force_outliers, dataset.force_inliers).with_default_outliers()


def _tree(as_read: Dataset, weighting: Weighting, progress: Progress) -> WeightedTree:
    dataset = as_read.for_rule(weighting.rule_used)
    return remembered((dataset.digest, weighting), lambda: weigh(dataset, weighting, progress))
