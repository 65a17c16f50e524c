"""A graded survey, and what can be said of each of its sections."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.base.i18n import T, Text, Words, joined, sentences
from engine.base.progress import Progress
from engine.methods.common.coverage import Coverage
from engine.methods.common.graded import GradedRows
from engine.methods.common.signs import Decision
from engine.methods.common.verdicts import JudgedRows
from engine.methods.flood.inputs.ground import Known
from engine.methods.flood.inputs.system import System
from engine.methods.flood.maths.grading import ROUNDING, Grading, grade_sections
from engine.methods.flood.maths.ranges import possible_grades
from engine.presentation.severity import Grade, Severity
from engine.uncertainty.arrays import Array, Indices, Mask


@dataclass(frozen=True)
class Survey(JudgedRows):
    coverage: Coverage
    system: System
    known: Known
    values: Array  # within ranges and blanks, the most dangerous that were found
    grading: Grading
    best: Indices  # the best grade that is still possible
    treated_as: Indices  # at worst, and with the cross-check
    firmly: Indices  # the same, were every blank harmless

    @classmethod
    def of(cls, rows: GradedRows, coverage: Coverage, system: System, known: Known, progress: Progress) -> "Survey":
        model, values = system.model, known.severe.copy()
        inexact = np.flatnonzero((known.safe != known.severe).any(axis=1))
        safe, severe = known.safe[inexact], known.severe[inexact]
        if inexact.size:
            possible = possible_grades(model, safe, severe, progress.part(0, 0.3))
            values[inexact] = possible.values
        grading = grade_sections(model, values, progress.part(0.6, 1))
        best, treated_as, firmly = grading.grade.copy(), grading.treated_as, grading.treated_as
        if inexact.size:
            harmless = possible_grades(
                model, safe, np.where(known.blank[inexact], safe, severe), progress.part(0.3, 0.6)
            )
            best[inexact], firmly[inexact] = np.maximum(possible.best, harmless.best), harmless.treated_as
            treated_as[inexact] = np.minimum(possible.treated_as, harmless.treated_as)
        return cls(
            rows.table, rows.rows, rows.items, coverage, system, known, values, grading, best, treated_as, firmly
        )

    @cached_property
    def is_open(self) -> Mask:
        """An indicator is blank, so there is only a range of grades."""
        return np.asarray(self.known.blank.any(axis=1))

    def _calls_for_stop(self, grades: Indices) -> Mask:
        return np.asarray(np.array([grade.severity >= Severity.HIGH for grade in self.system.grades])[grades])

    @cached_property
    def stop(self) -> Mask:
        return self._calls_for_stop(self.firmly)

    @cached_property
    def undecided(self) -> Mask:
        return self._calls_for_stop(self.treated_as) & ~self.stop

    @cached_property
    def listed(self) -> Mask:
        """In the register. A row that counts in the stretches under it is not."""
        return np.isin(np.array(self.rows, dtype=np.intp)[self.items], list(self.coverage.absorbed), invert=True)

    @cached_property
    def order(self) -> Array:
        """Lowest for the worst. What is only feared comes after the stops that are known."""
        own = np.where(self.undecided, 0.5 + 0.01 * self.firmly, self.grading.risk_value)
        return np.asarray(own - (self.decisions == Decision.STOP) + 2 * self.lifted + 10 * ~self.listed)

    def grade_range(self, section: int) -> str:
        ends = (self.system.grades[grades[section]].numeral for grades in (self.grading.grade, self.best))
        return " ~ ".join(dict.fromkeys(ends))

    def shown_grade(self, section: int) -> Grade | Words:
        grade = self.grade(section)
        if self.undecided[section]:
            return T("not known: {range} possible", range=self.grade_range(section))
        if self.best[section] == self.grading.grade[section]:
            return grade
        return replace(
            grade, name=T("{name} at worst; {range} possible", name=grade.name, range=self.grade_range(section))
        )

    def to_settle(self, section: int) -> list[Words]:
        """The indicators that are not known exactly, the widest first. Measuring all of them settles the grade."""
        if self.best[section] == self.grading.grade[section] and not self.undecided[section]:
            return []
        ends = self.system.model.positions(np.array([self.known.safe[section], self.known.severe[section]]))
        widths = np.ptp(np.clip(ends, 0.5, self.system.model.grade_count - 0.5), axis=0).round(9)
        inexact = self.known.safe[section] != self.known.severe[section]
        return [self.system.columns[i].name for i in np.argsort(-widths, kind="stable").tolist() if inexact[i]]

    def settling(self, section: int) -> Words:
        names = self.to_settle(section)
        return T("To settle it, measure: {indicators}.", indicators=joined(names)) if names else ""

    def grade(self, section: int) -> Grade:
        return self.system.grades[int(self.grading.grade[section])]

    def fixed_grade(self, section: int) -> Grade:
        return self.system.grades[int(self.grading.fixed_grade[section])]

    @cached_property
    def worse_with_fixed_weights(self) -> Mask:
        return (self.grading.fixed_grade < self.grading.grade) & ~self.undecided

    @cached_property
    def hides_grade_one(self) -> Mask:
        return np.asarray(
            ((self.grading.indicator_grades == 0) & ~self.known.blank).any(axis=1) & (self.grading.grade > 0)
        )

    @cached_property
    def safer_than_its_indicators(self) -> Mask:
        return np.asarray(self.grading.grade > self.grading.indicator_grades.max(axis=1))

    @cached_property
    def flagged(self) -> Mask:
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
        grades, given = self.grading.indicator_grades[section], ~self.known.blank[section]
        worst = given & (grades == grades.min(where=given, initial=len(self.system.grades)))
        return joined(self.system.columns[index].name for index in np.flatnonzero(worst).tolist())

    def trend(self, section: int) -> Text:
        lean = self.grading.trend[section] - 0.5
        if abs(lean) <= ROUNDING:
            return T("neither way")
        return T("toward danger") if lean > 0 else T("toward safety")

    def advice(self, section: int) -> Words:
        if self.undecided[section] and self.decisions[section] != Decision.STOP:
            return sentences(T("Too little is known to let work go on here."), self.settling(section))
        own = sentences(self.system.measures[int(self.treated_as[section])], self.settling(section))
        return self.overruled(section, own, bool(self.stop[section]))

    def decision(self, section: int) -> Words:
        if verdict := self.verdict(section):
            return verdict.words
        return "" if self.listed[section] else T("counts in the stretches under it")
