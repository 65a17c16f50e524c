"""How each point stands, in words."""

import math
from functools import cache, cached_property
from typing import Any

import numpy as np

from engine.base.i18n import T, Words, joined, sentences
from engine.methods.common.graded import GradedRows
from engine.methods.common.signs import Signs
from engine.methods.monitoring.inputs.alarms import alarm_of
from engine.methods.monitoring.inputs.cells import moment_of
from engine.methods.monitoring.inputs.survey import Survey
from engine.methods.monitoring.inputs.tables import KIND, LIMITS, READINGS
from engine.methods.monitoring.maths.levels import ALARM, NORMAL, WARNING
from engine.methods.monitoring.maths.series import NONE
from engine.presentation.blocks import Finding
from engine.presentation.severity import Grade, Severity
from engine.site.site import Site
from engine.tables.dates import show_date
from engine.tables.numbers import show_number
from engine.tables.spec import FROM, SECTION, TUBE
from engine.tables.table import Table
from engine.uncertainty.arrays import Array, Mask

LEVEL_KEYS = ("normal", "warning", "alarm")
GRADES = (
    Grade("", T("normal reading"), Severity.LOW),
    Grade("", T("warning"), Severity.MODERATE),
    Grade("", T("alarm"), Severity.EXTREME),
)
_TO_WATCH = Grade("", T("within limits, but watch it"), Severity.MODERATE)
_NOT_JUDGED = Grade("", T("warning: not judged"), Severity.MODERATE)


def known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


def _mm(value: float) -> str:
    return show_number(round(float(value), 2))


