"""The presentation of a slope: the single run, and the study once it has been made."""

import math
from collections.abc import Sequence
from typing import Any

from engine.base.i18n import T, Words, render, sentences
from engine.base.progress import Progress
from engine.methods.slope.inputs.model import Model
from engine.methods.slope.inputs.slopes import OneSlope
from engine.methods.slope.inputs.tables import SOIL
from engine.methods.slope.maths.remedies import Remedies, remedies
from engine.methods.slope.maths.stability import Stability
from engine.methods.slope.maths.study import Plan, Study
from engine.methods.slope.views import plots, run_tables, uncertainty
from engine.methods.slope.views.as_json import checks_json, run_json, study_json
from engine.methods.slope.views.dragging import draggable
from engine.methods.slope.views.remedies import NOT_NEEDED, TITLE, remedy_blocks, remedy_table
from engine.methods.slope.views.section import section, with_slips
from engine.methods.slope.views.stand_ins import stand_in_cautions, stand_in_json
from engine.methods.slope.views.uncertainty import StudyView
from engine.methods.slope.views.verdict import KEYS, RUN_STUDY, Verdict, case_name, shown_factor
from engine.presentation.blocks import Block, Caution, Finding, Page, Paragraph, ResultTable, Selector
from engine.tables.columns import number

_NO_STUDY = T("There is no study. Give intervals or soil samples, and run it with the button above.")


