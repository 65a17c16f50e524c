"""The presentation of the graded rows."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from engine.base.i18n import T, Words, joined, render, sentences
from engine.base.progress import Progress
from engine.methods.collapse.inputs.model import STOP
from engine.methods.collapse.inputs.tables import DATE, SCHEME
from engine.methods.collapse.maths import network
from engine.methods.collapse.maths.network import STATES
from engine.methods.collapse.views import weights
from engine.methods.collapse.views.detail import (
    IMPOSSIBLE_BELOW,
    SectionDetail,
    history_blocks,
    measures_for,
    scheme_blocks,
)
from engine.methods.collapse.views.signs import SignReader
from engine.methods.collapse.views.survey import Survey
from engine.methods.common.graded import NOT_GRADED_PAGE, NOTHING_GRADED
from engine.methods.common.ground_json import sections_and_stretches
from engine.methods.common.hazard import Hazard
from engine.methods.common.method import Result
from engine.methods.common.sections import name_of
from engine.methods.common.signs import Decision, Verdict
from engine.methods.common.verdicts import worst_first
from engine.presentation.blocks import Block, Caution, Field, Finding, Heading, Page, Paragraph, ResultTable, pinned
from engine.presentation.severity import NUMERALS, Severity
from engine.tables.spec import FROM, TO
from engine.uncertainty.arrays import Indices, Mask

_MAX_PRINTED_DETAILS = 10


class CollapseResult(Result):
    def __init__(self, survey: Survey) -> None:
        self._survey, self._model = survey, survey.model
        # Sections that stand now come first, and of those the stopped ones.
        self._rank = (
            survey.order - 100 * np.maximum(survey.stop * 2, survey.decisions) * ~survey.lifted - 1000 * survey.listed
        )
        self._worst = int(self._rank.argmin()) if len(survey.items) else None
        self._undecided = survey.is_stretch & survey.unknowns_could_stop & ~survey.lifted
        self._flagged = np.flatnonzero(
            survey.listed & ~survey.stop & survey.flagged & ~self._undecided & (survey.decisions <= 0)
        )

    def judged(self, verdicts: Mapping[int, Verdict]) -> Result:
        return CollapseResult(replace(self._survey, verdicts=verdicts))

    def input_rows(self) -> Sequence[int]:
        return self._survey.coverage.own_rows(self._survey.rows)

    def worst_item(self) -> int:
        return 0 if self._worst is None else int(self._survey.items[self._worst])

    def _names(self, sections: Indices, most: int = 3) -> Words:
        return self._survey.names(sections, self._rank, most)

    def conclusion(self) -> Sequence[Finding | Caution]:
        survey = self._survey
        findings = [*self._decision(), *map(self._best_scheme, list(survey.plans.values())[:2])]
        cautions = survey.ungraded_caution()
        if self._flagged.size:
            cautions.append(
                Caution(T("These call for no stop, but have warnings: {names}.", names=self._names(self._flagged)))
            )
        return [*(findings or [NOTHING_GRADED]), *cautions, *weights.weight_cautions(self._model)]

    def _decision(self) -> list[Finding]:
        survey = self._survey
        by_rules = survey.rule_findings(survey.stop, self._undecided, self._rank)
        overruled = survey.lifted | ((survey.decisions > 0) & ~survey.stop)
        decided, undecided = survey.listed & ~self._undecided & ~overruled, np.flatnonzero(self._undecided)
        findings = [*([self._of_decided(decided)] if decided.any() else []), *by_rules]
        findings += [self._of_undecided(undecided)] if undecided.size else []
        return worst_first(findings)

    def _of_undecided(self, sections: Indices) -> Finding:
        wanted = Counter(
            factor for section in sections[:500].tolist() for factor in map(str, self._survey.to_settle(section))
        )
        text = T(
            "Not decided in {count} of {total} stretches, where what is not known could stop the work: {names}.",
            count=len(sections),
            total=int(self._survey.is_stretch.sum()),
            names=self._names(sections),
        )
        titles = {str(node.title): node.title for node in self._model.factors}
        factors = joined(titles[name] for name, _ in wanted.most_common(3))
        where = T("Span, usual practice and each class's method are entered once, in the Tunnel tab.")
        return Finding(text, None, sentences(T("To narrow it most, find out: {factors}.", factors=factors), where))

    def _of_decided(self, decided: Mask) -> Finding:
        survey = self._survey
        stopped, worst = np.flatnonzero(decided & survey.stop), int(np.where(decided, self._rank, np.inf).argmin())
        grade, total = self._model.top.grade(int(survey.grades[decided].max())), int(decided.sum())
        text = T(
            "No stop in {total} graded sections; the Overview decides each face. The worst grade is {grade}.",
            total=total,
            grade=grade.label,
        )
        if stopped.size:
            text = T(
                "Stop and correct {count} of {total} sections: {names}. The worst grade is {grade}.",
                count=len(stopped),
                total=total,
                names=self._names(stopped),
                grade=grade.label,
            )
        severity = max(grade.severity, Severity.HIGH) if stopped.size else grade.severity
        return Finding(text, severity, measures_for(survey, worst))

    def _best_scheme(self, rivals: list[int]) -> Finding:
        survey, best = self._survey, rivals[0]
        values = {"name": survey.name(best), "count": len(rivals), "grade": survey.grade(best).label}
        if survey.grades[best] >= STOP:
            return Finding(
                T("No scheme is acceptable. The best of {count} is {name}, with grade {grade}.", **values),
                survey.grade(best).severity,
            )
        return Finding(T("The best of {count} schemes is {name}, with grade {grade}.", **values), None)

    def _table(self, title: Words, *more: Field) -> ResultTable:
        survey, table = self._survey, self._survey.table

        def cells(key: str, name: Words) -> Field:
            return Field(name, lambda item: str(table.cell(survey.rows[item], key) or ""))

        when = [column for column in (DATE, SCHEME) if any(table.column(column.key))]
        fields = [
            *(cells(column.key, column.name) for column in when),
            pinned(
                survey.field(T("Grade"), lambda s: survey.shown_grade(s, brief=True), survey.order, T("not graded"))
            ),
            *([survey.field(T("Still possible"), survey.grade_range)] if survey.is_stretch.any() else []),
            survey.numbers(T("III or worse"), survey.danger, survey.model.share_format, high_is_bad=True),
            pinned(survey.field(T("Decision"), survey.decision, self._rank)),
        ]
        return survey.result_table(title, [*fields, *more])

    def _warning_field(self) -> Field:
        survey = self._survey
        return survey.field(
            T("Warnings"), lambda s: joined(survey.flags(s).values(), "; "), np.where(survey.flagged, -1.0, 0.0)
        )

    def overview(self) -> ResultTable:
        return self._table(T("Results"), self._warning_field())

    def pages(self, item: int) -> Sequence[Page]:
        survey, section = self._survey, self._survey.section_of(item)
        if section is None:
            return [NOT_GRADED_PAGE]
        detail, history, rivals = SectionDetail(survey, section), survey.history(section), survey.rivals(section)
        no_history = Paragraph(
            T("Add rows with this section's name and chainage, each with its date, to see a history.")
        )
        no_schemes = Paragraph(
            T("Add rows with this section's name and chainage, each with a scheme's name, to compare.")
        )
        return [
            Page(T("What to do"), detail.summary),
            *([] if survey.coverage.knows_nothing else [Page(T("Where from"), detail.origins)]),
            Page(T("Network"), detail.diagram),
            Page(T("Sensitivity"), detail.sensitivity),
            Page(T("History"), lambda _: history_blocks(survey, history) if history else [no_history]),
            Page(T("Schemes"), lambda _: scheme_blocks(survey, rivals) if rivals else [no_schemes]),
            Page(T("Likely causes"), detail.causes),
            Page(T("Weights"), lambda _: weights.weight_tables(self._model)),
            Page(T("Tables"), lambda _: [weights.table_browser(self._model)]),
        ]

    def measures(self) -> Sequence[Block]:
        survey, rows = self._survey, []
        for stop in (True, False):
            for grade in reversed(range(STATES)):
                alike = survey.listed & ~self._undecided & (survey.grades == grade) & (survey.stop == stop)
                for decision in np.unique(survey.decisions[alike])[::-1]:
                    sections = np.flatnonzero(alike & (survey.decisions == decision))
                    one = int(sections[0])
                    rows.append(
                        (survey.grade(one), self._names(sections, 8), survey.decision(one), measures_for(survey, one))
                    )
        table = ResultTable.of("", [T("Grade"), T("Sections"), T("Decision"), T("What to do")], rows)
        if self._undecided.any():
            return [*([table] if rows else []), self._of_undecided(np.flatnonzero(self._undecided))]
        return [table if rows else Paragraph(T("No section under construction has a grade."))]

    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        survey = self._survey
        blocks: list[Block] = [self._table(T("Grade of each section"), self._warning_field())]
        for rivals in list(survey.plans.values())[:_MAX_PRINTED_DETAILS]:
            blocks += [
                Heading(T("Schemes for {name}", name=name_of(survey.table, survey.row(rivals[0])))),
                *scheme_blocks(survey, rivals),
            ]
        chosen = self._worst, None if item is None else survey.section_of(item)
        collapsed = np.flatnonzero(survey.evidence.observed).tolist()[:_MAX_PRINTED_DETAILS]
        for section in dict.fromkeys(section for section in (*chosen, *collapsed) if section is not None):
            detail, history = SectionDetail(survey, section), survey.history(section)
            blocks += [Heading(T("In detail: {name}", name=survey.name(section))), *detail.summary(progress)]
            blocks += detail.causes(progress) if detail.observed else []
            if section in chosen:
                blocks += [] if survey.coverage.knows_nothing else detail.origins(progress)
                blocks += [detail.picture(), *detail.sensitivity(progress)]
                blocks += history_blocks(survey, history) if len(history) > 1 else []
        return blocks

    def basis(self) -> Sequence[Block]:
        method = T(
            "After Meng, Liu, Qiu, Wu and Xu (2022). Factors in states I to IV feed groups, and the groups feed the "
            "collapse. A group's state follows from the weighted mean of its members' states through a normal cloud. "
            "Inference is exact. The grade is the most probable outcome, the more severe on a tie."
        )
        limits = T(
            "Limits: the probabilities follow from judged weights and are not observed frequencies. The paper does not "
            "publish its weights or its way from weights to tables; ours is fitted to its Table 4. A weighted mean can "
            "hide one very bad factor, so any factor in state IV is flagged. Factors are taken to be independent."
        )
        return [Paragraph(method), Paragraph(limits), *weights.weight_tables(self._model)]

    def sheets(self) -> Sequence[ResultTable]:
        survey, model = self._survey, self._model
        advice = survey.field(T("What to do"), lambda s: measures_for(survey, s) if survey.listed[s] else None)
        shares = [
            survey.numbers(f"P({model.nodes[node].code} = {NUMERALS[state]})", survey.beliefs[:, node, state], ".4f")
            for node in reversed(range(len(model.factors), len(model.nodes)))
            for state in range(STATES)
        ]
        changes, _ = network.mean_changes(model.network, survey.beliefs, model.outcome)
        sensitivity = [survey.numbers(node.title, changes[:, index], ".4f") for index, node in enumerate(model.factors)]
        return [
            self._table(T("Results"), self._warning_field(), survey.field(T("Most adverse"), survey.drivers), advice),
            self._table(T("Probabilities"), *shares),
            self._table(T("Sensitivity (mean change)"), *sensitivity),
            *weights.weight_tables(model),
            *(weights.conditional_table(model, *group) for group in model.groups()),
        ]

    def hazard(self) -> Hazard:
        survey, reader = self._survey, SignReader(self._survey)
        return Hazard(
            survey,
            survey.shown_grade,
            survey.drivers,
            lambda section: joined(survey.flags(section).values(), "; "),
            lambda section: measures_for(survey, section),
            lambda section: bool(survey.stop[section]),
            decided=lambda section: not survey.unknowns_could_stop[section],
            left_out=survey.items[~survey.listed].tolist(),
            order=lambda section: float(survey.order[section]),
            first_stretch=survey.coverage.own_count,
            signs=reader.signs,
            is_past=lambda section: bool(survey.superseded[section]),
            records=reader.records,
            causes=lambda section: SectionDetail(survey, section).causes(Progress()),
        )

    def uses_example_weights(self) -> bool:
        return bool(self._model.example_groups)

    def _is_held(self, section: int) -> bool:
        """A row that counts in the stretches under it is held where one of them is."""
        survey = self._survey
        if verdict := survey.verdict(section):
            return verdict.decision is not Decision.PROCEED
        if (row := survey.row(section)) in survey.coverage.absorbed:
            return any(map(self._is_held, self._stretches_of[row]))
        return bool(survey.stop[section] or self._undecided[section])

    @cached_property
    def _stretches_of(self) -> dict[int, list[int]]:
        return self._survey.coverage.stretch_sections(len(self._survey.items))

    def to_json(self) -> dict[str, Any]:
        survey, model = self._survey, self._model
        codes = [node.code for node in model.nodes]
        changes, probability = network.mean_changes(model.network, survey.beliefs, model.outcome)

        def graded(section: int) -> dict[str, Any]:
            detail = SectionDetail(survey, section)
            after = detail.posterior(detail.observed).tolist() if detail.explained else None
            defined = probability[section] >= IMPOSSIBLE_BELOW
            return {
                "grade": NUMERALS[survey.grades[section]],
                "probabilities": dict(zip(codes, survey.beliefs[section].tolist(), strict=True)),
                "decision": "stop" if self._is_held(section) else "proceed",
                "reasons": (survey.verdict(section) or Verdict()).reasons_json(),
                "grade_range": [NUMERALS[case[section]] for case in (survey.worst_case, survey.best_case)],
                "to_settle": [render(title, "en") for title in survey.to_settle(section)],
                "current": bool(survey.current[section]),
                "spm": dict(zip(codes, (changes[section] / probability[section]).tolist(), strict=False))
                if defined
                else None,
                "posterior": after and dict(zip(codes, after, strict=True)),
                "flags": list(survey.flags(section)),
            }

        ungraded: dict[str, Any] = dict.fromkeys(
            ("grade", "probabilities", "decision", "current", "spm", "posterior", "grade_range", "to_settle")
        )

        def of_item(item: int) -> dict[str, Any]:
            row, section = survey.rows[item], survey.section_of(item)
            return {
                "name": render(name_of(survey.table, row), "en"),
                **{column.key: survey.table.cell(row, column.key) for column in (FROM, TO, DATE, SCHEME)},
                **({**ungraded, "flags": [], "reasons": []} if section is None else graded(section)),
            }

        listed = sections_and_stretches(survey.coverage, survey, of_item, lambda section: float(self._rank[section]))
        used = {
            codes[p]: w for group in model.network.groups for p, w in zip(group.parents, group.weights, strict=True)
        }
        return {**listed, "weights": used, "example_weights": list(model.example_groups)}
