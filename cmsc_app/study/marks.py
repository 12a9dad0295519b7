"""What the visitor did to rows, by row numbers from 1: as files, links and commands hold it."""

from dataclasses import dataclass

from cmsc_app.study.model import Study
from cmsc_core._errors import InputError
from cmsc_core._explaining import set_up, with_twins


@dataclass(frozen=True)
class Marks:
    """None leaves that kind of mark as it is."""

    force_outliers: list[int] | None = None
    force_inliers: list[int] | None = None
    together: list[list[int]] | None = None
    cuts: list[list[int]] | None = None

    @classmethod
    def of(cls, study: Study) -> "Marks":
        question, rows = study.question, study.row_numbers
        return cls(
            rows(question.force_outliers),
            rows(question.force_inliers),
            [rows(group) for group in question.together],
            [rows(ends) for ends in question.cuts],
        )

    def put_on(self, study: Study) -> Study:
        """Either list of single rows replaces both, so that a column of marks can be overruled."""
        if self.force_outliers is not None or self.force_inliers is not None:
            listed = self.force_outliers or [], self.force_inliers or []
            study = study.marked(*map(study.vertices, listed))
        if self.together is not None:
            groups = (with_twins(study.tree, study.vertices(rows)) for rows in self.together)
            study = study.asking(together=tuple(group for group in groups if len(group) > 1))
        if self.cuts is not None:
            study = study.asking(cuts=tuple(_edge(study, rows) for rows in self.cuts))
        if self.together or self.cuts:
            set_up(study.tree, study.question)  # Refuses marks that contradict each other.
        return study


def _edge(study: Study, rows: list[int]) -> tuple[int, int]:
    if edges := study.edges_among([tuple(study.vertices(rows))]):
        return edges[0]
    raise InputError(
        f"A cut names the rows {rows!s:.60}, but they are not the two ends of an edge of the tree. "
        "Remove that cut."
    )
