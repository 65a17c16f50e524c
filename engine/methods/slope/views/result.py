"""The presentation of all the slopes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engine.base.i18n import T, joined, render, sentences
from engine.base.progress import Progress
from engine.methods.common.graded import NOT_GRADED_PAGE, GradedRows
from engine.methods.common.hazard import Hazard
from engine.methods.common.method import Result
from engine.methods.common.sections import name_of
from engine.methods.common.signs import Signs
from engine.methods.slope.inputs.slopes import OneSlope
from engine.methods.slope.views import plots
from engine.methods.slope.views.one_slope import SlopeView
from engine.methods.slope.views.verdict import UNDECIDED, shown_factor
from engine.presentation.blocks import Block, Caution, Finding, Heading, Page, Paragraph, ResultTable, pinned
from engine.presentation.severity import Severity
from engine.tables.spec import FROM, SECTION, TO, TUBE
from engine.tables.table import Table


class SlopeResult(Result):
    def __init__(
        self, slopes: Sequence[OneSlope], views: Sequence[SlopeView | None], sketches: Sequence[Sequence[Block]]
    ) -> None:
        """A slope whose inputs are not usable has no view, and shows its sketch. At least one has a view."""
        self.slopes, self.views, self.sketches = slopes, views, sketches
        self._found = [view for view in views if view]
        keys = [column.key for column in (SECTION, FROM, TO, TUBE)]
        columns = {key: tuple(slope.place.get(key) for slope in slopes) for key in keys}
        table = Table(columns, tuple(slope.identity for slope in slopes))
        self._rows = GradedRows(table, range(len(slopes)), np.flatnonzero([view is not None for view in views]))
        # Lowest for the worst: by severity, and within one by the margin, which the arctangent keeps below 1.
        self._order = np.array(
            [np.arctan(view.verdict.deciding.margin) / 2 - view.grade.severity for view in self._found]
        )
        self._alone = len(slopes) == 1

    @property
    def first(self) -> SlopeView | None:
        """The one that Settings names, if there is one."""
        return self.views[-1 if self.slopes[-1].row is None else 0]

    def input_rows(self) -> Sequence[int]:
        return [slope.row for slope in self.slopes if slope.row is not None]

    def worst_item(self) -> int:
        return int(self._rows.items[self._order.argmin()])

    def conclusion(self) -> Sequence[Finding | Caution]:
        worst, *cautions = self._found[int(self._order.argmin())].conclusion()
        short = sum(view.grade.severity >= Severity.HIGH for view in self._found)
        if short > 1:
            count = T("Slopes that are not safe enough: {count} of {total}.", count=short, total=len(self.slopes))
            worst = replace(worst, text=sentences(worst.text, count))
        return [worst, *cautions, *self._rows.ungraded_caution()]

    def overview(self) -> ResultTable:
        if self._alone:
            return self._found[0].overview()
        rows, found = self._rows, self._found
        fields = [
            pinned(rows.field(T("Verdict"), lambda section: found[section].grade, self._order, T("not graded"))),
            rows.numbers(plots.FACTOR, np.array([shown_factor(view.verdict.deciding) for view in found])),
            rows.field(
                T("Required factor of safety"),
                lambda section: found[section].verdict.deciding.required,
                number_format="",
            ),
        ]
        return rows.result_table(T("Results"), fields)

    def pages(self, item: int) -> Sequence[Page]:
        if not (view := self.views[0 if self._alone else item]):
            return [
                Page(NOT_GRADED_PAGE.title, lambda progress: [*NOT_GRADED_PAGE.build(progress), *self.sketches[item]])
            ]
        first, *others = view.pages()
        if item == self.worst_item() or self._alone:
            return [first, *others]
        return [Page(first.title, lambda progress: [*view.conclusion(), *first.build(progress)]), *others]

    def _heading(self, section: int) -> list[Block]:
        return [] if self._alone else [Heading(self._rows.full_name(section))]

    def work_out_measures(self, progress: Progress) -> None:
        for at, view in enumerate(self._found):
            view.remedies(progress.part(at / len(self._found), (at + 1) / len(self._found)))

    def measures(self) -> Sequence[Block]:
        return [block for at, view in enumerate(self._found) for block in (*self._heading(at), *view.measures())]

    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        if self._alone:
            return self._found[0].evidence()
        blocks: list[Block] = [self.overview()]
        for section, view in enumerate(self._found):
            blocks += [*self._heading(section), *view.conclusion(), *view.evidence()]
        return blocks

    def basis(self) -> Sequence[Block]:
        method = T(
            "After Hall's analysis of the CHASM model. Seepage is two-dimensional Richards flow in van "
            "Genuchten–Mualem soil. Stability is by Bishop's simplified method on circles, and by Spencer's or "
            "Morgenstern and Price's on surfaces of any shape; the least factor governs. Hydraulic parameters are "
            "sampled for each soil class; strengths and unit weights are intervals, which give bounds on the "
            "probability of failure."
        )
        limits = T(
            "Limits: sliding in one cross-section only, with no wedges, toppling, rockfall or tunnel opening. An "
            "earthquake is a steady level force, and does not come with the storm. The probability is for this storm, "
            "not for a year. Published soil classes are second-hand and no substitute for tests. Only one layer is "
            "uncertain."
        )
        return [Paragraph(method), Paragraph(limits)]

    def sheets(self) -> Sequence[ResultTable]:
        if self._alone:
            return self._found[0].sheets()
        own = (
            replace(table, title=joined((str(item + 1), table.title), " "))
            for item, view in enumerate(self.views)
            for table in (view.sheets() if view else ())
        )
        return [self.overview(), *own]

    def hazard(self) -> Hazard:
        found = self._found
        return Hazard(
            self._rows,
            lambda section: found[section].grade,
            lambda section: found[section].verdict.summary(),
            lambda section: sentences(*(block.text for block in found[section].conclusion()[1:])),
            lambda section: found[section].advice,
            lambda section: found[section].grade.severity >= Severity.HIGH,
            decided=lambda section: found[section].grade is not UNDECIDED,
            order=lambda section: float(self._order[section]),
            signs=lambda section: Signs(extreme=found[section].grade.severity is Severity.EXTREME),
        )

    def to_json(self) -> dict[str, Any]:
        none = {"factor_of_safety": None, "governing": None}
        slopes = [
            {
                "name": render(name_of(self._rows.table, item), "en"),
                **{key: slope.place.get(key) for key in (FROM.key, TO.key)},
                **(view.to_json() if view else none),
                **(view.verdict_json() if view else {"verdict": None, "reservations": []}),
            }
            for item, (slope, view) in enumerate(zip(self.slopes, self.views, strict=True))
        ]
        if self.slopes[-1].row is None:
            slopes.insert(0, slopes.pop())
        return {**(self.first.to_json() if self.first else none), "slopes": slopes}
