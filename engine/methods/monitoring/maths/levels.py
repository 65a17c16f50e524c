"""What a displacement and its rate amount to."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from engine.uncertainty.arrays import Array, Indices, Mask

NORMAL, WARNING, ALARM = range(3)
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Limits:
    """Lengths in mm, and times in days."""

    allowed: float  # for a point with none of its own; NaN if there is none
    warning_divisor: float
    alarm_divisor: float
    rapid: float
    stable: float
    gain: float
    window: float
    rapid_interval: float
    moving_interval: float
    stable_interval: float
    relapse: float  # in per cent of the allowed value
    unjudged: float


def levels(share: Array, limits: Limits) -> Indices:
    """By the share of the allowed value. On either limit it is a warning."""
    warns, alarms = share * limits.warning_divisor >= 1 - _ROUNDING, share * limits.alarm_divisor > 1 + _ROUNDING
    return np.where(alarms, ALARM, np.where(warns, WARNING, NORMAL))


def speeding_up(rate: Array, before: Array, before_that: Array, limits: Limits) -> Mask:
    """The rate has gained enough, in one step or in two. A step backward is scatter, and counts as standing still."""
    before, before_that = np.maximum(before, 0), np.maximum(before_that, 0)
    return (rate > before) & (rate - np.fmin(before, before_that) > limits.gain + _ROUNDING)


def nears_alarm(size: Array, rate: Array, days: Array, allowed: Array, limits: Limits) -> Mask:
    """A warning that would be an alarm after so many days more at its last rate."""
    now, then = (levels(one / allowed, limits) for one in (size, size + rate * days))
    found: Mask = (now == WARNING) & (then == ALARM)
    return found


def intervals(rate: Array, limits: Limits) -> Array:
    """The days that may pass until the next reading."""
    slower = np.where(np.abs(rate) < limits.stable, limits.stable_interval, limits.moving_interval)
    return np.where(np.abs(rate) > limits.rapid, limits.rapid_interval, slower)


def last_raised(days: Array, share: Array, first: int, releases: Iterable[float], relapse: float) -> int:
    """The reading that last raised a point's alarm: the first, or one that outgrew a release by `relapse`."""
    raised, pending = first, list[int]()
    for released in sorted(releases):
        if pending and days[pending[0]] <= released:
            raised = pending[0]
        if days[raised] <= released:
            worse = share > share[days <= released].max() + relapse + _ROUNDING
            pending = np.flatnonzero(worse).tolist()
    return pending[0] if pending else raised
