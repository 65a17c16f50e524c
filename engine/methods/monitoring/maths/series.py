"""Readings of many points in one array, sorted by point and then by time. NaN stands for what is not given."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.uncertainty.arrays import Array, Indices, Mask

NONE = -1  # in place of an index
_SCATTER = 5  # mm
_DECIMALS = 6  # a difference of two levels must land on a limit, and not a hair to its safe side


def at(values: Array, indices: Indices) -> Array:
    return np.where(indices == NONE, np.nan, values[indices]) if len(values) else np.full(len(indices), np.nan)


@dataclass(frozen=True)
class Runs:
    """Which readings are of which point. Every point has at least one."""

    point: Indices  # by reading, rising from 0

    @cached_property
    def starts(self) -> Indices:
        return np.flatnonzero(np.diff(self.point, prepend=NONE))

    @cached_property
    def ends(self) -> Indices:
        """The last reading of each."""
        return np.flatnonzero(np.diff(self.point, append=NONE))

    def latest(self, marked: Mask) -> Indices:
        """For each reading, the last marked one of its point up to it."""
        found = np.maximum.accumulate(np.where(marked, np.arange(len(marked)), NONE))
        return np.where(found >= self.starts[self.point], found, NONE)

    def last(self, marked: Mask) -> Indices:
        return self.latest(marked)[self.ends]

    def first(self, marked: Mask) -> Indices:
        found = np.minimum.reduceat(np.where(marked, np.arange(len(marked)), len(marked)), self.starts)
        return np.where(found < len(marked), found, NONE)

    def any(self, marked: Mask) -> Mask:
        return np.logical_or.reduceat(marked, self.starts)

    def greatest(self, values: Array) -> Array:
        return np.fmax.reduceat(values, self.starts)

    def carried(self, values: Array) -> Array:
        """Each value holds until the next, and the first also holds before it."""
        if (given := ~np.isnan(values)).all() or not given.any():
            return values
        latest = self.latest(given)
        return at(values, np.where(latest == NONE, self.first(given)[self.point], latest))

    def summed(self, steps: Array) -> Array:
        own = np.nan_to_num(steps)
        total = np.cumsum(own)
        return total - (total - own)[self.starts][self.point]


def displacements(runs: Runs, cumulative: Array, raw: Array, initial: Array, increment: Array) -> Array:
    """Magnitudes: the cumulative value; or else the raw one against the first; or else the sum of the increments.

    What follows a cumulative value is added to it whatever its sign, since the columns may count opposite ways.
    """
    size = np.abs(cumulative)
    if (given := ~np.isnan(size)).all():
        return size
    anchor = runs.latest(given)
    zero = runs.carried(initial)
    zero = np.where(np.isnan(zero), at(raw, runs.first(~np.isnan(raw)))[runs.point], zero)
    for own, total in ((raw, runs.carried(raw) - zero), (increment, runs.summed(increment))):
        since = np.nan_to_num(at(size, anchor)) + np.abs(total - np.nan_to_num(at(total, anchor)))
        size = np.where(np.isnan(size) & ~np.isnan(own), np.round(since, _DECIMALS), size)
    return size


def set_anew(runs: Runs, cumulative: Array) -> Mask:
    """A total that falls to 0 from more than scatter: the point was replaced, or nobody read it."""
    before = np.abs(np.concatenate(([0.0], runs.carried(cumulative)[:-1])))
    is_first = np.diff(runs.point, prepend=NONE) != 0
    found: Mask = (cumulative == 0) & (before > _SCATTER) & ~is_first
    return found


def earlier(point: Indices, days: Array, window: float) -> Indices:
    """For each reading, the latest of its point that is at least the window older."""
    if not len(days):
        return point
    clock = days - days.min() + point * (np.ptp(days) + 2 * window)  # one rising scale for all the points
    found = np.searchsorted(clock, clock - window + 1e-5, side="right") - 1
    return np.where((found >= 0) & (point[found] == point), found, NONE)


def rates(days: Array, size: Array, before: Indices) -> Array:
    return np.round((size - at(size, before)) / (days - at(days, before)), _DECIMALS)
