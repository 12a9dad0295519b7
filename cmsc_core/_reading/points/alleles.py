"""Whether whole numbers only name variants, as allele numbers do, so that size means nothing."""

import numpy as np

from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.columns import Column
from cmsc_core._reading.cells.markers import ALLELE_CALL
from cmsc_core._reading.cells.table import matches
from cmsc_core._reading.findings import Findings

_FEWEST_LOCI, _SAMPLE_COLUMNS, _SAMPLE_ROWS = 4, 60, 2000
# How many times more often two rows agree than the range of the numbers would explain.
_SUSPECT, _EVIDENT = 8, 30


def has_allele_calls(features: list[Column]) -> bool:
    return any(c.has_units and matches(c.text, ALLELE_CALL).any() for c in features)


def are_alleles(features: list[Column], findings: Findings) -> bool:
    sample = features[:: len(features) // _SAMPLE_COLUMNS + 1]
    if len(features) < _FEWEST_LOCI or not all(column.is_whole for column in sample):
        return False
    values = np.column_stack([column.values[:_SAMPLE_ROWS] for column in sample])
    known = values[~np.isnan(values)]
    if not len(known) or known.min() < -1 or np.mean(known <= 0) > 0.15:  # Counts have many zeros.
        return False
    agreement = np.median([_excess_agreement(column) for column in values.T])
    start_at_one = np.mean((values == 1).any(axis=0)) > 0.5
    if (
        has_allele_calls(features)
        or all(names.is_locus(column.name) for column in sample[1:])
        or (agreement > _EVIDENT and start_at_one)
    ):
        findings.doubt(
            "The numbers look like allele numbers or other codes, so rows are compared by how "
            "many of them differ.",
            "Read them as amounts",
            metric="euclidean",
        )
        return True
    if agreement > _SUSPECT:
        findings.doubt(
            "The numbers are read as amounts, but they repeat as allele numbers or codes do.",
            "Count only whether they differ",
            metric="hamming",
        )
    return False


def _excess_agreement(values: np.ndarray) -> float:
    distinct, counts = np.unique(values[np.abs(values) < 2**53], return_counts=True)
    if len(distinct) < 2:
        return 0.0
    n = counts.sum()
    step = np.gcd.reduce(np.diff(distinct).astype(np.int64))  # Amounts may be rounded.
    return float((counts * (counts - 1)).sum() / (n * (n - 1)) * np.ptp(distinct) / step)
