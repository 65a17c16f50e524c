"""Every point's readings in the order of time, and how each point stands on a given day."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.base.clock import is_set
from engine.base.i18n import T
from engine.base.problems import Problem, has_errors
from engine.methods.monitoring.inputs.cells import Cells, day_of, read_cells
from engine.methods.monitoring.inputs.limits import read_limits
from engine.methods.monitoring.inputs.points import Point, find_points
from engine.methods.monitoring.inputs.recent import Recent
from engine.methods.monitoring.inputs.tables import DATE, DISPLACEMENT, LIMITS, READINGS
from engine.methods.monitoring.maths import levels, series
from engine.methods.monitoring.maths.levels import ALARM, WARNING
from engine.methods.monitoring.maths.series import NONE, Runs, at
from engine.site.alignment import Alignment
from engine.site.site import Site
from engine.tables.table import Inputs, Table
from engine.uncertainty.arrays import Array, Indices, Mask

_ANEW = T("it falls to 0. If the point was set anew, add its earlier total to this reading and the later ones.")


@dataclass(frozen=True)
class History:
    """The sound readings of one point, up to today."""

    days: Array
    size: Array
    allowed: Array
    rate: Array

    @property
    def share(self) -> Array:
        """Of the allowed value."""
        return self.size / self.allowed


class Survey:
    """Its public arrays are by point, and NaN where nothing is known. Points are in the order of their last rows."""

    def __init__(self, cells: Cells, limits: Table, alignment: Alignment, today: datetime.date, replay: bool) -> None:
        """In a `replay` of another day, what is dated after it had not happened. Otherwise its date is a slip."""
        self.today = day_of(today)
        self.limits, faults = read_limits(limits)
        future = cells.days >= self.today + 1
        self.problems: Sequence[Problem] = [*faults, *_future_problem(cells, future), *cells.problems]
        kept = np.flatnonzero(~future if replay else ~(future & cells.empty))
        self.points, self.rows, point = _numbered(cells, alignment, kept)
        by_time = np.lexsort((cells.days[kept], point))  # rows with no date come last
        order, runs = kept[by_time], Runs(point[by_time])
        days, closed = cells.days[order], cells.closed[order]
        cumulative, raw = cells.cumulative[order], cells.raw[order]
        size = series.displacements(runs, cumulative, raw, cells.initial[order], cells.increment[order])
        allowed = runs.carried(cells.allowed[order])
        allowed = np.where(np.isnan(allowed), self.limits.allowed, allowed)
        dated = days < self.today + 1
        sound = dated & ~np.isnan(size)
        self._follow(runs.point[sound], days[sound], size[sound], allowed[sound])

        self.allowed = allowed[runs.ends]
        self.peak: Array = runs.greatest(size)
        self.share = runs.greatest(size / allowed)
        self.alarm_undated = runs.any(~dated & (levels.levels(size / allowed, self.limits) == ALARM))
        self.summed = runs.any(sound & np.isnan(cumulative) & np.isnan(raw))
        self.closed = at(days, runs.last(closed & dated)) >= at(days, runs.last(dated))
        anew = series.set_anew(runs, cumulative)
        self.problems = [
            *self.problems,
            *(READINGS.problem(r, DISPLACEMENT.key, _ANEW) for r in cells.rows[order][anew].tolist()),
        ]
        self.faulty_row = _faulty_rows(cells, order, runs, dated, anew)
        self.garbled: Mask = runs.any(anew) | cells.unreadable[order][runs.ends]
        self.doubted: Mask = (self.faulty_row != NONE) | has_errors(faults)
        self.unjudged: Mask = np.isnan(self.allowed)
        # What cannot be judged is never normal.
        unknown = self.doubted | np.isnan(self.share)
        self.level = np.maximum(levels.levels(self.share, self.limits), np.where(unknown, WARNING, 0))
        self.age = self.today - np.floor(self.last_day)
        self.overdue = ~self.closed & (self.age > levels.intervals(self.rate, self.limits))
        self.rapid = ~self.closed & (np.abs(self.rate) > self.limits.rapid)
        self.stable = np.abs(self.rate) < self.limits.stable
        self.speeding_up: Mask = ~self.closed & self._gaining
        near = levels.nears_alarm(self.size, self.rate, np.maximum(self.age, 1), self.allowed, self.limits)
        self.imminent: Mask = near & self.rapid & (self.speeding_up | self.overdue)

    def _follow(self, point: Indices, days: Array, size: Array, allowed: Array) -> None:
        before = series.earlier(point, days, self.limits.window)
        rate = series.rates(days, size, before)
        self._all, self._edges = History(days, size, allowed, rate), np.searchsorted(point, range(len(self.points) + 1))
        last = np.where(np.diff(self._edges) > 0, self._edges[1:] - 1, NONE)
        steps = np.append(before, NONE)  # so that the step back from no reading is no reading
        self.last_day, self.size, self.rate = at(days, last), at(size, last), at(rate, last)
        self._gaining = levels.speeding_up(self.rate, at(rate, steps[last]), at(rate, steps[steps[last]]), self.limits)

    def history(self, point: int) -> History:
        own, whole = slice(*self._edges[point : point + 2]), self._all
        return History(whole.days[own], whole.size[own], whole.allowed[own], whole.rate[own])

    def first_alarm(self, point: int) -> int | None:
        """In its history."""
        found = np.flatnonzero(levels.levels(self.history(point).share, self.limits) == ALARM)
        return int(found[0]) if found.size else None


def _future_problem(cells: Cells, future: Mask) -> list[Problem]:
    """One for all, since a report on an earlier day may leave out thousands."""
    rows = cells.rows[future & ~cells.empty]
    message = T("it is in the future, so the reading replaces nothing. Such rows: {count}.", count=len(rows))
    return [READINGS.problem(row, DATE.key, message) for row in rows[:1].tolist()]


def _numbered(cells: Cells, alignment: Alignment, kept: Indices) -> tuple[list[Point], list[int], Indices]:
    """The points of the kept rows, the last row of each, and each kept row's point."""
    points, owner = find_points(cells, alignment)
    last = np.full(len(points), NONE)
    np.maximum.at(last, owner[kept], cells.rows[kept])
    ranked = np.argsort(last)[np.count_nonzero(last == NONE) :]
    numbers = np.full(len(points), NONE)
    numbers[ranked] = np.arange(len(ranked))
    return [points[index] for index in ranked.tolist()], last[ranked].tolist(), numbers[owner[kept]]


