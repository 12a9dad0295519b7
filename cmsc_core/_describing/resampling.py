"""How far the clusters come back when the data is resampled and all is done anew."""

from dataclasses import dataclass, replace

import numpy as np

from cmsc_core._describing.comparison import partners
from cmsc_core._describing.contrasts import ratio
from cmsc_core._errors import InputError
from cmsc_core._explaining import Question, answer_question
from cmsc_core._reading import Dataset
from cmsc_core._types import OUTLIER, Floats, Ints, Progress, no_progress
from cmsc_core._weighting import Weighting, weigh

_SHARE_KEPT = 0.8
_DRAWS, _DRAWS_IF_LARGE, _LARGE = 20, 8, 10_000
_WAVERING = 0.25


@dataclass(frozen=True, eq=False)
class Stability:
    method: str  # In a sentence.
    recovery: Floats  # For each cluster, its mean Jaccard index with its partner in a draw.
    moves: Floats  # For each vertex, the share of its draws in which it joined another cluster.

    @property
    def wavering(self) -> Ints:
        """The vertices that change sides in a quarter of their draws or more."""
        return np.flatnonzero(self.moves >= _WAVERING)


def stability(
    dataset: Dataset,
    weighting: Weighting,
    question: Question,
    labels: Ints,
    progress: Progress = no_progress,
) -> Stability:
    """Each draw gets its own tree, and is solved exactly for the same κ and share of outliers.

    Marks and shapes are left out, since the question is what the data alone supports.
    """
    k, n = int(labels.max()) + 1, len(labels)
    n_draws = _DRAWS if n <= _LARGE else _DRAWS_IF_LARGE
    generator = np.random.default_rng(0)
    overlap, n_seen, n_moved, n_placed = np.zeros(k), np.zeros(k), np.zeros(n), np.zeros(n)
    for draw in range(n_draws):

        def report(share: float, task: str = "", draw: int = draw) -> None:
            progress((draw + share) / n_draws, f"Draw {draw + 1} of {n_draws}")

        report(0.0)
        vertices, sample = _resampled(dataset, generator)
        allowed = -(-question.max_outliers * len(vertices) // n)
        asked = Question(k, allowed, oddest_first=question.takes_oddest)
        found = answer_question(weigh(sample, weighting, report), asked).best.labels
        if found is None:
            continue
        own = labels[vertices]
        is_placed = (own != OUTLIER) & (found != OUTLIER)
        vertices, own, found = vertices[is_placed], own[is_placed], found[is_placed]
        if not len(own):
            continue
        found = partners(found, own)[found]
        sizes, shared = np.bincount(own, minlength=k), np.bincount(own[own == found], minlength=k)
        overlap += ratio(shared, sizes + np.bincount(found + 1, minlength=k + 1)[1:] - shared)
        n_seen += sizes > 0
        n_moved[vertices] += own != found
        n_placed[vertices] += 1
    if not n_seen.any():
        raise InputError(f"No sample of this data can be cut into {k:,} clusters. Lower κ.")
    how = (
        f"on a random {_SHARE_KEPT:.0%} of the rows"
        if dataset.edges is None
        else "with every link's strength changed at random"
    )
    method = f"The tree was built and solved {n_draws} more times, {how} and without marks."
    return Stability(method, ratio(overlap, n_seen), ratio(n_moved, n_placed))


def _resampled(dataset: Dataset, generator: np.random.Generator) -> tuple[Ints, Dataset]:
    n = dataset.n_vertices
    if dataset.edges is not None:
        # Leaving out nodes would break a sparse network apart. This is as noisy as leaving out a
        # fifth of the links.
        factors = generator.gamma(4, 1 / 4, len(dataset.edges))
        values = factors if dataset.edge_values is None else dataset.edge_values * factors
        return np.arange(n), replace(dataset, edge_values=values)
    kept = np.sort(generator.permutation(n)[: max(1, round(_SHARE_KEPT * n))])
    by_vertex = {
        field: values[kept]
        for field in ("used_rows", "features", "weight", "potential")
        if (values := getattr(dataset, field)) is not None
    }
    matrix = None if dataset.matrix is None else dataset.matrix[np.ix_(kept, kept)]
    return kept, replace(dataset, matrix=matrix, measures=None, **by_vertex)
