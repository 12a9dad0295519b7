"""How far two clusterings of the same points agree, and how well one fits known labels."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from cmsc_core._types import OUTLIER, Bools, Ints

UNKNOWN = -2  # A row whose known label is missing.

ARI, NMI, PRECISION, RECALL = "ARI", "NMI", "Outlier precision", "Outlier recall"

_OUTLIER_WORD = re.compile(r"(?<![a-z])(outlier|noise|anomal)|is(outlier|noise|anomal)", re.I)
_OUTLIER_LABEL = re.compile(r"-1|outliers?|noise|anomal(y|ies|ous)", re.I)
_YES = re.compile(r"1|true|yes|y", re.I)


@dataclass(frozen=True, eq=False)
class Known:
    """Known labels as numbers: a class from 0, `OUTLIER` or `UNKNOWN`."""

    labels: Ints
    names: list[str]  # Of the classes.


def as_text(column: pd.Series) -> pd.Series:
    """Labels as the user wrote them: 1 does not become 1.0 because another cell is empty."""
    text = column.astype("str")
    text = text.mask(text == "")
    return text.str.removesuffix(".0") if pd.api.types.is_float_dtype(column) else text


def likely_outlier_label(labels: pd.Series) -> str | None:
    """The label that seems to mean "outlier", such as -1, or "yes" in a column called noise."""
    values = labels.dropna().unique().tolist()
    is_flag = len(values) <= 2 and _OUTLIER_WORD.search(str(labels.name))
    patterns = [_OUTLIER_LABEL, _YES] if is_flag else [_OUTLIER_LABEL]
    return next((text for each in patterns for text in values if each.fullmatch(text)), None)


def known_labels(labels: pd.Series, outlier_label: str | None) -> Known:
    is_outlier = (labels == outlier_label).to_numpy(bool)
    # By length first, numbers come in their natural order.
    names = sorted(
        labels[~is_outlier].dropna().unique(),
        key=lambda name: (len(name) if name.isdigit() else np.inf, name),
    )
    codes = pd.Index(names).get_indexer(labels)
    return Known(np.select([is_outlier, codes < 0], [OUTLIER, UNKNOWN], codes), names)


def partners(labels: Ints, reference: Ints) -> Ints:
    """For each cluster, a cluster of the reference or else -1, so that most points agree.

    No two clusters share a partner, and partners share at least one point.
    """
    n_own, n_reference = (max(int(each.max()) + 1, 0) for each in (labels, reference))
    in_both = (labels >= 0) & (reference >= 0)
    shared = labels[in_both], reference[in_both]
    overlaps = sparse.csr_array((np.ones(len(shared[0])), shared), shape=(n_own, n_reference))
    # A stand-in partner for each cluster, worth less than one point in all, makes a matching exist.
    stand_ins = sparse.eye_array(n_own) / (n_own + 1)
    choices = sparse.hstack([overlaps, stand_ins], format="csr")
    chosen = min_weight_full_bipartite_matching(choices, maximize=True)[1]
    return np.where(chosen < n_reference, chosen, -1)


def renumbered(labels: Ints, reference: Ints) -> Ints:
    """The same clusters, numbered from 0 without gaps, and as their partners where possible."""
    numbers = partners(labels, reference)
    is_free = (numbers < 0) | (numbers >= len(numbers))
    numbers[is_free] = np.setdiff1d(np.arange(len(numbers)), numbers)
    return _translated(labels, numbers)


def disagreements(labels: Ints, reference: Ints) -> Bools:
    """The points in clusters that are not partners, or that only one side calls outliers."""
    partner = partners(labels, reference)
    expected = _translated(labels, np.where(partner >= 0, partner, UNKNOWN))
    return (expected != reference) & (labels != UNKNOWN)


def scores(labels: Ints, known: Known) -> dict[str, float]:
    """Over the rows that have a known label, with the outliers of each side as one more class.

    Precision and recall come only with known outliers. Precision is NaN if none was found.
    """
    from sklearn.metrics import adjusted_rand_score, normalized_mutual_info_score

    has_label = known.labels != UNKNOWN
    truth, found = known.labels[has_label], labels[has_label]
    result = {
        ARI: float(adjusted_rand_score(truth, found)),
        NMI: float(normalized_mutual_info_score(truth, found)),
    }
    n_true, n_found = (int(np.count_nonzero(each == OUTLIER)) for each in (truth, found))
    if n_true:
        n_both = int(np.count_nonzero((truth == OUTLIER) & (found == OUTLIER)))
        result |= {PRECISION: n_both / n_found if n_found else np.nan, RECALL: n_both / n_true}
    return result


def confusion(labels: Ints, known: Known) -> pd.DataFrame:
    """Counts with a row for each class and a column for each cluster, partners on the diagonal.

    Rows and columns are indexed by number, and `OUTLIER` comes last where there is any.
    """
    has_label = known.labels != UNKNOWN
    truth, found = known.labels[has_label], labels[has_label]
    counts, partner = pd.crosstab(truth, found), partners(found, truth)
    paired = sorted(np.flatnonzero(partner >= 0).tolist(), key=partner.__getitem__)

    def in_order(first: list[int], present: pd.Index) -> list[int]:
        rest = present.difference(first)
        return [*first, *rest[rest >= 0], *rest[rest < 0]]

    return counts.loc[
        in_order(partner[paired].tolist(), counts.index), in_order(paired, counts.columns)
    ]


def _translated(labels: Ints, numbers: Ints) -> Ints:
    # Two more places, at indices -2 and -1, keep the negative labels as they are.
    return np.append(numbers, [UNKNOWN, OUTLIER])[labels]
