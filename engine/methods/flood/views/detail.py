"""What is shown of one graded section: its answer, how sure that is, and the working."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.i18n import T, Words, joined, sentences
from engine.base.progress import Progress
from engine.methods.common.coverage import from_sections, with_origin
from engine.methods.common.signs import Verdict
from engine.methods.flood.inputs.ground import Link
from engine.methods.flood.maths import grading, robustness
from engine.methods.flood.views import plots
from engine.methods.flood.views.survey import Survey
from engine.presentation.blocks import (
    Block,
    Caution,
    Finding,
    Header,
    Heading,
    Paragraph,
    ResultTable,
    Value,
    show_share,
)
from engine.presentation.severity import Severity
from engine.tables.numbers import show_number
from engine.tables.ranges import show_ends
from engine.uncertainty.arrays import Array

_DOUBTFUL_SHARE = 0.1


@dataclass(frozen=True)
class SectionDetail:
    survey: Survey
    section: int

    @property
    def _names(self) -> list[Words]:
        return [column.name for column in self.survey.system.columns]

    @cached_property
    def shares(self) -> Array | None:
        system = self.survey.system
        if not any(system.errors):
            return None
        return robustness.grade_shares(
            system.model, self.survey.values[self.section], np.array(system.errors), system.limits
        )

    def answer(self) -> list[Block]:
        survey, section = self.survey, self.section
        if survey.is_open[section]:
            return self._open_answer()
        index, grade = int(survey.grading.grade[section]), survey.grade(section)
        text = T(
            "{name}: grade {grade}, U = {risk:.3f}. {description}",
            name=survey.full_name(section),
            grade=grade.label,
            risk=survey.grading.risk_value[section],
            description=survey.system.descriptions[index],
        )
        why = T(
            "Most adverse, in grade {grade}: {drivers}.",
            drivers=survey.drivers(section),
            grade=survey.system.grades[int(survey.grading.indicator_grades[section].min())].label,
        )
        blocks: list[Block] = [*self._with_verdict(text, grade.severity), *self._cautions()]
        if survey.best[section] != index:
            ranged = T(
                "Within its ranges, grades {range} are possible; the worst counts.", range=survey.grade_range(section)
            )
            why = sentences(ranged, why)
        return [*blocks, Paragraph(sentences(why, self._steadiness()))]

    def _open_answer(self) -> list[Block]:
        survey, section = self.survey, self.section
        text = T(
            "{name} has no one grade, because an indicator is blank. Still possible: {range}.",
            name=survey.full_name(section),
            range=survey.grade_range(section),
        )
        severity = None if survey.undecided[section] else survey.system.grades[survey.treated_as[section]].severity
        return self._with_verdict(text, severity)

    def _with_verdict(self, text: Words, severity: Severity | None) -> list[Block]:
        survey, section = self.survey, self.section
        verdict = survey.verdict(section) or Verdict()
        overruled = (verdict.reasons or verdict.lifted) and not survey.stop[section]
        return [Finding(text, severity, "" if overruled else survey.advice(section)), *verdict.findings()]

    def origins(self, progress: Progress) -> list[Block]:
        survey, section, coverage = self.survey, self.section, self.survey.coverage
        row, rows = survey.row(section), list[tuple[Value, ...]]()
        stretch, facts = coverage.stretch_at(row), coverage.site_facts(row)
        for index, column in enumerate(survey.system.columns):
            own = coverage.rows_giving(row, column.key)
            given = [] if own and not stretch else Link(column, coverage).facts(row, facts, bool(own))
            ends = sorted(float(values[section, index]) for values in (survey.known.safe, survey.known.severe))
            value = T("unknown") if survey.known.blank[section, index] else show_ends(ends[0], ends[1], digits=6)
            said = [*map(from_sections, own), *map(with_origin, dict.fromkeys(given))]
            rows.append((column.title, value, joined(said[:6], "\n")))
        return [ResultTable.of("", [T("Indicator"), T("Value"), T("Where it comes from")], rows)]

    def _steadiness(self) -> Words:
        if self.shares is None:
            return T("No measurement error is stated under Indicators, so its effect is not known.")
        share = self.shares[self.survey.grading.grade[self.section]]
        return T("With the stated measurement errors, the grade holds in {share} of trials.", share=show_share(share))

    def _cautions(self) -> list[Caution]:
        survey, section = self.survey, self.section
        cautions = []
        if survey.worse_with_fixed_weights[section]:
            cautions.append(
                T(
                    "Fixed weights give the more severe grade {grade}. Treat the section as that until it is checked.",
                    grade=survey.fixed_grade(section).label,
                )
            )
        if survey.hides_grade_one[section]:
            cautions.append(
                T(
                    "In grade {grade} on its own, but outweighed by the rest: {indicators}. Check it on site.",
                    grade=survey.system.grades[0].label,
                    indicators=survey.drivers(section),
                )
            )
        if survey.safer_than_its_indicators[section]:
            cautions.append(T("Every indicator on its own is in a more severe grade. Treat the section as that grade."))
        if self.shares is not None and (worse := self.shares[: survey.grading.grade[section]].sum()) >= _DOUBTFUL_SHARE:
            cautions.append(
                T("Measurement error gives a more severe grade in {share} of trials.", share=show_share(worse))
            )
        return [Caution(text) for text in cautions]

    def summary(self, progress: Progress) -> list[Block]:
        if self.survey.is_open[self.section]:
            return [*self.answer(), *self.origins(progress)]
        return [*self.answer(), plots.section_cloud(self.survey, self.section)]

    def clouds(self, progress: Progress) -> list[Block]:
        return [plots.indicator_clouds(self.survey, self.section, index) for index in range(len(self._names))]

    def weights(self, progress: Progress) -> list[Block]:
        about = T("An indicator counts for less where it disagrees with the others, even if it is the one that warns.")
        return [plots.weights(self.survey, self.section), Paragraph(about)]

    def confidence(self, progress: Progress) -> list[Block]:
        survey, section = self.survey, self.section
        blocks: list[Block] = []
        if self.shares is not None:
            title = T("Share of each grade under measurement error ({trials} trials)", trials=robustness.TRIALS)
            headers = [(grade.label, ".1%") for grade in survey.system.grades]
            blocks.append(ResultTable.of(title, headers, [self.shares.tolist()]))
        indices = progress.track(range(len(self._names)), len(self._names))
        changes = ResultTable.of(
            T("The nearest value of each indicator that changes the grade"),
            [T("Indicator"), (T("Value"), ""), T("Measurement error"), T("If lower"), T("If higher")],
            [self._changes(index) for index in indices],
        )
        cross_check = T(
            "Cross-check with fixed weights: grade {grade}, U = {risk:.3f}.",
            grade=survey.fixed_grade(section).label,
            risk=survey.grading.fixed_risk_value[section],
        )
        scope = T("This covers measurement error only, not whether the indicators and limits suit your ground.")
        return [*blocks, changes, Paragraph(sentences(cross_check, scope))]

    def _changes(self, index: int) -> Sequence[Value]:
        system, values = self.survey.system, self.survey.values[self.section]

        def nearest(upward: bool) -> Words:
            change = robustness.nearest_change(system.model, values, index, system.limits[index], upward)
            if change is None:
                return T("no change")
            return joined((show_number(change.value), system.grades[change.grade].label), " → ")

        error = system.errors[index]
        stated = f"×/÷ {show_number(1 + error)}" if system.model.scales[index].logarithmic else f"±{100 * error:g}%"
        return system.columns[index].title, float(values[index]), stated if error else "", nearest(False), nearest(True)

    def _by_indicator(self, headers: Sequence[Header], *columns: Sequence[Value]) -> ResultTable:
        return ResultTable.of("", [T("Indicator"), *headers], list(zip(self._names, *columns, strict=True)))

    def working(self, progress: Progress) -> list[Block]:
        survey, section, model = self.survey, self.section, self.survey.system.model
        values, grades = survey.values[section], survey.system.grades
        labels = [grade.label for grade in grades]
        positions = model.positions(values[None])[0]
        mass = grading.masses(positions, model.grade_count)
        mean_distances = grading.mean_distances(mass)
        trust = [T("trusted") if flag else T("not trusted") for flag in grading.trusted(mean_distances)]
        connection = survey.grading.connection[section]
        terms = zip(connection, grading.grade_expectations(model.grade_count), strict=True)
        orders = ("(" + ", ".join(f"{x:.3f}" for x in order) + ")" for order in grading.partial_connections(connection))
        return [
            Heading(T("1. Place each value on the grade axis")),
            Paragraph(
                T("Each grade is one unit wide: the most dangerous from 0 to 1, the next from 1 to 2, and so on.")
            ),
            self._by_indicator(
                [(T("Value"), ""), T("Position"), T("Grade on its own")],
                values.tolist(),
                positions.tolist(),
                [grades[k] for k in survey.grading.indicator_grades[section]],
            ),
            Heading(T("2. Share each value between its grade and the next (masses, Eq. 2)")),
            self._by_indicator(labels, *mass.T.tolist()),
            Heading(T("3. Measure how far the indicators disagree (Jousselme distances, Eq. 3)")),
            self._by_indicator(self._names, *grading.distances(mass).tolist()),
            Heading(T("4. Trust and weigh them (Eqs. 4 to 9)")),
            Paragraph(
                T("An indicator is trusted if its mean distance is below {mean:.3f}.", mean=mean_distances.mean())
            ),
            self._by_indicator(
                [T("Mean distance"), T("Trust"), T("Share of entropy"), T("Weight")],
                mean_distances.tolist(),
                trust,
                grading.entropy_shares(mass).tolist(),
                survey.grading.weights[section].tolist(),
            ),
            Heading(T("5. Read the clouds (connection degrees, Eqs. 12 to 14)")),
            self._by_indicator(labels, *grading.connection_degrees(positions, model.centres).T.tolist()),
            Heading(T("6. Sum by weight (Eq. 16)")),
            ResultTable.of("", labels, [connection.tolist()]),
            Paragraph(
                T(
                    "U = {sum} = {risk:.3f}, which is grade {grade}.",
                    sum=" + ".join(f"{degree:.3f} × {show_number(ex, 3)}" for degree, ex in terms),
                    risk=survey.grading.risk_value[section],
                    grade=survey.grade(section).label,
                )
            ),
            Heading(T("7. Trend (partial connection numbers)")),
            Paragraph(
                T(
                    "{orders}: the section leans {trend}. The number is swayed by the smallest degrees and is no "
                    "forecast. Never relax a measure because of it.",
                    orders=" → ".join(orders),
                    trend=survey.trend(section),
                )
            ),
        ]
