"""What is shown of one graded row: the answer, the correction, sensitivity, history, schemes and causes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.i18n import T, Words, joined, sentences
from engine.base.progress import Progress
from engine.methods.collapse.inputs.ground import Link, site_states
from engine.methods.collapse.inputs.model import STOP, Model
from engine.methods.collapse.inputs.tables import DATE, state_key, value_key
from engine.methods.collapse.maths import network
from engine.methods.collapse.maths.network import STATES, certain
from engine.methods.collapse.maths.remedy import Remedy, find_remedies
from engine.methods.collapse.views import pictures
from engine.methods.collapse.views.instructions import instruction
from engine.methods.collapse.views.survey import Survey
from engine.methods.common.coverage import from_sections, with_origin
from engine.presentation.blocks import (
    Block,
    Caution,
    Finding,
    Header,
    Paragraph,
    ResultTable,
    Selector,
    Value,
)
from engine.presentation.figures import bar_chart
from engine.presentation.severity import NUMERALS, Severity
from engine.uncertainty.arrays import Array

IMPOSSIBLE_BELOW = 1e-12


def _shares(model: Model) -> list[tuple[Words, str]]:
    return [(model.top.grade(state).label, model.share_format) for state in range(STATES)]


def history_blocks(survey: Survey, sections: list[int]) -> list[Block]:
    dates = [str(survey.table.cell(survey.row(section), DATE.key)) for section in sections]
    title = T("History of {name}", name=survey.name(sections[0]))
    rows = [
        (date, survey.grade(s), survey.decision(s), survey.drivers(s)) for date, s in zip(dates, sections, strict=True)
    ]
    return [
        pictures.outcomes(title, survey.model, T("Date"), dates, survey.beliefs[sections, -1]),
        ResultTable.of("", [T("Date"), T("Grade"), T("Decision"), T("Most adverse")], rows),
    ]


def scheme_blocks(survey: Survey, sections: list[int]) -> list[Block]:
    model, names = survey.model, [survey.scheme(section) for section in sections]
    rows: list[list[Value]] = [
        [T("Grade"), *map(survey.grade, sections)],
        [T("III or worse"), *(model.show_share(survey.danger[section]) for section in sections)],
    ]
    factors = survey.evidence.factors[sections]
    for index in np.flatnonzero((factors != factors[0]).any(axis=(0, 2))).tolist():
        rows.append([model.factors[index].title, *(SectionDetail(survey, s).evidence_words(index) for s in sections)])
    headers: list[Words] = [T("Scheme"), *names]
    shown = slice(7)  # what a page has room for, side by side
    chart = pictures.outcomes(
        T("Schemes, best first"), model, T("Scheme"), names[:30], survey.beliefs[sections[:30], -1]
    )
    return [chart, ResultTable.of(T("Where they differ"), headers[shown], [row[shown] for row in rows])]


@dataclass(frozen=True)
class SectionDetail:
    survey: Survey
    section: int

    @property
    def _model(self) -> Model:
        return self.survey.model

    @property
    def _beliefs(self) -> Array:
        return self.survey.beliefs[self.section : self.section + 1]

    @cached_property
    def observed(self) -> int:
        return int(self.survey.evidence.observed[self.section])

    def evidence_words(self, factor: int) -> Words:
        shares = self.survey.evidence.factors[self.section, factor]
        if not self.survey.evidence.known[self.section, factor]:
            return T("unknown")
        if shares.max() == 1:
            return self._model.factors[factor].column.label(int(shares.argmax()))
        return joined(f"{NUMERALS[state]} {share:.0%}" for state, share in enumerate(shares) if share)

    def answer(self) -> list[Block]:
        survey, section, grade = self.survey, self.section, self.survey.shown_grade(self.section)
        overruled = survey.decisions[section] > 0 and not survey.stop[section]
        text = T(
            "{name}: grade {grade}. {decision}.",
            name=survey.name(section) if survey.is_plan[section] else survey.full_name(section),
            grade=grade.label,
            decision=survey.decision(section),
        )
        blocks: list[Block] = [
            Finding(
                text,
                max(grade.severity, Severity.HIGH) if overruled else grade.severity,
                measures_for(survey, section) if survey.listed[section] and not overruled else "",
            )
        ]
        if verdict := survey.verdict(section):
            blocks += verdict.findings()
        if self.observed:
            happened = T(
                "A collapse has happened here: {size}. See Likely causes.",
                size=self._model.top.grade(self.observed).label,
            )
            blocks.append(Caution(happened))
        if flags := survey.flags(section):
            blocks.append(Caution(joined(flags.values(), "; ")))
        blocks.append(ResultTable.of("", _shares(self._model), [self._beliefs[0, -1].tolist()]))
        known = int(survey.evidence.known[section].sum())
        counted = T("Known factors: {known} of {count}.", known=known, count=len(self._model.factors))
        if settling := survey.settling(section):
            possible = T("Grades {range} are still possible.", range=survey.grade_range(section))
            counted = sentences(counted, possible, settling)
        drivers = survey.drivers(section)
        return [
            *blocks,
            Paragraph(sentences(counted, T("Most adverse: {factors}.", factors=drivers) if str(drivers) else "")),
        ]

    def summary(self, progress: Progress) -> list[Block]:
        needs_change = (
            self.survey.stop[self.section] and network.most_probable(self._beliefs[0, -1]) > self._model.resume
        )
        chances = pictures.outcomes(T("How likely each grade is"), self._model, "", [""], self._beliefs[:, -1])
        answer = self.answer()
        said = sum(isinstance(block, Finding | Caution) for block in answer)
        return [*answer[:said], chances, *answer[said:], *(self._correction(progress) if needs_change else [])]

    def origins(self, progress: Progress) -> list[Block]:
        survey, section, coverage = self.survey, self.section, self.survey.coverage
        row, rows = survey.row(section), list[tuple[Value, ...]]()
        stretch, facts = coverage.stretch_at(row), coverage.site_facts(row)
        for index, node in enumerate(self._model.factors):
            own = coverage.rows_giving(row, state_key(node.code), value_key(node.code))
            states = [] if own and not stretch else site_states(Link.of(node), facts, bool(own))
            said = [*map(from_sections, own), *map(with_origin, dict.fromkeys(fact for one in states for fact in one))]
            best, now = (
                int(shares[section, index].argmax()) for shares in (survey.evidence.best, survey.evidence.factors)
            )
            state = self.evidence_words(index) if best == now else f"{NUMERALS[best]} ~ {NUMERALS[now]}"
            rows.append((node.title, state, joined(said[:6], "\n")))
        about = T("Of several values the worse counts, and so does the worse end of a range.")
        return [ResultTable.of("", [T("Factor"), T("State"), T("Where it comes from")], rows), Paragraph(about)]

    def _correction(self, progress: Progress) -> list[Block]:
        model = self._model
        controlled = [index for index, node in enumerate(model.factors) if node.controlled]
        remedies = find_remedies(
            model.network, self.survey.evidence.factors[self.section], controlled, model.resume, progress
        )
        target = model.top.grade(model.resume).label
        if not remedies:
            return [
                Caution(
                    T(
                        "No change to the factors that the crew controls reaches grade {grade}. Treat the ground or "
                        "redesign.",
                        grade=target,
                    )
                )
            ]
        title = T("The fewest changes that reach grade {grade}", grade=target)
        if not remedies[0].proven:
            title = T("Changes that reach grade {grade}; fewer may be enough", grade=target)
        headers: list[Header] = [
            (T("Choice"), ""),
            T("What to do"),
            T("Grade"),
            (T("III or worse"), model.share_format),
        ]
        rows = [(number, *self._remedy_row(remedy)) for number, remedy in enumerate(remedies, 1)]
        margin = T("These only just reach the grade. Go further where III or worse is still likely.")
        return [ResultTable.of(title, headers, rows), Paragraph(margin)]

    def _remedy_row(self, remedy: Remedy) -> tuple[Value, ...]:
        changes = (instruction(self._model.factors[factor], state) for factor, state in remedy.changes)
        grade = self._model.top.grade(int(network.most_probable(remedy.outcome)))
        return joined(changes, "\n"), grade, float(remedy.outcome[STOP:].sum())

    @property
    def explained(self) -> bool:
        """A collapse has happened, and the model allows for it."""
        return bool(self.observed and self._beliefs[0, -1, self.observed] >= IMPOSSIBLE_BELOW)

    def posterior(self, size: int) -> Array:
        return np.asarray(network.posterior(self._model.network, self._beliefs, certain(size))[0])

    def picture(self) -> Block:
        beliefs = self.posterior(self.observed) if self.explained else self._beliefs[0]
        return pictures.network_drawing(self.survey, self.section, beliefs)

    def diagram(self, progress: Progress) -> list[Block]:
        if self.survey.is_stretch[self.section]:
            return [self.picture()]
        return [Paragraph(T("Click a factor's state to set it, and again to make it unknown.")), self.picture()]

    def sensitivity(self, progress: Progress) -> list[Block]:
        model = self._model
        (changes,), (probability,) = network.mean_changes(model.network, self._beliefs, model.outcome)
        order = np.argsort(-changes.round(15), kind="stable").tolist()
        defined = probability >= IMPOSSIBLE_BELOW
        rows = [
            (model.factors[i].title, self.evidence_words(i), changes[i] / probability if defined else None, changes[i])
            for i in order
        ]
        about = T(
            "Outcome {outcome} is {share} likely. Each factor is put in each of its states in turn. SPM is the mean "
            "change of that probability divided by the probability, so it is huge when that is tiny.",
            outcome=model.outcome_name,
            share=model.show_share(probability),
        )
        chart = bar_chart(
            T("Sensitivity of outcome {outcome}", outcome=model.outcome_name),
            T("Mean change of its probability (%)"),
            T("Factor"),
            [model.factors[index].title for index in order],
            {T("Mean change"): 100 * changes[order]},
        )
        headers: list[Header] = [T("Factor"), T("Now"), ("SPM", ".3g"), (T("Mean change"), model.share_format)]
        return [chart, ResultTable.of("", headers, rows), Paragraph(about)]

    def causes_of(self, size: int) -> list[Block]:
        model, before = self._model, self._beliefs[0]
        name = model.top.grade(size).label
        if before[-1, size] < IMPOSSIBLE_BELOW:
            return [Caution(T("With these factors, the model holds {size} to be impossible.", size=name))]
        after = self.posterior(size)
        bad, count = after[:, STOP:].sum(axis=1), len(model.factors)
        order = sorted(
            range(count),
            key=lambda index: (-round(float(after[index] @ np.arange(STATES)), 12), -model.network.influence[index]),
        )
        headers: list[Header] = [T("Factor"), T("Known beforehand")]
        headers += [
            *((numeral, model.share_format) for numeral in NUMERALS[:STATES]),
            (T("III or worse"), model.share_format),
            (T("Before"), model.share_format),
        ]
        rows = [
            (model.factors[i].title, self.evidence_words(i), *after[i], bad[i], before[i, STOP:].sum()) for i in order
        ]
        about = T(
            "Ranked by the expected state given the collapse, then by weight. The model gave such "
            "a collapse {share}. This says where to look first; it proves no cause.",
            share=model.show_share(before[-1, size]),
        )
        return [ResultTable.of(T("Likely causes of {size}", size=name), headers, rows), Paragraph(about)]

    def causes(self, progress: Progress) -> list[Block]:
        if self.observed:
            return self.causes_of(self.observed)
        sizes = [self._model.top.grade(size).label for size in range(1, STATES)]
        return [Selector(T("If this had happened"), sizes, lambda index: self.causes_of(index + 1), first=1)]


def measures_for(survey: Survey, section: int) -> Words:
    """A stopped section never gets the measures of a grade that lets work go on."""
    if survey.is_stretch[section] and survey.unknowns_could_stop[section]:
        return sentences(T("Too little is known to let work go on here."), survey.settling(section))
    own = survey.model.measures[max(int(survey.grades[section]), STOP if survey.stop[section] else 0)]
    return survey.overruled(section, own, bool(survey.stop[section]))
