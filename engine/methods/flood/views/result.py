"""The presentation of a graded survey."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engine.base.i18n import T, Words, joined, render, sentences
from engine.base.progress import Progress
from engine.methods.common.graded import NOT_GRADED_PAGE, NOTHING_GRADED
from engine.methods.common.ground_json import sections_and_stretches
from engine.methods.common.hazard import Hazard
from engine.methods.common.method import Result
from engine.methods.common.sections import name_of
from engine.methods.common.signs import Decision, Verdict
from engine.methods.common.verdicts import worst_first
from engine.methods.flood.views import plots
from engine.methods.flood.views.detail import SectionDetail
from engine.methods.flood.views.signs import SignReader
from engine.methods.flood.views.survey import Survey
from engine.presentation.blocks import Block, Caution, Field, Finding, Heading, Page, Paragraph, ResultTable, pinned
from engine.tables.spec import FROM, TO
from engine.uncertainty.arrays import Array, Indices, Mask


class FloodResult(Result):
    def __init__(self, survey: Survey) -> None:
        self._survey, self._system, self._grading = survey, survey.system, survey.grading
        self._worst = int(survey.order.argmin()) if len(survey.items) else None

    def judged(self, verdicts: Mapping[int, Verdict]) -> Result:
        return FloodResult(replace(self._survey, verdicts=verdicts))

    @property
    def _decided(self) -> Mask:
        """By the method's own grade, which the rules have not overruled."""
        survey = self._survey
        return np.asarray(survey.listed & ~survey.undecided & ~survey.lifted & (survey.stop | (survey.decisions <= 0)))

    @property
    def _undecided(self) -> Indices:
        return np.flatnonzero(self._survey.listed & self._survey.undecided & ~self._survey.lifted)

    def input_rows(self) -> Sequence[int]:
        return self._survey.coverage.own_rows(self._survey.rows)

    def all_graded(self) -> bool:
        return not (self._survey.is_open & self._survey.listed).any()

    def worst_item(self) -> int:
        return 0 if self._worst is None else int(self._survey.items[self._worst])

    def _names(self, sections: Indices, most: int = 3) -> Words:
        return self._survey.names(sections, self._survey.order, most)

    def conclusion(self) -> Sequence[Finding | Caution]:
        survey = self._survey
        if self._worst is None:
            return [NOTHING_GRADED]
        decided, undecided = self._decided, self._undecided
        findings = [self._of_decided(decided)] if decided.any() else []
        findings += survey.rule_findings(survey.stop, survey.undecided, survey.order)
        findings += [self._of_undecided(undecided)] if undecided.size else []
        blocks: list[Finding | Caution] = [*worst_first(findings), *survey.ungraded_caution()]
        if (flagged := np.flatnonzero(survey.flagged & decided)).size:
            blocks.append(
                Caution(T("The cross-check says these may be worse than graded: {names}.", names=self._names(flagged)))
            )
        return blocks

    def _of_undecided(self, sections: Indices) -> Finding:
        text = T(
            "Not decided in {count} of {total} stretches, where what is not known could stop the work: {names}.",
            count=len(sections),
            total=int(self._survey.listed.sum()),
            names=self._names(sections),
        )
        blanks = self._survey.known.blank[sections].sum(axis=0)
        wanted = joined(self._system.columns[i].name for i in np.argsort(-blanks, kind="stable").tolist() if blanks[i])
        return Finding(text, None, T("To settle it, measure: {indicators}.", indicators=wanted))

    def _of_decided(self, decided: Mask) -> Finding:
        survey = self._survey
        grade = int(self._grading.grade[decided].min())
        worst = np.flatnonzero(decided & (self._grading.grade == grade))
        text = T(
            "The worst grade is {grade}, in {count} of {total} sections: {names}.",
            grade=self._system.grades[grade].label,
            count=len(worst),
            total=len(survey.rows) - int((~survey.listed).sum()),
            names=self._names(worst),
        )
        if (treated_as := int(survey.treated_as[decided].min())) < grade:
            until_checked = T(
                "Until checked, treat as {grade}: {names}.",
                grade=self._system.grades[treated_as].label,
                names=self._names(np.flatnonzero(decided & (survey.treated_as == treated_as))),
            )
            text = sentences(text, until_checked)
        return Finding(text, self._system.grades[treated_as].severity, self._system.measures[treated_as])

    def _exact(self, title: Words, values: Array) -> Field:
        """A number that only a section with no blank has."""
        survey = self._survey
        order = np.where(survey.is_open, np.inf, values)
        return survey.field(title, lambda s: None if survey.is_open[s] else float(values[s]), order)

    def _grade_fields(self) -> list[Field]:
        return [
            pinned(self._survey.field(T("Grade"), self._survey.shown_grade, self._survey.order, T("not graded"))),
            self._exact(T("Risk value U"), self._grading.risk_value),
            pinned(self._survey.field(T("Decision"), self._survey.decision, self._survey.order)),
        ]

    def _flag_field(self) -> Field:
        order = -2.0 * self._survey.worse_with_fixed_weights - self._survey.flagged

        def words(section: int) -> Words:
            clear = "" if self._survey.is_open[section] else T("no flag")
            return joined(self._survey.flags(section).values() or [clear], "; ")

        return self._survey.field(T("Cross-check"), words, order)

    def _driver_field(self) -> Field:
        return self._survey.field(T("Most adverse"), self._survey.drivers)

    def overview(self) -> ResultTable:
        return self._survey.result_table(T("Results"), [*self._grade_fields(), self._flag_field()])

    def pages(self, item: int) -> Sequence[Page]:
        section = self._survey.section_of(item)
        if section is None:
            return [NOT_GRADED_PAGE]
        detail = SectionDetail(self._survey, section)
        if self._survey.is_open[section]:
            return [Page(T("What to do"), detail.summary)]
        return [
            Page(T("What to do"), detail.summary),
            *([] if self._survey.coverage.knows_nothing else [Page(T("Where from"), detail.origins)]),
            Page(T("All sections"), lambda _: [plots.all_sections(self._survey)]),
            Page(T("How sure"), detail.confidence),
            Page(T("Indicator clouds"), detail.clouds),
            Page(T("Weights"), detail.weights),
            Page(T("Working"), detail.working),
        ]

    def _measure_table(self) -> ResultTable:
        rows, decided = [], self._decided
        for index, grade in enumerate(self._system.grades):
            sections = np.flatnonzero(decided & (self._grading.grade == index))
            flagged = np.flatnonzero(decided & (self._survey.treated_as == index) & (self._grading.grade != index))
            names = [self._names(sections, 8)] if sections.size else []
            if flagged.size:
                names.append(T("until checked: {names}", names=self._names(flagged, 8)))
            if names:
                rows.append(
                    (grade, joined(names, "; "), self._system.descriptions[index], self._system.measures[index])
                )
        return ResultTable.of("", [T("Grade"), T("Sections"), T("What it means"), T("What to do")], rows)

    def measures(self) -> Sequence[Block]:
        table, undecided = self._measure_table(), self._undecided
        blocks: list[Block] = [
            *([table] if table.length else []),
            *([self._of_undecided(undecided)] if undecided.size else []),
        ]
        blocks += self._survey.rule_findings(self._survey.stop, self._survey.undecided, self._survey.order)
        return blocks or [Paragraph(T("Mend the cells listed as problems."))]

    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        table = self._survey.result_table(
            T("Grade of each section"), [*self._grade_fields(), self._driver_field(), self._flag_field()]
        )
        if self._worst is None:
            return [table]
        blocks: list[Block] = [table] if self._survey.is_open.all() else [plots.all_sections(self._survey), table]
        selected = None if item is None else self._survey.section_of(item)
        for section in dict.fromkeys((self._worst, selected)):
            if section is not None:
                detail = SectionDetail(self._survey, section)
                blocks.append(Heading(T("In detail: {name}", name=self._survey.name(section))))
                blocks += detail.summary(progress)
                if not self._survey.is_open[section]:
                    blocks += [] if self._survey.coverage.knows_nothing else detail.origins(progress)
                    blocks += [*detail.confidence(progress), *detail.weights(progress)]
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
            survey.field(T("Grade with fixed weights"), lambda s: None if survey.is_open[s] else survey.fixed_grade(s)),
            self._flag_field(),
            self._driver_field(),
            survey.field(T("What to do"), survey.advice),
        ]
        working = [
            *(
                self._exact(T("Weight of {name}", name=c.name), grading.weights[:, i])
                for i, c in enumerate(self._system.columns)
            ),
            *(
                self._exact(T("Connection to {grade}", grade=grade.label), grading.connection[:, k])
                for k, grade in enumerate(self._system.grades)
            ),
            self._exact(T("Trend number"), grading.trend),
            survey.field(T("Trend (no forecast)"), lambda s: None if survey.is_open[s] else survey.trend(s)),
            self._exact(T("U with fixed weights"), grading.fixed_risk_value),
        ]
        return [survey.result_table(T("Results"), results), survey.result_table(T("Working"), working)]

    def hazard(self) -> Hazard:
        survey = self._survey
        return Hazard(
            survey,
            survey.shown_grade,
            survey.drivers,
            lambda section: joined(survey.flags(section).values(), "; "),
            survey.advice,
            lambda section: bool(survey.stop[section]),
            decided=lambda section: not survey.undecided[section],
            left_out=survey.items[~survey.listed].tolist(),
            order=lambda section: float(survey.order[section]),
            first_stretch=survey.coverage.own_count,
            signs=SignReader(survey).signs,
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

        under = survey.coverage.stretch_sections(len(survey.items))

        def verdict(row: int, section: int | None) -> Verdict:
            """A row that counts in the stretches under it has the worst of theirs."""
            found = (survey.verdict(own) for own in under.get(row) or ([] if section is None else [section]))
            unjudged = Decision.STOP if section is not None and survey.stop[section] else Decision.NOT_CLEARED
            return max(filter(None, found), key=lambda one: one.decision, default=Verdict(unjudged))

        def of_item(item: int) -> dict[str, Any]:
            row, section = survey.rows[item], survey.section_of(item)
            exact = None if section is None or survey.is_open[section] else section
            return {
                "name": render(name_of(survey.table, row), "en"),
                "from": survey.table.cell(row, FROM.key),
                "to": survey.table.cell(row, TO.key),
                **{key: None if exact is None else values[exact] for key, values in columns.items()},
                "flags": [] if exact is None else list(survey.flags(exact)),
                "decision": verdict(row, section).decision.key,
                "reasons": verdict(row, section).reasons_json(),
                "grade_range": None if section is None else [columns["grade"][section], numerals[survey.best[section]]],
                "to_settle": None if section is None else [render(name, "en") for name in survey.to_settle(section)],
            }

        listed = sections_and_stretches(survey.coverage, survey, of_item, lambda s: float(survey.order[s]))
        return {"indicators": [render(column.name, "en") for column in self._system.columns], **listed}
