"""A graded survey, and what can be said of each of its sections."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.i18n import T, Text, Words, joined
from engine.methods.flood.grading import ROUNDING, Grading, Indices
from engine.methods.flood.system import System
from engine.severity import Grade
from engine.tables.sections import name_of, name_with_chainage
from engine.tables.table import Table
from engine.uncertainty.cloud import Array


@dataclass(frozen=True)
class Survey:
    """An item is any filled row. A section, here, is the index of a graded one in `values` and `grading`."""

    system: System
    table: Table
    rows: Sequence[int]  # by item
    items: Indices  # by section
    values: Array
    grading: Grading

    @cached_property
    def _sections(self) -> Indices:
        sections = np.full(len(self.rows), -1)
        sections[self.items] = np.arange(len(self.items))
        return sections

    def section_of(self, item: int) -> int | None:
        section = int(self._sections[item])
        return None if section < 0 else section

    def name(self, section: int) -> Words:
        return name_of(self.table, self.rows[self.items[section]])

    def full_name(self, section: int) -> Words:
        return name_with_chainage(self.table, self.rows[self.items[section]])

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

    def flags(self, section: int) -> dict[str, Text]:
        """The reasons to doubt a section's grade, by their names in the JSON."""
        flags = {}
        if self.worse_with_fixed_weights[section]:
            flags["fixed_weights_more_severe"] = T("fixed weights give {grade}", grade=self.fixed_grade(section).label)
        if self.hides_grade_one[section]:
            flags["indicator_in_grade_I"] = T(
                "{indicators} in grade {grade}", indicators=self.drivers(section), grade=self.system.grades[0].label
            )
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
