"""Solution to explanation."""

from typing import TYPE_CHECKING

from cmsc_core._lazy import load_on_use

if TYPE_CHECKING:
    from cmsc_core._explaining.answer import Answer, answer_question, expansions_for
    from cmsc_core._explaining.checker import check, faults, measure
    from cmsc_core._explaining.nearest_settings import remedies
    from cmsc_core._explaining.outliers import (
        REASONS,
        describe_outliers,
        explain_outliers,
        taking_in,
    )
    from cmsc_core._explaining.question import (
        Question,
        default_outliers,
        library_keywords,
        most_oddest,
        n_free_points,
        set_up,
        with_twins,
    )
    from cmsc_core._explaining.reshaping import (
        Changes,
        coming_along,
        cutting,
        keeping_together,
        marking,
        splitting,
    )
    from cmsc_core._explaining.spending import Spending, how_spent, why_unused
    from cmsc_core._explaining.summary import headline, number, splitting_note, told_apart, why_not
    from cmsc_core._explaining.tables import (
        boundary_table,
        cluster_table,
        ids_of,
        names_of,
        values_of,
    )
    from cmsc_core._explaining.tuning import Suggestion, level_names, suggest_clusters
else:
    __getattr__ = load_on_use(__name__)
