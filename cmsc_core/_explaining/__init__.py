"""Solution to explanation."""

from typing import TYPE_CHECKING

from cmsc_core._lazy import load_on_use

if TYPE_CHECKING:
    from cmsc_core._explaining.answer import (
        Answer,
        Goal,
        Question,
        answer_question,
        default_outliers,
        n_free_points,
        with_twins,
    )
    from cmsc_core._explaining.checker import faults, measure
    from cmsc_core._explaining.nearest_settings import remedies
    from cmsc_core._explaining.outliers import REASONS, Outliers, explain_outliers, taking_in
    from cmsc_core._explaining.summary import (
        headline,
        number,
        splitting_note,
        told_apart,
        why_not,
        why_unused,
    )
    from cmsc_core._explaining.tables import (
        boundary_table,
        cluster_table,
        feature_table,
        ids_of,
        most_unusual,
        outlier_table,
        values_of,
    )
    from cmsc_core._explaining.tuning import Suggestion, suggest_clusters
else:
    __getattr__ = load_on_use(__name__)
