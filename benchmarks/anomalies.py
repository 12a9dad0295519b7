"""Score CMSC's outlier scores and those of its peers on sets with known anomalies.

python benchmarks/anomalies.py DATA_DIR
"""

import warnings
from collections.abc import Callable

import numpy as np
from real_sets import load_sets, parser_for, report
from sklearn.ensemble import IsolationForest
from sklearn.metrics import roc_auc_score
from sklearn.neighbors import LocalOutlierFactor, NearestNeighbors
from sklearn.preprocessing import scale

from cmsc_core import CMSC
from cmsc_core._types import Floats

METHODS: dict[str, Callable[[Floats], Floats]] = {
    "CMSC": lambda X: CMSC(1).fit(X).outlier_scores_,
    "classic": lambda X: CMSC(1, rule="classic").fit(X).outlier_scores_,
    "Isolation Forest": lambda X: -IsolationForest(random_state=0).fit(X).score_samples(X),
    "LOF": lambda X: -LocalOutlierFactor(20).fit(X).negative_outlier_factor_,
    "50 neighbours": lambda X: NearestNeighbors(n_neighbors=50).fit(X).kneighbors()[0].mean(axis=1),
}


def main() -> None:
    arguments, rows = parser_for("Score outlier scores.", list(METHODS)).parse_args(), []
    warnings.simplefilter("ignore")
    for real in load_sets(arguments.data_dir, "anomalies", arguments.parts):
        for method in arguments.methods:
            scores = METHODS[method](scale(real.data.astype(np.float64)))
            top = np.argsort(-scores, kind="stable")[: real.labels.sum()]
            rows.append(("ROC AUC", real, method, roc_auc_score(real.labels, scores)))
            rows.append(("Precision", real, method, real.labels[top].mean()))
    report(rows)


if __name__ == "__main__":
    main()
