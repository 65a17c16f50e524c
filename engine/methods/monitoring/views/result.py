"""The presentation of the points."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engine.base.i18n import T, Words, sentences
from engine.base.progress import Progress
from engine.methods.common.hazard import Hazard
from engine.methods.common.method import Result
from engine.methods.common.sections import chainage_of
from engine.methods.monitoring.inputs.cells import moment_of
from engine.methods.monitoring.inputs.tables import ALLOWED, CHAINAGE, DATE, KIND, LIMITS, POINT
from engine.methods.monitoring.maths.levels import ALARM, WARNING
from engine.methods.monitoring.views.plots import figures
from engine.methods.monitoring.views.standing import Standing, known
from engine.presentation.blocks import Block, Caution, Field, Finding, Heading, Page, Paragraph, ResultTable
from engine.tables.dates import show_date
from engine.uncertainty.arrays import Array, Indices

_PRINTED_POINTS, _DRAWN_POINTS = 200, 3
_SIZE, _RATE = T("Displacement (mm)"), T("Rate (mm/d)")


def _numbers(title: Words, values: Array, number_format: str) -> Field:
    """What is not known may be the worst, so it sorts first."""
    return Field(title, lambda row: known(values[row]), number_format, -np.nan_to_num(values, nan=np.inf))


def _dates(title: Words, days: Array) -> Field:
    return Field(title, lambda row: None if np.isnan(days[row]) else show_date(moment_of(days[row])), order=days)


class MonitoringResult(Result):
    def __init__(self, standing: Standing) -> None:
        self._standing, self._survey = standing, standing.survey
        self._worst_first: Indices = np.argsort(standing.order, kind="stable")

    def input_rows(self) -> Sequence[int]:
        return self._survey.rows

    def worst_item(self) -> int:
        return int(self._worst_first[0]) if self._survey.points else 0

    def all_graded(self) -> bool:
        return not self._survey.unjudged.any()

    def conclusion(self) -> Sequence[Finding | Caution]:
        standing, survey = self._standing, self._survey
        if not survey.points:
            return [Finding(T("No point had been read by this day."), None)]
        worst = standing.finding(self.worst_item())
        counts = T(
            "Points: {total}. Alarms: {alarms}. Warnings: {warnings}.",
            total=len(survey.points),
            alarms=int((survey.level == ALARM).sum()),
            warnings=int((survey.level == WARNING).sum()),
        )
        others = np.arange(len(survey.points)) != self.worst_item()
        named = [
            T("{what}: {names}.", what=what, names=standing.rows.names(points, standing.order, full=True))
            for what, mask in (
                (T("Speeding up"), survey.speeding_up),
                (T("Overdue"), survey.overdue),
                (T("Not judged, and possibly worse"), survey.doubted | survey.unjudged),
            )
            if (mask & others).any() and (points := np.flatnonzero(mask)).size
        ]
        return [replace(worst, text=sentences(worst.text, counts)), *([Caution(sentences(*named))] if named else [])]

    def overview(self) -> ResultTable:
        standing, survey = self._standing, self._survey
        fields = [
            Field(POINT.name, standing.rows.name),
            Field(CHAINAGE.name, lambda point: chainage_of(standing.rows.table, point)),
            Field(T("Alert level"), standing.grade, order=standing.order),
            Field(T("Trend"), standing.marks),
            _numbers(_SIZE, survey.size, ".1f"),
            _numbers(_RATE, survey.rate, ".2f"),
            _numbers(ALLOWED.title, survey.allowed, ""),
            _dates(T("Last read"), survey.last_day),
            *([Field(KIND.name, standing.kind)] if any(point.kind for point in survey.points) else []),
        ]
        return ResultTable(T("Results"), fields, len(survey.points))

    def _figures(self, point: int) -> list[Block]:
        return [*figures(self._survey, point, self._standing.rows.full_name(point))]

    def _history(self, point: int) -> ResultTable:
        own = self._survey.history(point)
        fields = [_dates(DATE.name, own.days), _numbers(_SIZE, own.size, ".2f"), _numbers(_RATE, own.rate, ".2f")]
        return ResultTable(self._standing.rows.full_name(point), fields, len(own.days))

    def pages(self, item: int) -> Sequence[Page]:
        if not self._survey.points:
            return [Page(T("Answer"), lambda _: [])]
        finding = [] if item == self.worst_item() else [self._standing.finding(item)]
        return [
            Page(T("Answer"), lambda _: [*finding, *self._figures(item)]),
            Page(T("Readings"), lambda _: [self._history(item)]),
        ]

    def measures(self) -> Sequence[Block]:
        standing, groups = self._standing, dict[tuple[str, str], list[int]]()
        for point in self._worst_first.tolist():
            groups.setdefault((str(standing.grade(point).label), str(standing.advice(point))), []).append(point)
        rows = [
            (standing.grade(own[0]), standing.rows.names(np.array(own), standing.order, 8), standing.advice(own[0]))
            for (_, advice), own in groups.items()
            if advice
        ]
        return [ResultTable.of("", [T("Alert level"), POINT.name, T("What to do")], rows)] if rows else []

    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        whole, printed = self.overview(), self._worst_first[:_PRINTED_POINTS].tolist()
        rows = [[field.value(point) for field in whole.fields] for point in printed]
        blocks: list[Block] = [ResultTable.of(whole.title, [(one.title, one.format) for one in whole.fields], rows)]
        if whole.length > len(printed):
            blocks.append(Paragraph(T("These are the worst {count}. The workbook lists every point.", count=len(rows))))
        for point in dict.fromkeys([*printed[:_DRAWN_POINTS], *([item] if printed and item is not None else [])]):
            heading = Heading(T("In detail: {name}", name=self._standing.rows.full_name(point)))
            blocks += [heading, self._standing.finding(point), *self._figures(point)]
        return blocks

    def basis(self) -> Sequence[Block]:
        method = T(
            "A point's level goes by the greatest magnitude that it has shown, against the allowed displacement. Only "
            "readings count, and no curve is extrapolated. An alarm holds the work until it is released. The readings "
            "are not printed; the exported workbook holds them."
        )
        return [Paragraph(sentences(method, LIMITS.help))]

    def sheets(self) -> Sequence[ResultTable]:
        return [self.overview()]

    def hazard(self) -> Hazard:
        standing = self._standing
        return Hazard(
            standing.rows,
            standing.grade,
            standing.state,
            standing.doubt,
            standing.advice,
            lambda point: bool(self._survey.level[point] == ALARM),
            decided=lambda point: not standing.undecided[point],
            uneventful=np.flatnonzero(standing.normal).tolist(),
            order=lambda point: float(standing.order[point]),
            signs=standing.signs,
        )

    def to_json(self) -> dict[str, Any]:
        return {"readings": [self._standing.as_json(point) for point in range(len(self._survey.points))]}
