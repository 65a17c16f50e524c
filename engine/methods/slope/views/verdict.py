"""Whether a slope passes, which criterion it misses, and what is still in doubt."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.base.i18n import T, Text, Words, joined, sentences
from engine.methods.slope.inputs.model import Model
from engine.methods.slope.inputs.settings import SOLVER_NAMES
from engine.methods.slope.maths.case import LoadCase
from engine.methods.slope.maths.criteria import Check, is_too_coarse
from engine.methods.slope.maths.shape_search import QUICK
from engine.methods.slope.maths.stability import Stability, searched
from engine.methods.slope.maths.study import FAILURE, Study
from engine.methods.slope.views.uncertainty import StudyView, between
from engine.presentation.severity import Grade, Severity
from engine.tables.columns import number

FAILS = Grade("", T("fails"), Severity.EXTREME)
SHORT = Grade("", T("not safe enough"), Severity.HIGH)
UNDECIDED = Grade("", T("not yet decided"), Severity.MODERATE)
STANDS = Grade("", T("safe enough"), Severity.LOW)
KEYS = {FAILS: "fails", SHORT: "not_safe_enough", UNDECIDED: "undecided", STANDS: "safe_enough"}
RUN_STUDY = T("Run the study, or give it more runs, before relying on this slope.")
_CASE_NAMES = {
    LoadCase.NORMAL: T("with no rain"),
    LoadCase.STORM: T("in the storm"),
    LoadCase.BARE_STORM: T("in the storm without suction"),
    LoadCase.EARTHQUAKE: T("in the earthquake"),
}


def case_name(check: Check) -> Words:
    name = _CASE_NAMES[check.load]
    if check.load is LoadCase.NORMAL and check.outcome.pores:
        name = T("before the storm")
    return T("{when} once the standing water has gone", when=name) if check.without_pond else name


def _shown_miss(factor: float, required: float) -> float:
    """A miss is never rounded up to what is required."""
    return min(factor, required - 0.001)


def shown_factor(check: Check) -> float:
    return check.factor if check.is_met else _shown_miss(check.factor, check.required)


@dataclass(frozen=True)
class Verdict:
    model: Model
    found: Stability
    study: Study | None
    study_asked: bool
    of_inputs: Sequence[Words]  # reservations

    @cached_property
    def checks(self) -> list[Check]:
        return self.model.criteria.checks(self.found)

    @cached_property
    def deciding(self) -> Check:
        """The lowest of those that fail outright, or else the one with the least margin."""
        return min(self.checks, key=lambda check: check.factor - 10 if check.factor <= FAILURE else check.margin)

    @property
    def _accepted(self) -> float:
        return number(self.model.setting, "accepted") / 100

    @cached_property
    def _too_likely(self) -> Study | None:
        """The study whose upper bound is more than is accepted."""
        calm = self.study.without_storm if self.study and not self.model.criteria.relies_on_suction else None
        return next((one for one in (self.study, calm) if one and one.bounds[1] > self._accepted), None)

    @cached_property
    def grade(self) -> Grade:
        if self.deciding.factor <= FAILURE:
            return FAILS
        if not self.deciding.is_met or self._too_likely:
            return SHORT
        study = self.study
        unproven = study.with_sampling_error(study.outcomes)[1] > self._accepted if study else self.study_asked
        return UNDECIDED if self.reservations or unproven else STANDS

    @cached_property
    def advice(self) -> Text:
        if self.grade is FAILS:
            return self._advice_on_failure()
        if self.grade is SHORT:
            return T(
                "Drain and cover the slope, monitor it, and stop work under it in heavy rain until it is improved."
            )
        if self.grade is UNDECIDED:
            return T("Settle the cautions before relying on this slope.") if self.reservations else RUN_STUDY
        return T("Keep the drains clear, and inspect the slope after heavy rain.")

    def _advice_on_failure(self) -> Text:
        failing = {check.load for check in self.checks if check.factor <= FAILURE and not check.without_pond}
        # At the storm's start a crack is already taken as full.
        at_start = math.inf if self.model.case.actions.crack else self.found.history.factors[0]
        if failing and min(self.found.outcomes[LoadCase.NORMAL].factor, at_start) <= FAILURE:
            return T("Keep people away from the slope and the portal now. Flatten, drain or support it.")
        if failing == {LoadCase.EARTHQUAKE}:
            return T("It would not stand the earthquake. Flatten, drain or support it before work goes on under it.")
        if failing:
            return T("Keep people away from the slope and the portal in such rain. Flatten, drain or support it.")
        return T("Only the standing water holds it up. Keep people away whenever that falls. Flatten or support it.")

    def _of_the_factor(self) -> Words:
        check = self.deciding
        figures = {"factor": shown_factor(check), "required": check.required, "when": case_name(check)}
        if check.is_met and self._too_likely:
            return T("The factor of safety alone would pass: {factor:.3f}, where {required:g} is required.", **figures)
        if check.is_met and len(self.checks) == 1:
            return T("Factor of safety {factor:.3f}, where {required:g} is required.", **figures)
        if check.is_met:
            return T("Factor of safety {factor:.3f} {when}, where {required:g} is required.", **figures)
        if len(self.checks) == 1:
            return T("The factor of safety is too low: {factor:.3f}, where {required:g} is required.", **figures)
        others = [case_name(one) for one in self.checks if not one.is_met and one is not check]
        return sentences(
            T("The factor of safety is too low {when}: {factor:.3f}, where {required:g} is required.", **figures),
            T("It is also too low {when}.", when=joined(others)) if others else "",
        )

    def _of_the_probability(self) -> Words:
        if not (study := self._too_likely or self.study):
            return ""
        figures = {"bounds": between(study.bounds), "accepted": self.model.setting["accepted"]}
        if not self._too_likely:
            return T("Probability of failure {bounds}, where {accepted:g}% is accepted.", **figures)
        name = (
            T("The probability of failure") if study is self.study else T("Without suction, the probability of failure")
        )
        if study.bounds[0] > self._accepted:
            return T("{name} is too high: {bounds}, where {accepted:g}% is accepted.", name=name, **figures)
        return T("{name} may be too high: {bounds}, where {accepted:g}% is accepted.", name=name, **figures)

    def summary(self) -> Text:
        """What is missed comes first."""
        parts = self._of_the_factor(), self._of_the_probability()
        return sentences(*(parts[::-1] if self._too_likely and self.deciding.is_met else parts))

    def test_to_make(self) -> Words:
        if (study := self._too_likely) and study.bounds[0] <= self._accepted:
            return StudyView(study).settling_test(self._accepted)
        return StudyView(self.study).advice() if self.study else ""

    @cached_property
    def reservations(self) -> list[Words]:
        """Reasons why the true factor may be lower. While one holds, the slope is not passed."""
        return [
            *self.of_inputs,
            *dict.fromkeys(self._of_the_search()),
            *self._of_the_storm(),
            *self._of_the_method(),
            *self._of_the_crack(),
        ]

    def _of_the_search(self) -> Iterator[Words]:
        case = self.model.case
        surface = case.ground.surface
        near_base, near_edge = case.ground.base + 0.02 * np.ptp(surface.y), 1e-3 * np.ptp(surface.x)
        if case.circle:
            yield T("Only the given circle was checked. Another may be worse.")
        elif case.circles_only:
            yield T("Only circles were searched. Another shape may be worse.")
        for check in self.checks:
            slip, given = check.outcome.governing(check.time).line, check.outcome.given(check.time)
            if given and math.isinf(given.factor):
                yield T("The given surface has no factor: it cannot slide, or the method does not apply to it.")
            to_edge = min(slip.x[0, 0] - surface.x[0], surface.x[-1] - slip.x[0, -1])
            if not case.circle and to_edge < near_edge:
                yield T(
                    "The critical slip ends at the edge of the profile. Extend the profile; a larger one may be worse."
                )
            if not case.circle and self.model.setting["base"] is None and slip.y.min() < near_base:
                yield T("The critical slip touches the assumed base. Set the base level; a deeper one may be worse.")

    def _of_the_storm(self) -> Iterator[Words]:
        history, finer = self.found.history.factors, (self.found.on_half_cells or {}).get(LoadCase.STORM)
        if finer and is_too_coarse(self.found.history, finer):
            yield T(
                "The cells are too coarse for a thin layer: on half cells the factor is {factor:.3f}. Use smaller"
                " ones.",
                factor=finer.factor,
            )
        if self.found.on_half_cells == {}:
            yield T("A layer is thin for the cells, and the result could not be checked on finer ones.")
        if len(history) > 1 and history.argmin() == len(history) - 1 and history[-2] - history[-1] > 1e-4:
            yield T("The factor of safety is still falling at the end. Lengthen the time after the rain.")

    def _of_the_method(self) -> Iterator[Words]:
        """The method that was not chosen may find less on the same slips."""
        for check in self.checks if self.deciding.factor > FAILURE else ():
            (solver, _), factor = min(check.outcome.compared(check.time).items(), key=lambda pair: pair[1])
            if factor < (check.required - 1e-6 if self.deciding.is_met else FAILURE):
                yield T(
                    "By {method} the factor is {factor:.3f}, where {required:g} is required.",
                    method=SOLVER_NAMES[solver],
                    factor=_shown_miss(factor, check.required),
                    required=check.required,
                )
                return

    def _of_the_crack(self) -> Iterator[Words]:
        """Whether its water gets under the slip is for the engineer to say."""
        if self.model.setting["crack_uplift"] or not self.deciding.is_met:
            return
        for check in (one for one in self.checks if one.outcome.case.actions.crack_water):
            lifted = replace(check.outcome, case=check.outcome.case.with_actions(crack_uplift=True))
            factor = searched(lifted, check.time, QUICK).factors[check.time]
            if factor < check.required:
                yield T(
                    "If the crack's water gets under the slip, the factor is {factor:.3f}. Say whether it can, under "
                    "Crack water lifts the slip.",
                    factor=_shown_miss(factor, check.required),
                )
                return

    def doubts(self) -> Iterator[Words]:
        found, criteria = self.found, self.model.criteria
        yield from self.reservations
        if self.model.case.storm and not self.model.case.ground.water:
            yield T(
                "No water table was given, so the storm starts with it at the base, in soil as moist as the background "
                "rain leaves it. A tight soil is then nearly saturated, and little rain fills it."
            )
        if self.study_asked and not self.study:
            yield T("This is one run with single values. The study of the uncertainty has not been made.")
        if criteria.relies_on_suction and self.deciding.is_met and found.without_suction < criteria.storm:
            yield T(
                "The required factor is reached only by suction, which a longer rain can remove. Without it the "
                "factor is {factor:.3f}.",
                factor=found.without_suction,
            )
