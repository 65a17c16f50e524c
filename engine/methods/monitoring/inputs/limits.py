"""Reads the limits. One that is wrong has its preset, so that an alarm is still raised."""

import math
from collections.abc import Iterator

from engine.base.i18n import T
from engine.base.problems import Level, Problem
from engine.methods.monitoring.inputs.tables import LIMITS, LOOSER_WHEN_LESS
from engine.methods.monitoring.maths.levels import Limits
from engine.tables.columns import Column, number
from engine.tables.table import Table

_RISING = (("alarm_divisor", "warning_divisor"), ("stable", "rapid"))


def read_limits(table: Table) -> tuple[Limits, list[Problem]]:
    given, problems = LIMITS.settings(table), LIMITS.check(table)
    faulty = {problem.column for problem in problems if problem.level is Level.ERROR}
    for low, high in _RISING:
        if not faulty & {low, high} and number(given, low) >= number(given, high):
            problems.append(LIMITS.problem(0, high, T("it must be above “{other}”.", other=LIMITS.by_key[low].name)))
            faulty |= {low, high}
    used = given | {key: column.default for key, column in LIMITS.by_key.items() if key in faulty}
    return Limits(**{key: number(used, key) for key in used}), problems


def looser_limits(table: Table) -> Iterator[tuple[Column, float]]:
    """Than their presets."""
    limits = read_limits(table)[0]
    for column in LIMITS.columns:
        value = getattr(limits, column.key)
        preset = column.default if isinstance(column.default, float) else math.nan
        is_looser = value < preset if column.key in LOOSER_WHEN_LESS else value > preset
        if is_looser:
            yield column, value
