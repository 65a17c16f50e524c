"""A graded survey, and what can be said of each of its sections."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.base.i18n import T, Text, Words, joined
from engine.methods.common.graded import GradedRows
from engine.methods.flood.inputs.system import System
from engine.methods.flood.maths.grading import ROUNDING, Grading
from engine.presentation.severity import Grade
from engine.uncertainty.arrays import Array, Indices


@dataclass(frozen=True)
class Survey(GradedRows):
    system: System
    values: Array
    grading: Grading

    def grade(self, section: int) -> Grade:
        return self.system.grades[int(self.grading.grade[section])]

    def fixed_grade(self, section: int) -> Grade:
        return self.system.grades[int(self.grading.fixed_grade[section])]

    @cached_property
    def worse_with_fixed_weights(self) -> NDArray[np.bool_]:
        return self.grading.fixed_grade < self.grading.grade

    @cached_property
    def hides_grade_one(self) -> NDArray[np.bool_]:
        return np.asarray((self.grading.indicator_grades == 0).any(axis=1) & (self.grading.grade > 0))

    @cached_property
    def safer_than_its_indicators(self) -> NDArray[np.bool_]:
        return np.asarray(self.grading.grade > self.grading.indicator_grades.max(axis=1))

    @cached_property
    def flagged(self) -> NDArray[np.bool_]:
        return self.worse_with_fixed_weights | self.hides_grade_one | self.safer_than_its_indicators

    def flags(self, section: int) -> dict[str, Text]:
        """The reasons to doubt a section's grade, by their names in the JSON."""
        flags = {}
        if self.worse_with_fixed_weights[section]:
            flags["fixed_weights_more_severe"] = T("fixed weights give {grade}", grade=self.fixed_grade(section).label)
        if self.hides_grade_one[section]:
            flags["indicator_in_grade_I"] = T(
                "{indicators} in grade {grade}", indicators=self.drivers(section), grade=self.system.grades[0].label
            )
        if self.safer_than_its_indicators[section]:
            flags["safer_than_every_indicator"] = T("every indicator on its own is in a more severe grade")
        return flags

    def drivers(self, section: int) -> Text:
        """The indicators that are, on their own, in the most severe grade of any."""
        grades = self.grading.indicator_grades[section]
        return joined(self.system.columns[index].name for index in np.flatnonzero(grades == grades.min()).tolist())

    def trend(self, section: int) -> Text:
        lean = self.grading.trend[section] - 0.5
        if abs(lean) <= ROUNDING:
            return T("neither way")
        return T("toward danger") if lean > 0 else T("toward safety")

    @cached_property
    def treated_as(self) -> Indices:
        """A section that fixed weights, or all of its indicators, put in a more severe grade is treated as that."""
        grading = self.grading
        return np.asarray(np.min([grading.grade, grading.fixed_grade, grading.indicator_grades.max(axis=1)], axis=0))

    def advice(self, section: int) -> Words:
        return self.system.measures[int(self.treated_as[section])]
