"""What the rules need to know of the graded rows."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.i18n import Words, joined
from engine.methods.common.signs import Signs
from engine.methods.flood.maths.envelope import milder_values_reach
from engine.methods.flood.maths.grading import grade_sections
from engine.methods.flood.views.survey import Survey
from engine.presentation.severity import Severity
from engine.site.facts import WATER_SUBJECTS
from engine.site.water_indicators import UNIT_INFLOW
from engine.tables.numbers import fold, show_number
from engine.tables.units import conversion_factor, show_unit
from engine.uncertainty.arrays import Array, Mask

_FLOWS = (UNIT_INFLOW.unit, "m3/d")


class _Marks(NamedTuple):
    """By section, as lists, which are quicker than arrays to read one at a time."""

    milder_stops: list[bool]
    extreme: list[bool]
    blanks_could_stop: list[bool]
    in_worst_grade: list[list[bool]]  # and by indicator


class SignReader:
    def __init__(self, survey: Survey) -> None:
        self._survey, self._system, self._known = survey, survey.system, survey.known
        self._inflows = [
            index
            for index, column in enumerate(self._system.columns)
            # By its unit as well, so that renaming it switches off no guard.
            if any(word in fold(name) for name in column.names for word in ("inflow", "涌水量"))
            or any(conversion_factor(column.unit, unit) for unit in _FLOWS)
        ]

    @cached_property
    def _firm(self) -> Array:
        """The worse end of each range, with every blank harmless."""
        return np.where(self._known.blank, self._known.safe, self._known.severe)

    @cached_property
    def _marks(self) -> _Marks:
        survey, model = self._survey, self._system.model
        stopping = sum(grade.severity >= Severity.HIGH for grade in self._system.grades) - 1
        differs = survey.is_open.any() or (self._firm != survey.values).any()
        firm = grade_sections(model, self._firm) if differs else survey.grading

        def reaches(values: Array, grade: int, asked: Mask) -> Mask:
            found = np.zeros(len(values), dtype=np.bool_)
            found[asked] = milder_values_reach(model, values[asked], grade)
            return found

        stops = reaches(self._firm, stopping, ~survey.stop)
        extreme = (survey.firmly == 0) | reaches(self._firm, 0, (survey.stop | stops) & (survey.firmly > 0))
        could = survey.is_open & (
            survey.stop | survey.undecided | reaches(self._known.severe, stopping, survey.is_open)
        )
        in_worst = (firm.indicator_grades == 0) & ~self._known.blank
        return _Marks(stops.tolist(), extreme.tolist(), could.tolist(), in_worst.tolist())

    def _value(self, section: int, index: int) -> Words:
        column = self._system.columns[index]
        return joined((column.name, show_number(self._firm[section, index], 4), show_unit(column.unit)), " ")

    def signs(self, section: int) -> Signs:
        survey, marks, blank = self._survey, self._marks, self._known.blank[section]
        stretch = survey.coverage.stretch_at(survey.row(section))
        unknowns: list[int] = []
        if survey.is_open[section]:
            water_is_described = stretch and stretch.facts.keys() & WATER_SUBJECTS
            unseen = [] if water_is_described else [index for index in self._inflows if blank[index]]
            unknowns = np.flatnonzero(blank).tolist() if marks.blanks_could_stop[section] else unseen
        inflows = [self._value(section, index) for index in self._inflows if marks.in_worst_grade[section][index]]
        return Signs(
            stretch,
            unknowns=joined(self._system.columns[index].name for index in unknowns) if unknowns else "",
            extreme=marks.extreme[section],
            milder_stops=marks.milder_stops[section],
            worst_inflow=joined(inflows) if inflows else "",
        )
