"""The indicators' values from the site's ground, and how they and the Sections table fill one another's blanks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.base.i18n import render
from engine.base.problems import Level
from engine.methods.common.coverage import Coverage
from engine.methods.flood.inputs.defaults import STOCK_COLUMNS
from engine.methods.flood.inputs.system import System
from engine.methods.flood.maths.ranges import REACH
from engine.site.facts import Fact, Facts
from engine.site.observations import Observation
from engine.tables.columns import NumberColumn, as_array
from engine.tables.headers import match_header
from engine.tables.ranges import RangeColumn
from engine.tables.table import EXTRA
from engine.tables.units import conversion_factor, convert
from engine.uncertainty.arrays import Array, Indices, Mask


@dataclass(frozen=True)
class Known:
    """By row and indicator. A blank spans the whole grade axis."""

    safe: Array
    severe: Array
    blank: Mask

    def of(self, rows: Indices) -> "Known":
        return Known(self.safe[rows], self.severe[rows], self.blank[rows])


class Link:
    """How one indicator reads the site. One of the site's own is read from a kept column that has its name."""

    def __init__(self, column: NumberColumn, coverage: Coverage) -> None:
        self._coverage, self._ground = coverage, coverage.site.ground_rows.table
        stock = STOCK_COLUMNS.get(render(column.name, "en"))
        self._factor = conversion_factor(stock.unit, column.unit) if stock else None
        self._subject = stock.key if stock and self._factor else ""
        self._own = RangeColumn(column.key, column.name, unit=column.unit, valid=column.valid)
        self._kept = [
            (key, heading)
            for key in self._ground.columns
            if key.startswith(EXTRA) and not self._subject
            for _, heading in match_header(key.removeprefix(EXTRA), [self._own])
            if (self._own.heading_fault(heading) or ("", Level.NOTE))[1] is not Level.ERROR
        ]

    def converted(self, facts: Facts) -> list[Fact]:
        factor = self._factor or 1
        return [
            Fact(convert(f.low, factor), convert(f.high, factor), f.given, f.origin)
            for f in facts.get(self._subject, ())
        ]

    def _kept_in(self, observation: Observation) -> Iterator[Fact]:
        for key, heading in self._kept:
            cell = self._own.accept(self._ground.cell(observation.row, key), heading)
            if (ends := self._own.ends(cell)) and not self._own.fault(cell):
                yield Fact(*ends, self._own.with_unit(cell), observation.origin)

    def _from_kept(self, row: int) -> list[Fact]:
        stretch = self._coverage.stretch_at(row) if self._kept else None
        return [fact for one in (stretch.observations if stretch else ()) for fact in self._kept_in(one)]

    def in_row(self, observation: Observation) -> list[Fact]:
        return [*self.converted(observation.facts), *self._kept_in(observation)]

    def facts(self, row: int, known: Sequence[tuple[Facts, Facts]], has_own: bool) -> list[Fact]:
        """Empty unless each stretch of the row has one. What is usual counts only where nothing else is said."""
        found = [
            self.converted(facts) or self._from_kept(row) or ([] if has_own else self.converted(usual))
            for facts, usual in known
        ]
        return [fact for one in found for fact in one] if all(found) else []


def known_values(system: System, coverage: Coverage) -> Known:
    """For every row of the coverage's table."""
    count, scales = system.model.grade_count, system.model.scales
    signs = np.array([1.0 if scale.rising else -1.0 for scale in scales])  # so that the greater is the worse
    own = signs * np.column_stack([as_array(coverage.table.column(column.key)) for column in system.columns])
    safe, severe, links = own.copy(), own.copy(), [Link(column, coverage) for column in system.columns]
    for row, stretch in zip(coverage.stretch_rows, coverage.stretches, strict=True):
        if stretch.sections:
            safe[row] = severe[row] = np.fmax.reduce(own[stretch.sections])
    unfilled = np.flatnonzero(np.isnan(own).any(axis=1)).tolist()
    for row in () if coverage.knows_nothing else {*unfilled, *coverage.stretch_rows}:
        known = coverage.site_facts(row)
        for index, (link, has_own) in enumerate(zip(links, (~np.isnan(safe[row])).tolist(), strict=True)):
            if has_own and row < coverage.own_count:
                continue
            for fact in link.facts(row, known, has_own):
                low, high = sorted((signs[index] * fact.low, signs[index] * fact.high))
                safe[row, index], severe[row, index] = np.fmax(safe[row, index], low), np.fmax(severe[row, index], high)
    ends = np.array([scale.value(np.array([count + REACH, -REACH])) for scale in scales]).T
    ends, blank = np.clip(ends, *np.transpose(system.limits)), np.isnan(safe)

    def closed(values: Array, end: Array) -> Array:
        values = np.where(np.isfinite(values), signs * values, end)
        return np.asarray(np.clip(values, *np.transpose(system.limits)))

    return Known(closed(safe, ends[0]), closed(severe, ends[1]), blank)