def _faulty_rows(cells: Cells, order: Indices, runs: Runs, dated: Mask, anew: Mask) -> Indices:
    """For each point, a row without which its state is not known. A later reading makes up for a lost one."""
    days, lost = cells.days[order], (cells.unreadable | cells.empty)[order]
    cumulative, raw = ~np.isnan(cells.cumulative[order]), ~np.isnan(cells.raw[order])
    made_up_for = days < at(days, runs.last(dated & (cumulative | raw)))[runs.point]
    has_zero = (runs.latest(cumulative | raw) != NONE) | runs.any(~np.isnan(cells.initial[order]))[runs.point]
    lost_zero = cells.unreadable[order] & ~has_zero & runs.any(raw & ~cumulative)[runs.point]
    found = runs.last(~dated | cells.bad_basis[order] | (lost & ~made_up_for) | lost_zero | anew)
    return np.where(found == NONE, NONE, cells.rows[order[found]])


_cells, _surveys = Recent[Cells](2), Recent[Survey]()


def survey_of(inputs: Inputs, site: Site) -> Survey:
    """Of the site, only the lines and breaks count, so that an entry in the log costs nothing here."""
    readings, limits, replay = inputs[READINGS.key], inputs[LIMITS.key], is_set()

    def make() -> Survey:
        cells = _cells.get([readings], None, lambda: read_cells(readings))
        return Survey(cells, limits, site.alignment, site.today, replay)

    return _surveys.get([readings, limits, site.inputs["lines"], site.inputs["breaks"]], (site.today, replay), make)
