"""The presentation of a slope: the single run, and the study once it has been made."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.base.i18n import T, Text, Words, render, sentences
from engine.base.progress import Progress
from engine.methods.slope.inputs.model import Model
from engine.methods.slope.inputs.slopes import OneSlope
from engine.methods.slope.inputs.tables import SOIL
from engine.methods.slope.maths.case import Stability
from engine.methods.slope.maths.study import FAILURE, Plan, Study, failure_bounds
from engine.methods.slope.views import plots, uncertainty
from engine.methods.slope.views.dragging import draggable
from engine.methods.slope.views.stand_ins import stand_in_cautions, stand_in_json
from engine.methods.slope.views.uncertainty import StudyView, between
from engine.presentation.blocks import (
    Block,
    Caution,
    Finding,
    Page,
    Paragraph,
    ResultTable,
    Selector,
    Value,
    show_share,
)
from engine.presentation.severity import Grade, Severity
from engine.tables.columns import number

_FAILS = (
    Grade("", T("fails"), Severity.EXTREME),
    T("Keep people away from the slope and the portal in such rain. Flatten, drain or support it."),
)
_FAILS_NOW = _FAILS[0], T("Keep people away from the slope and the portal now. Flatten, drain or support it.")
_SHORT = (
    Grade("", T("not safe enough"), Severity.HIGH),
    T("Drain and cover the slope, monitor it, and stop work under it in heavy rain until it is improved."),
)
_STANDS = Grade("", T("safe enough"), Severity.LOW), T("Keep the drains clear, and inspect the slope after heavy rain.")
_UNDECIDED = Grade("", T("not yet decided"), Severity.MODERATE)
_KEYS = {
    Severity.EXTREME: "fails",
    Severity.HIGH: "not_safe_enough",
    Severity.MODERATE: "undecided",
    Severity.LOW: "safe_enough",
}
_RUN_STUDY = T("Run the study, or give it more runs, before relying on this slope.")
_SETTLE = T("Settle the cautions before relying on this slope.")
_GRID_TOLERANCE = 0.03  # of the factor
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
        self.model, self.found, self.plan, self._study_asked = model, found, plan, study_asked
        self._slope = slope
        self._case, self._view = model.case, StudyView(study) if study else None
        self.factor, self._required = float(found.factors.min()), number(model.setting, "required")
        accepted = number(model.setting, "accepted") / 100
        self._relies = model.setting["rely_on_suction"] == "yes"
        self._bare = math.inf if self._relies else min(found.without_suction, found.without_storm)
        self._calm_too_likely = study is not None and not self._relies and study.without_storm > accepted
        self._too_likely = study is not None and study.bounds[1] > accepted
        unproven = study.with_sampling_error(study.outcomes)[1] > accepted if study else study_asked
        self.grade, self.advice = self._verdict(unproven)

    def _verdict(self, unproven: bool) -> tuple[Grade, Text]:
        factor = self.deciding
        if factor <= FAILURE:
            return (
                _FAILS
                if self._case.storm and min(self.found.factors[0], self.found.without_storm) > FAILURE
                else _FAILS_NOW
            )
        if factor < self._required or self._too_likely or self._calm_too_likely:
            return _SHORT
        if self._reservations():
            return _UNDECIDED, _SETTLE
        return (_UNDECIDED, _RUN_STUDY) if unproven else _STANDS

    @property
    def deciding(self) -> float:
        return min(self.found.on_half_cells if self._too_coarse else self.factor, self._bare)

    @property
    def _too_coarse(self) -> bool:
        return self.found.on_half_cells < (1 - _GRID_TOLERANCE) * self.factor

    def with_study(self, study: Study) -> "SlopeView":
        return SlopeView(self.model, self.found, self.plan, study, True, self._slope)

    @property
    def decided(self) -> bool:
        return self.grade is not _UNDECIDED

    @property
    def awaits_study(self) -> bool:
        return self.plan is not None and self._view is None

    def summary(self) -> Text:
        text = T(
            "Factor of safety {factor:.3f}, where {required:g} is required.",
            factor=self.factor,
            required=self._required,
        )
        if round(self._bare, 3) < round(self.factor, 3):
            text = T(
                "Factor of safety {bare:.3f} without suction ({factor:.3f} in the storm with it), where {required:g} "
                "is required.",
                bare=self._bare,
                factor=self.factor,
                required=self._required,
            )
        if not self._view:
            return text
        if self._calm_too_likely and not self._too_likely:
            calm = T(
                "Without suction the probability of failure is up to {share}, where {accepted:g}% is accepted.",
                share=show_share(self._view.study.without_storm),
                accepted=self.model.setting["accepted"],
            )
            return sentences(calm, text)
        probability = T(
            "Probability of failure {bounds}, where {accepted:g}% is accepted.",
            bounds=between(self._view.study.bounds),
            accepted=self.model.setting["accepted"],
        )
        return sentences(probability, text) if self._too_likely else sentences(text, probability)

    def conclusion(self) -> Sequence[Finding | Caution]:
        verdict = T(
            "{name}: {verdict}.",
            name=str(self.model.setting["name"] or "") or T("The slope"),
            verdict=self.grade.label,
        )
        finding = Finding(
            sentences(verdict, self.summary()),
            self.grade.severity,
            sentences(self.advice, self._view.advice() if self._view else ""),
        )
        return [finding, *map(Caution, self._doubts()), *(self._view.cautions() if self._view else [])]

    def _reservations(self) -> list[Words]:
        """Reasons why the true factor may be lower. While one holds, the slope is not passed."""
        case, found, reasons = self._case, self.found, self._slope.reservations
        circle, surface = found.circles[found.worst : found.worst + 1], case.ground.surface
        if case.circle:
            reasons.append(T("Only the given circle was checked. Another may be worse."))
        elif min(circle.left[0] - surface.x[0], surface.x[-1] - circle.right[0]) < 1e-3:
            reasons.append(
                T("The critical circle ends at the edge of the profile. Extend the profile; a larger one may be worse.")
            )
        lowest = circle.level(np.clip(circle.x, circle.left, circle.right)[:, None]).item()
        if (
            not case.circle
            and self.model.setting["base"] is None
            and lowest - case.ground.base < 0.02 * np.ptp(surface.y)
        ):
            reasons.append(
                T("The critical circle touches the assumed base. Set the base level; a deeper one may be worse.")
            )
        if self._too_coarse:
            reasons.append(
                T(
                    "The cells are too coarse for a thin layer: on half cells the factor is {factor:.3f}. Use smaller"
                    " ones.",
                    factor=found.on_half_cells,
                )
            )
        if case.storm and found.worst == len(found.factors) - 1 and found.factors[-2] - found.factors[-1] > 1e-4:
            reasons.append(T("The factor of safety is still falling at the end. Lengthen the time after the rain."))
        return reasons

    def _doubts(self) -> list[Words]:
        found, doubts = self.found, self._reservations()
        if math.isnan(found.on_half_cells):
            doubts.append(T("A layer is thin for the cells, and the result could not be checked on finer ones."))
        if self._study_asked and not self._view:
            doubts.append(T("This is one run with single values. The study of the uncertainty has not been made."))
        if self._relies and (bare := min(found.without_suction, found.without_storm)) < self._required <= self.factor:
            doubts.append(
                T(
                    "The required factor is reached only by suction, which a longer rain can remove. Without it the "
                    "factor is {factor:.3f}.",
                    factor=bare,
                )
            )
        return [*doubts, *stand_in_cautions(self._slope.inputs)]

    def _figures(self) -> ResultTable:
        case, found = self._case, self.found
        rows: list[tuple[Value, Value]] = [
            (plots.FACTOR, self.factor),
            (T("Required factor of safety"), self._required),
        ]
        if case.storm and found.flow:
            water = found.flow.balance
            rows += [
                (T("At hour"), float(case.storm.times[found.worst])),
                (T("Before the storm"), float(found.factors[0])),
                (T("Without suction"), min(found.without_suction, found.without_storm)),
            ]
            rows += [
                (T("Rain (m³/m)"), water.rain),
                (T("Runoff (m³/m)"), water.runoff),
                (T("Inflow (m³/m)"), water.entered),
            ]
            rows += [(T("Outflow (m³/m)"), water.left), (T("Gain in storage (m³/m)"), water.stored)]
            rows += [(T("Error of the water balance (%)"), 100 * water.error), (T("Cells"), float(len(case.mesh.z)))]
        return ResultTable.of(T("The single run"), [T("The single run"), (T("Value"), ".4g")], rows)

    def overview(self) -> ResultTable:
        return self._view.bounds_table() if self._view else self._figures()

    def _section(self, time: int) -> Block:
        section = plots.section(self._case.ground, self.model.layer_names, self._case, self.found, time)
        return draggable(section, self._slope, of_storm=bool(self._case.storm))

    def _section_page(self, progress: Progress) -> list[Block]:
        if not self._case.storm:
            return [self._section(0)]
        hours: list[Words] = [f"{round(time, 2):g} h" for time in self._case.storm.times]
        slider = Selector(T("Time"), hours, lambda time: [self._section(time)], self.found.worst, slider=True)
        ground = self._case.ground
        return (
            [slider, draggable(plots.section(ground, self.model.layer_names), self._slope)] if ground.tops else [slider]
        )

    def _storm(self) -> list[Block]:
        storm = self._case.storm
        return (
            [*plots.through_the_storm(storm, self.found.factors, self._required), self._figures()]
            if storm
            else [self._figures()]
        )

    def pages(self) -> Sequence[Page]:
        view, plan, none = self._view, self.plan, [Paragraph(_NO_STUDY)]
        return [
            Page(T("Cross-section"), self._section_page),
            Page(T("Storm"), lambda _: self._storm()),
            Page(T("How sure"), lambda _: view.bands() if view else none),
            Page(T("What to test"), lambda _: view.next_steps() if view else none),
            Page(
                T("Random sets"),
                lambda _: [*(uncertainty.input_sets(plan) if plan else none), *(view.monotonicity() if view else [])],
            ),
        ]

    def measures(self) -> Sequence[Block]:
        return [Paragraph(self.advice), *(self._view.next_steps() if self._view else [])]

    def evidence(self) -> Sequence[Block]:
        blocks = [self._section(self.found.worst), *self._storm()]
        if self._view and self.plan:
            blocks += [self._view.band(), self._view.bounds_table(), *self._view.monotonicity()]
            blocks += [
                Paragraph(T("Random sets of {name}", name=SOIL.words(self.plan.classes[0].key))),
                *uncertainty.set_figures(self.plan.classes[0].sets),
            ]
        return blocks

    def sheets(self) -> Sequence[ResultTable]:
        circles, storm = self.found.circles, self._case.storm
        headers = T("Time (h)"), plots.FACTOR, T("Circle centre x"), T("Circle centre level"), T("Circle radius")
        rows = list(
            zip(storm.times if storm else [0.0], self.found.factors, circles.x, circles.y, circles.radius, strict=True)
        )
        study = [self._view.bounds_table(), self._view.test_table()] if self._view else []
        return [self._figures(), ResultTable.of(T("Critical circles"), headers, rows), *study]

    def verdict_json(self) -> dict[str, Any]:
        reasons = [*self._reservations(), *([_RUN_STUDY] if self.advice is _RUN_STUDY else [])]
        return {"verdict": _KEYS[self.grade.severity], "reservations": [render(one, "en") for one in reasons]}

    def to_json(self) -> dict[str, Any]:
        found, storm, worst = self.found, self._case.storm, self.found.worst
        content: dict[str, Any] = {
            "factor_of_safety": self.factor,
            "circle": {name: float(getattr(found.circles, name)[worst]) for name in ("x", "y", "radius")},
        }
        if storm and found.flow:
            content["history"] = [
                {"hours": t, "factor_of_safety": f}
                for t, f in zip(storm.times.tolist(), found.factors.tolist(), strict=True)
            ]
            content["without_suction"] = min(found.without_suction, found.without_storm)
            content["water_balance_error"] = found.flow.balance.error
        if self._view:
            study = self._view.study
            content["failure_probability"] = study.bounds
            content["with_sampling_error"] = study.with_sampling_error(study.outcomes)
            content["classes"] = [
                {
                    "name": o.soil.key,
                    "share": o.soil.share,
                    "failure_probability": failure_bounds(o.ranges()),
                    "not_converged": o.unknown,
                }
                for o in study.outcomes
            ]
        return content | stand_in_json(self._slope.inputs)
