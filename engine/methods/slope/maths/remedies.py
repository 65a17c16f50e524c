"""What would bring a slope up to its criteria: anchors, a flatter face, or a lower water table. Each acts alone."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from engine.base.progress import Progress
from engine.methods.slope.maths.actions import Facing
from engine.methods.slope.maths.case import Case, LoadCase
from engine.methods.slope.maths.criteria import Check, Criteria
from engine.methods.slope.maths.faces import Face
from engine.methods.slope.maths.ground import Ground, Line
from engine.methods.slope.maths.seepage import NotConverged
from engine.methods.slope.maths.shape_search import QUICK, THOROUGH, Effort
from engine.methods.slope.maths.slips import Outcome, Pool
from engine.methods.slope.maths.stability import found_at, searched, stability, wettest_times

_Change = Callable[[Case], Case]
_ATTEMPTS = 3
_FORCE_STEPS, _LENGTH_STEPS, _WATER_STEPS = 200, 32, 60


@dataclass(frozen=True)
class Remedy:
    amount: float
    check: Check  # the one with the least margin, by a full search; it is not met if no amount is enough
    free_length: float = math.nan  # of anchors


@dataclass(frozen=True)
class Remedies:
    """None where it does not apply."""

    face: Face | None
    anchors: Remedy | None  # kN for each metre of slope
    angle: Remedy | None  # degrees
    drainage: Remedy | None  # metres


def _ladder(most: float, steps: int) -> list[float]:
    """From 0, by a round step."""
    unit = 10 ** math.floor(math.log10(most / steps))
    step = next(unit * size for size in (1, 2, 5, 10) if unit * size * steps >= most)
    return [round(step * index, 6) for index in range(math.ceil(most / step) + 1)]


def first_enough(shortfall: Callable[[int], float], low: int, at_low: float, top: int) -> int:
    """The first step after `low` with no shortfall, or else the top one. The shortfall is taken to fall."""
    high, at_high, trial = top + 1, math.nan, min(low + max(top // 8, 1), top)
    while low < top and high - low > 1:
        found, width = shortfall(trial), high - low
        if found <= 0:
            high, at_high = trial, found
        else:
            rate, low, at_low = (at_low - found) / (trial - low), trial, found
        if high > top:
            guess = low + 1.2 * at_low / rate if rate > 0 else top
        elif high - low > 0.7 * width:
            guess = (low + high) / 2
        else:
            guess = low + (high - low) * at_low / (at_low - at_high)
        trial = min(max(math.ceil(guess), low + 1), high - 1)
    return min(high, top)


def _shortfall(check: Check) -> float:
    """It is nearly linear in a force, as the factor is not."""
    return 1 / check.margin - 1


class _Trials:
    """The slope's checks under changes of one kind. The slips that one trial finds serve the next."""

    def __init__(self, checks: Sequence[Check], progress: Progress) -> None:
        self._checks, self._progress = sorted(checks, key=lambda check: check.margin), progress
        self._pool = Pool.empty()

    def _changed(self, check: Check, change: _Change) -> Outcome:
        before, case = check.outcome, change(check.outcome.case)
        pool = before.pool + self._pool if case.ground.surface is before.case.ground.surface else Pool.empty()
        if not before.pores or case.ground is before.case.ground:
            return Outcome(case, pool, before.pores)
        flow = case.seep(case.hydraulics, self._progress)
        pores = case.pores(flow.heads, flow.saturations)
        return Outcome(case, pool, pores.without_suction() if check.load is LoadCase.BARE_STORM else pores)

    def _checked(self, check: Check, change: _Change, effort: Effort | None) -> Check:
        self._progress.check()
        outcome = self._changed(check, change)
        if not len(outcome.pool.circles.x):
            effort = effort or QUICK
            for time in {*wettest_times(outcome)} if outcome.pores else [0]:
                outcome = searched(outcome, time, None)
        time = 0 if check.load is LoadCase.NORMAL else outcome.worst
        if effort:
            found = found_at(outcome, time, effort)
            outcome = outcome.with_more(found)
            if outcome.case.ground.surface is check.outcome.case.ground.surface:
                self._pool += found
            time = 0 if check.load is LoadCase.NORMAL else outcome.worst
        return replace(check, outcome=outcome, time=time)

    def least(self, amounts: Sequence[float], change_of: Callable[[float], _Change], effort: Effort) -> Remedy | None:
        """The first amount changes nothing. Known slips propose one, and searches try to fault it."""
        changes, step, top = [*map(change_of, amounts)], 0, len(amounts) - 1
        check = found = self._checks[0]

        def shortfall(step: int) -> float:
            return _shortfall(self._checked(check, changes[step], None))

        with suppress(NotConverged):
            while step < top:
                step = first_enough(shortfall, step, _shortfall(found), top)
                if (found := self._checked(check, changes[step], effort)).is_met:
                    others = (one for one in self._checks if one is not check)
                    pairs = [(found, check), *((self._checked(one, changes[step], effort), one) for one in others)]
                    found, check = min(pairs, key=lambda pair: pair[0].margin)
                if found.is_met or step == top:
                    return Remedy(amounts[step], found)
        return None


