"""The presentation of a graded survey."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.base.i18n import T, Words, joined, render, sentences
from engine.base.progress import Progress
from engine.methods.common.graded import NOT_GRADED_PAGE, NOTHING_GRADED
from engine.methods.common.hazard import Hazard
from engine.methods.common.method import Result
from engine.methods.common.sections import name_of
from engine.methods.flood.views import plots
from engine.methods.flood.views.detail import SectionDetail
from engine.methods.flood.views.survey import Survey
from engine.presentation.blocks import Block, Caution, Field, Finding, Heading, Page, Paragraph, ResultTable
from engine.presentation.severity import Severity
from engine.tables.spec import FROM, TO
from engine.uncertainty.arrays import Indices


class FloodResult(Result):
    def __init__(self, survey: Survey) -> None:
        self._survey, self._system, self._grading = survey, survey.system, survey.grading
        self._worst = int(survey.grading.risk_value.argmin()) if len(survey.items) else None

    def input_rows(self) -> Sequence[int]:
        return self._survey.rows

    def worst_item(self) -> int:
        return 0 if self._worst is None else int(self._survey.items[self._worst])

    def _names(self, sections: Indices, most: int = 3) -> Words:
        return self._survey.names(sections, self._grading.risk_value, most)

    def conclusion(self) -> Sequence[Finding | Caution]:
        survey = self._survey
        if self._worst is None:
            return [NOTHING_GRADED]
        grade = int(self._grading.grade[self._worst])
        worst = np.flatnonzero(self._grading.grade == grade)
        text = T(
            "The worst grade is {grade}, in {count} of {total} sections: {names}.",
            grade=self._system.grades[grade].label,
            count=len(worst),
            total=len(survey.rows),
            names=self._names(worst),
        )
        if (treated_as := int(survey.treated_as.min())) < grade:
            until_checked = T(
                "Until checked, treat as {grade}: {names}.",
                grade=self._system.grades[treated_as].label,
                names=self._names(np.flatnonzero(survey.treated_as == treated_as)),
            )
            text = sentences(text, until_checked)
        blocks: list[Finding | Caution] = [
            Finding(text, self._system.grades[treated_as].severity, self._system.measures[treated_as])
        ]
        blocks += survey.ungraded_caution()
        if (flagged := np.flatnonzero(survey.flagged)).size:
            blocks.append(
                Caution(T("The cross-check says these may be worse than graded: {names}.", names=self._names(flagged)))
            )
        return blocks

    def _grade_fields(self) -> list[Field]:
        risk = self._grading.risk_value
        return [
            self._survey.field(T("Grade"), self._survey.grade, risk, T("not graded")),
            self._survey.numbers(T("Risk value U"), risk),
        ]

    def _flag_field(self) -> Field:
        order = -2.0 * self._survey.worse_with_fixed_weights - self._survey.flagged
        return self._survey.field(
            T("Cross-check"), lambda s: joined(self._survey.flags(s).values() or [T("no flag")], "; "), order
        )

    def _driver_field(self) -> Field:
        return self._survey.field(T("Most adverse"), self._survey.drivers)

    def overview(self) -> ResultTable:
        return self._survey.result_table(T("Results"), [*self._grade_fields(), self._flag_field()])

    def pages(self, item: int) -> Sequence[Page]:
        section = self._survey.section_of(item)
        if section is None:
            return [NOT_GRADED_PAGE]
        detail = SectionDetail(self._survey, section)
        return [
            Page(T("What to do"), detail.summary),
            Page(T("All sections"), lambda _: [plots.all_sections(self._survey)]),
            Page(T("How sure"), detail.confidence),
            Page(T("Indicator clouds"), detail.clouds),
            Page(T("Weights"), detail.weights),
            Page(T("Working"), detail.working),
        ]

    def _measure_table(self) -> ResultTable:
        rows = []
        for index, grade in enumerate(self._system.grades):
            sections = np.flatnonzero(self._grading.grade == index)
            flagged = np.flatnonzero((self._survey.treated_as == index) & (self._grading.grade != index))
            names = [self._names(sections, 8)] if sections.size else []
            if flagged.size:
                names.append(T("until checked: {names}", names=self._names(flagged, 8)))
            if names:
                rows.append(
                    (grade, joined(names, "; "), self._system.descriptions[index], self._system.measures[index])
                )
        return ResultTable.of("", [T("Grade"), T("Sections"), T("What it means"), T("What to do")], rows)

    def measures(self) -> Sequence[Block]:
        return [Paragraph(T("Mend the cells listed as problems."))] if self._worst is None else [self._measure_table()]

    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        table = self._survey.result_table(
            T("Grade of each section"), [*self._grade_fields(), self._driver_field(), self._flag_field()]
        )
        if self._worst is None:
            return [table]
        blocks: list[Block] = [plots.all_sections(self._survey), table]
        for section in dict.fromkeys(
            (self._worst, self._survey.section_of(self.worst_item() if item is None else item))
        ):
            if section is not None:
                detail = SectionDetail(self._survey, section)
                blocks.append(Heading(T("In detail: {name}", name=self._survey.name(section))))
                blocks += [*detail.summary(progress), *detail.confidence(progress), *detail.weights(progress)]
        return blocks

    def basis(self) -> Sequence[Block]:
        return [
            Paragraph(
                T(
                    "After Jiang, Cui, Wang and Zhang (2022), Carsologica Sinica 41(2), 276–286. Each indicator is "
                    "read against a cloud for each grade. Indicators that agree with the others get more weight. The "
                    "weighted result is a risk value U from 0 (most dangerous) to 1, cut into equal parts for the "
                    "grades."
                )
            ),
            Paragraph(
                T(
                    "Unlike in the paper, each grade is made equally wide before the clouds are laid, and the weight "
                    "of an untrusted indicator follows the paper's worked numbers, not its misprinted Eq. 8."
                )
            ),
            Paragraph(
                T(
                    "Limits: a worse value can give a safer grade, because the weights discount an indicator that "
                    "disagrees. The cross-check therefore flags a section where fixed weights give a more severe "
                    "grade, or where one indicator is in the worst grade and the section is not. The paper tested the"
                    " method on only seven karst tunnels. The preset measurement errors are illustrative. The grade "
                    "supports an engineer's judgement and does not replace probing ahead of the face."
                )
            ),
        ]

    def sheets(self) -> Sequence[ResultTable]:
        survey, grading = self._survey, self._grading
        results = [
            *self._grade_fields(),
            survey.field(T("Grade with fixed weights"), survey.fixed_grade),
            self._flag_field(),
            self._driver_field(),
            survey.field(T("What to do"), survey.advice),
        ]
        working = [
            *(
                survey.numbers(T("Weight of {name}", name=c.name), grading.weights[:, i])
                for i, c in enumerate(self._system.columns)
            ),
            *(
                survey.numbers(T("Connection to {grade}", grade=grade.label), grading.connection[:, k])
                for k, grade in enumerate(self._system.grades)
            ),
            survey.numbers(T("Trend number"), grading.trend),
            survey.field(T("Trend (no forecast)"), survey.trend),
            survey.numbers(T("U with fixed weights"), grading.fixed_risk_value),
        ]
        return [survey.result_table(T("Results"), results), survey.result_table(T("Working"), working)]

    def hazard(self) -> Hazard:
        survey, grades = self._survey, self._system.grades
        return Hazard(
            survey,
            survey.grade,
            survey.drivers,
            lambda section: joined(survey.flags(section).values(), "; "),
            survey.advice,
            lambda section: grades[survey.treated_as[section]].severity >= Severity.HIGH,
        )

    def to_json(self) -> dict[str, Any]:
        survey, grading = self._survey, self._grading
        numerals = [grade.numeral for grade in self._system.grades]
        columns: dict[str, list[Any]] = {
            "grade": [numerals[grade] for grade in grading.grade],
            "risk_value": grading.risk_value.tolist(),
            "weights": grading.weights.tolist(),
            "connection": grading.connection.tolist(),
            "fixed_weight_grade": [numerals[grade] for grade in grading.fixed_grade],
            "trend": grading.trend.tolist(),
        }
        sections = []
        for item, row in enumerate(survey.rows):
            section = survey.section_of(item)
            sections.append(
                {
                    "name": render(name_of(survey.table, row), "en"),
                    "from": survey.table.cell(row, FROM.key),
                    "to": survey.table.cell(row, TO.key),
                    **{key: None if section is None else values[section] for key, values in columns.items()},
                    "flags": [] if section is None else list(survey.flags(section)),
                }
            )
        return {"indicators": [render(column.name, "en") for column in self._system.columns], "sections": sections}