class SlopeView:
    def __init__(
        self,
        model: Model,
        found: Stability,
        plan: Plan | None,
        study: Study | None,
        study_asked: bool,
        slope: OneSlope,
    ) -> None:
        self.model, self.found, self.plan, self._slope = model, found, plan, slope
        self._case, self._view = model.case, StudyView(study) if study else None
        self.verdict = Verdict(model, found, study, study_asked, slope.reservations)
        self.grade, self.advice = self.verdict.grade, self.verdict.advice
        self._dip = number(model.setting, "anchor_angle")
        self._found_remedies: list[Remedies] = []  # one at most; in a list, which `with_study` shares

    def with_study(self, study: Study) -> "SlopeView":
        view = SlopeView(self.model, self.found, self.plan, study, True, self._slope)
        view._found_remedies = self._found_remedies
        return view

    @property
    def awaits_study(self) -> bool:
        return self.plan is not None and self._view is None

    def conclusion(self) -> Sequence[Finding | Caution]:
        name = str(self.model.setting["name"] or "") or T("The slope")
        text = sentences(T("{name}: {verdict}.", name=name, verdict=self.grade.label), self.verdict.summary())
        finding = Finding(text, self.grade.severity, sentences(self.advice, self.verdict.test_to_make()))
        doubts = [*self.verdict.doubts(), *stand_in_cautions(self._slope.inputs)]
        return [finding, *map(Caution, doubts), *(self._view.cautions() if self._view else [])]

    def overview(self) -> ResultTable:
        return self._view.bounds_table() if self._view else run_tables.load_cases(self.verdict.checks)

    def remedies(self, progress: Progress) -> Remedies | None:
        """They take several searches, so they wait until they are asked for."""
        if not (self.verdict.deciding.is_met or self._found_remedies):
            dip = math.radians(self._dip)
            self._found_remedies.append(remedies(self._case, self.model.criteria, self.verdict.checks, dip, progress))
        return next(iter(self._found_remedies), None)

    def _remedy_blocks(self, progress: Progress) -> list[Block]:
        found = self.remedies(progress)
        return remedy_blocks(found, self._case, self._dip) if found else []

    def _deciding_section(self) -> Block:
        check = self.verdict.deciding
        title = T("Factor of safety {factor:.3f}", factor=shown_factor(check))
        if len(self.verdict.checks) > 1:
            title = T("Factor of safety {factor:.3f} {when}", factor=shown_factor(check), when=case_name(check))
        picture = section(check.outcome.case.ground, self.model.layer_names)
        return draggable(with_slips(picture, title, check.outcome, check.time), self._slope)

    def _storm_section(self, time: int) -> Block:
        history, flow, storm = self.found.history, self.found.flow, self._case.storm
        assert flow and storm
        hours = round(storm.times[time], 2)
        title = T("Factor of safety {factor:.3f} at {hours:g} h", factor=history.factors[time], hours=hours)
        picture = section(self._case.ground, self.model.layer_names, (history.case, flow.heads[time]))
        return with_slips(picture, title, history, time)

    def _factor_tables(self) -> list[ResultTable]:
        return [run_tables.load_cases(self.verdict.checks), run_tables.by_method(self.verdict.deciding)]

    def _storm_charts(self) -> list[Block]:
        if not (storm := self._case.storm):
            return []
        charts = plots.through_the_storm(storm, self.found.history.factors, self.model.criteria.storm)
        return [*charts, run_tables.storm_figures(self.found)]

    def _storm_page(self, progress: Progress) -> list[Block]:
        if not (storm := self._case.storm):
            return [Paragraph(T("There is no storm. Enter its periods under Rainfall."))]
        hours: list[Words] = [f"{round(time, 2):g} h" for time in storm.times]
        worst = self.found.history.worst
        slider = Selector(T("Time"), hours, lambda time: [self._storm_section(time)], worst, slider=True)
        return [slider, *self._storm_charts()]

    def pages(self) -> Sequence[Page]:
        view, plan, none = self._view, self.plan, [Paragraph(_NO_STUDY)]
        return [
            Page(T("Cross-section"), lambda _: [self._deciding_section(), *self._factor_tables()]),
            Page(T("Storm"), self._storm_page),
            Page(TITLE, lambda progress: self._remedy_blocks(progress) or [Paragraph(NOT_NEEDED)]),
            Page(T("How sure"), lambda _: view.bands() if view else none),
            Page(T("What to test"), lambda _: view.next_steps() if view else none),
            Page(
                T("Random sets"),
                lambda _: [*(uncertainty.input_sets(plan) if plan else none), *(view.monotonicity() if view else [])],
            ),
        ]

    def measures(self) -> Sequence[Block]:
        tests = self._view.next_steps() if self._view else []
        return [Paragraph(self.advice), *self._remedy_blocks(Progress()), *tests]

    def evidence(self) -> Sequence[Block]:
        blocks = [self._deciding_section(), *self._factor_tables()]
        if self._case.storm:
            blocks += [self._storm_section(self.found.history.worst), *self._storm_charts()]
        if self._view and self.plan:
            blocks += [self._view.band(), self._view.bounds_table(), *self._view.monotonicity()]
            blocks += [
                Paragraph(T("Random sets of {name}", name=SOIL.words(self.plan.classes[0].key))),
                *uncertainty.set_figures(self.plan.classes[0].sets),
            ]
        return blocks

    def sheets(self) -> Sequence[ResultTable]:
        tables = [run_tables.load_cases(self.verdict.checks), run_tables.critical_surface(self.verdict.deciding)]
        if self._case.storm:
            tables.append(run_tables.storm_figures(self.found))
        tables.append(run_tables.critical_circles(self.found))
        if found := self.remedies(Progress()):
            tables.append(remedy_table(found, self._case, self._dip))
        if self._view:
            tables += [self._view.bounds_table(), self._view.test_table()]
        return tables

    def verdict_json(self) -> dict[str, Any]:
        reasons = [*self.verdict.reservations, *([RUN_STUDY] if self.advice is RUN_STUDY else [])]
        return {
            "verdict": KEYS[self.grade],
            "reservations": [render(one, "en") for one in reasons],
            "load_cases": checks_json(self.verdict.checks),
        }

    def to_json(self) -> dict[str, Any]:
        study = study_json(self._view.study) if self._view else {}
        return run_json(self.found) | study | stand_in_json(self._slope.inputs)