def _anchors(trials: _Trials, case: Case, face: Face, dip: float) -> Remedy | None:
    def anchored(force: float, free: float = math.inf) -> _Change:
        return lambda case: case.with_actions(facing=Facing(face.toe[0], face.crest[0], dip, force, free))

    forces = _ladder(case.strength.weight.max() * face.height**2, _FORCE_STEPS)
    lengths = _ladder(min(float(np.ptp(case.ground.surface.x)), 8 * face.height), _LENGTH_STEPS)
    found = trials.least(forces, anchored, QUICK)
    if not (found and found.check.is_met):
        return found
    # A full search may find a little less than the short one did, which no length mends.
    for force in [one for one in forces if one >= found.amount][:_ATTEMPTS]:
        shortest = trials.least(lengths, partial(anchored, force), THOROUGH)
        if shortest and shortest.check.is_met:
            return Remedy(force, shortest.check, shortest.amount)
    return trials.least(forces, anchored, THOROUGH)


def _angle(trials: _Trials, case: Case, face: Face) -> Remedy | None:
    angles = range(math.ceil(face.angle), math.ceil(face.flattest(case.ground.surface)), -1)
    return trials.least(angles, lambda angle: partial(face.cut_back, angle=angle), THOROUGH)


def _drainage(trials: _Trials, ground: Ground) -> Remedy | None:
    if not ground.water or ground.pond:
        return None
    water = ground.water.lower_of(ground.surface)
    if (depth := float(ground.water_level(np.union1d(water.x, ground.surface.x)).max()) - ground.base) < 0.1:
        return None

    def lowered(by: float) -> _Change:
        line = Line(water.x, np.maximum(water.y - by, ground.base))
        return lambda case: replace(case, ground=replace(case.ground, water=line))

    return trials.least(_ladder(depth, _WATER_STEPS), lowered, THOROUGH)


def remedies(case: Case, criteria: Criteria, checks: Sequence[Check], dip: float, progress: Progress) -> Remedies:
    """They are for the whole slope, so every shape is searched even where circles were asked for."""
    if case.circle or case.circles_only:
        checks = criteria.checks(stability(replace(case, circle=None, circles_only=False), progress.part(0, 0.1)))
    if not criteria.relies_on_suction:  # without it the same storm is always worse
        checks = [check for check in checks if check.load is not LoadCase.STORM]
    worst = min(checks, key=lambda check: check.margin)
    face = Face.above(case.ground.surface, worst.outcome.governing(worst.time).line)
    anchors = _anchors(_Trials(checks, progress.part(0.1, 0.1)), case, face, dip) if face else None
    progress.report(0.4)
    angle = _angle(_Trials(checks, progress.part(0.4, 0.4)), case, face) if face else None
    progress.report(0.7)
    return Remedies(face, anchors, angle, _drainage(_Trials(checks, progress.part(0.7, 0.7)), case.ground))
