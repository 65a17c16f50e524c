"""How far one section's grade can be trusted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

import numpy as np

from engine.methods.flood.maths.grading import Model, grade_sections
from engine.uncertainty.arrays import Array, Indices

TRIALS = 4000
SEED = 2022
STEPS_PER_GRADE = 500
_REACH = 2.5  # grades beyond the end thresholds; past that no cloud changes any more


def grade_shares(model: Model, values: Array, errors: Array, limits: Sequence[tuple[float, float]]) -> Array:
    """The share of each grade when each value has an independent relative error with the given standard deviation.

    The error is normal, or lognormal with the factor 1 + error for a logarithmic indicator.
    """
    deviation = np.random.default_rng(SEED).standard_normal((TRIALS, len(values)))
    logarithmic = [scale.logarithmic for scale in model.scales]
    trials = values * np.where(logarithmic, (1 + errors) ** deviation, 1 + errors * deviation)
    grades = grade_sections(model, np.clip(trials, *np.transpose(limits))).grade
    return np.bincount(grades, minlength=model.grade_count) / TRIALS


@dataclass(frozen=True)
class Change:
    value: float
    grade: int


def nearest_change(model: Model, values: Array, index: int, limits: tuple[float, float], upward: bool) -> Change | None:
    """The nearest value of one indicator, above or below its own, that gives another grade.

    The grade is not monotone, so the axis is scanned before the first change is closed in on.
    """

    def grades_at(candidates: Array) -> Indices:
        trial = np.tile(values, (len(candidates), 1))
        trial[:, index] = candidates
        return grade_sections(model, trial).grade

    own = values[index]
    steps = np.arange((1 - _REACH) * STEPS_PER_GRADE, (model.grade_count - 1 + _REACH) * STEPS_PER_GRADE + 1)
    scan = np.unique(np.clip(model.scales[index].value(steps / STEPS_PER_GRADE), *limits))
    scan = np.append(own, scan[scan > own] if upward else scan[scan < own][::-1])
    for _ in range(4):
        grades = grades_at(scan)
        changed = np.flatnonzero(grades != grades[0])
        if not changed.size:
            return None
        change = Change(float(scan[changed[0]]), int(grades[changed[0]]))
        scan = np.linspace(scan[changed[0] - 1], change.value, 64)
    return _rounded(change, upward, limits, grades_at)


def _rounded(
    change: Change, upward: bool, limits: tuple[float, float], grades_at: Callable[[Array], Indices]
) -> Change:
    """The change with as few digits, from three, as still give its grade when they are typed in."""
    for digits in range(3, 15):
        context = Context(digits, ROUND_CEILING if upward else ROUND_FLOOR)
        value = float(context.create_decimal(f"{change.value:.14g}"))
        if limits[0] <= value <= limits[1] and grades_at(np.array([value]))[0] == change.grade:
            return Change(value, change.grade)
    return change