class Standing:
    def __init__(self, survey: Survey, site: Site) -> None:
        self.survey, self._site = survey, site
        self.signs = cache(self._signs)  # the rules ask again at every edit of the site

    @cached_property
    def rows(self) -> GradedRows:
        points = self.survey.points
        cells = {
            SECTION.key: tuple(point.name or None for point in points),
            FROM.key: tuple(point.chainage for point in points),
            TUBE.key: tuple(point.tube for point in points),
        }
        table = Table(cells, tuple(point.identity for point in points))
        return GradedRows(table, range(len(points)), np.arange(len(points)))

    @cached_property
    def marked(self) -> Mask:
        return self.survey.rapid | self.survey.speeding_up | self.survey.overdue

    @cached_property
    def _needs_allowed(self) -> Mask:
        """With no allowed value, only a small movement that is not speeding up lets work go on."""
        survey = self.survey
        return survey.unjudged & ((survey.peak > survey.limits.unjudged) | survey.speeding_up)

    @cached_property
    def undecided(self) -> Mask:
        return self.survey.doubted | self.survey.imminent | self._needs_allowed

    @cached_property
    def normal(self) -> Mask:
        survey = self.survey
        normal: Mask = (survey.level == NORMAL) & ~(self.marked | self.undecided | np.isnan(survey.share))
        return normal

    @cached_property
    def order(self) -> Array:
        """Lowest for the worst."""
        survey = self.survey
        rank = 16 * (survey.level == ALARM) + 8 * self.undecided + 4 * survey.speeding_up + 2 * survey.level
        share = np.nan_to_num(survey.share)
        order: Array = -(rank + self.marked + share / (1 + share))
        return order

    def grade(self, point: int) -> Grade:
        survey = self.survey
        if survey.level[point] != ALARM and (survey.doubted[point] or math.isnan(survey.share[point])):
            return _NOT_JUDGED
        return _TO_WATCH if survey.level[point] == NORMAL and self.marked[point] else GRADES[int(survey.level[point])]

    def marks(self, point: int) -> Words:
        survey = self.survey
        marks = (
            (survey.speeding_up, T("speeding up")),
            (survey.rapid, T("rapid")),
            (survey.overdue, T("overdue")),
            (survey.stable, T("stable rate")),
            (survey.closed, T("reading ended")),
            (survey.summed, T("added up from increments")),
        )
        return joined(words for mask, words in marks if mask[point])

    def kind(self, point: int) -> Words:
        return KIND.words(self.survey.points[point].kind)

    def state(self, point: int) -> Words:
        survey = self.survey
        if math.isnan(survey.size[point]):
            return T("no usable reading")
        size, peak, rate = survey.size[point], survey.peak[point], survey.rate[point]
        parts = (
            T("{size} mm on {date}", size=_mm(size), date=show_date(moment_of(survey.last_day[point]))),
            T("at most {size} mm", size=_mm(peak)) if peak > size else "",
            T("no allowed value")
            if survey.unjudged[point]
            else T("{size} mm allowed", size=_mm(survey.allowed[point])),
            "" if math.isnan(rate) else T("{rate} mm/d", rate=_mm(rate)),
            self.marks(point) if str(self.marks(point)) else "",
        )
        return joined(parts, "; ")

    def doubt(self, point: int) -> Words:
        if (row := int(self.survey.faulty_row[point])) != NONE:
            return T("A cell is missing or wrong in {table}, row {row}.", table=READINGS.title, row=row + 1)
        return T("A cell is wrong in {table}.", table=LIMITS.title) if self.survey.doubted[point] else ""

    def advice(self, point: int) -> Words:
        survey = self.survey
        steps = (
            (survey.level[point] == ALARM, T("Stop, keep people out beyond it, and support it by special measures.")),
            (self.grade(point) is GRADES[WARNING], T("Strengthen the support.")),
            (survey.doubted[point], T("Mend the cells listed as problems.")),
            (survey.unjudged[point], T("Enter the allowed displacement.")),
            (survey.imminent[point], T("At this rate it may be in alarm by now. Read it again before going on.")),
            (survey.speeding_up[point], T("Inspect the support now, and find the cause.")),
            (survey.overdue[point], T("Read it today, or mark its reading as ended.")),
            (survey.rapid[point] and not survey.overdue[point], T("Read it at least daily.")),
        )
        if due := [words for applies, words in steps if applies]:
            return sentences(*due)
        return "" if survey.closed[point] else T("Go on reading it.")

    def _summary(self, point: int, grade: Words) -> Words:
        values = {"name": self.rows.full_name(point), "grade": grade, "state": self.state(point)}
        return sentences(T("{name}: {grade} ({state}).", **values), self.doubt(point))

    def _level(self, point: int) -> Words:
        alarm = alarm_of(self.survey, self._site, point)
        return T("alarm since {date}", date=alarm.first.date().isoformat()) if alarm else self.grade(point).label

    def finding(self, point: int) -> Finding:
        return Finding(self._summary(point, self._level(point)), self.grade(point).severity, self.advice(point))

    def _signs(self, point: int) -> Signs:
        survey = self.survey
        if self.normal[point]:
            return Signs()
        said, alarm = self._summary(point, self._level(point)), alarm_of(survey, self._site, point)
        last = None if math.isnan(survey.last_day[point]) else moment_of(survey.last_day[point])
        again = alarm and alarm.raised > alarm.first and not survey.alarm_undated[point]
        return Signs(
            date=alarm.raised if alarm else last,
            alarm=sentences(said, T("It has moved further since its release.") if again else "") if alarm else "",
            unknowns=said if self.undecided[point] else "",
            extreme=bool(
                self._needs_allowed[point]
                or survey.garbled[point]
                or (survey.imminent[point] and survey.speeding_up[point])
            ),
            caution="" if alarm and not self.marked[point] else said,
        )

    def as_json(self, point: int) -> dict[str, Any]:
        survey, own, alarm = self.survey, self.survey.points[point], alarm_of(self.survey, self._site, point)
        last = known(survey.last_day[point])
        return {
            "point": own.name,
            "level": LEVEL_KEYS[survey.level[point]],
            "chainage": own.chainage,
            "line": (own.place.line or None) if own.place else None,
            "kind": own.kind,
            "date": None if last is None else show_date(moment_of(last)),
            "displacement": known(survey.size[point]),
            "peak": known(survey.peak[point]),
            "allowed": known(survey.allowed[point]),
            "rate": known(survey.rate[point]),
            "alarm_date": alarm.first.date().isoformat() if alarm else None,
            "judged": self.grade(point) is not _NOT_JUDGED,
            **{
                mark: bool(getattr(survey, mark)[point])
                for mark in ("rapid", "stable", "speeding_up", "overdue", "closed")
            },
        }
