"""Possibility distributions, and their propagation by α-cuts. Equation numbers are those of Hao et al. (2020)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.progress import Progress
from engine.uncertainty.arrays import Array
from engine.uncertainty.extremes import Extremes, extremes
from engine.uncertainty.formula import Term
from engine.uncertainty.intervals import Interval
from engine.uncertainty.random_sets import RandomSet

FINE_LEVELS = 1000
_FOCAL_CUTS = 8
_SUBINTERVALS = np.array([(0, 6), (2, 8), (1, 5), (3, 7)]) / 8  # Eqs. 17 to 20


@dataclass(frozen=True)
class Sources:
    """Eq. 21: a value is as possible as the share of the intervals that hold it.

    If no value is in all of them, the shares are scaled to reach 1, and a cut spans any gaps.
    """

    focal: RandomSet

    @classmethod
    def of_range(cls, low: float, high: float) -> "Sources":
        return cls(RandomSet.of(low * (1 - _SUBINTERVALS) + high * _SUBINTERVALS if high > low else [(low, high)]))

    @cached_property
    def _steps(self) -> tuple[Array, Array, Array]:
        low, high = self.focal.low, self.focal.high
        ends = np.concatenate([low, high])
        held = ((low[:, None] <= ends) & (ends <= high[:, None])).sum(axis=0)
        counts = np.arange(1, held.max() + 1)
        reached = held >= counts[:, None]
        return (
            counts / held.max(),
            np.where(reached, ends, np.inf).min(axis=1),
            np.where(reached, ends, -np.inf).max(axis=1),
        )

    @property
    def levels(self) -> Array:
        return self._steps[0]

    @property
    def agree(self) -> bool:
        return len(self.levels) == len(self.focal.mass)

    def cut(self, alphas: Array) -> Interval:
        levels, low, high = self._steps
        step = np.searchsorted(levels, alphas - 1e-12)
        return Interval(low[step], high[step])


@dataclass(frozen=True)
class Trapezoid:
    corners: tuple[float, float, float, float]

    def cut(self, alphas: Array) -> Interval:
        a, b, c, d = self.corners
        return Interval(a * (1 - alphas) + b * alphas, d * (1 - alphas) + c * alphas)

    @property
    def focal(self) -> RandomSet:
        """Nested cuts with equal masses, each the widest of its band of α."""
        cuts = self.cut(np.arange(_FOCAL_CUTS, dtype=np.float64) / _FOCAL_CUTS)
        return RandomSet.of(np.column_stack([cuts.low, cuts.high]))


Distribution = Sources | Trapezoid


@dataclass(frozen=True)
class Staircase:
    """Step k is the cut for every α above the level before it, up to its own."""

    levels: Array
    low: Array
    high: Array
    slack: float = 0

    def _level(self, steps: np.ndarray) -> Array:
        return np.asarray(np.append(0, self.levels)[steps])

    def below(self, value: Array | float, or_at: bool = False) -> tuple[Array, Array]:
        """Eqs. 7 and 8: the necessity and the possibility that the quantity is below the value."""
        side = "right" if or_at else "left"
        possible = self._level(np.searchsorted(self.low, value, side))  # type: ignore[call-overload]
        refuting = self._level(np.searchsorted(-self.high, -np.asarray(value), "left" if or_at else "right"))
        return 1 - refuting, possible

    def above(self, value: Array | float) -> tuple[Array, Array]:
        """Eq. 9."""
        necessary, possible = self.below(value, or_at=True)
        return 1 - possible, 1 - necessary

    def scaled(self, factor: float, shift: float = 0) -> "Staircase":
        ends = Interval.between(factor * self.low + shift, factor * self.high + shift)
        return Staircase(self.levels, ends.low, ends.high)

    @property
    def best_estimate(self) -> float:
        return float(self.low[-1] + self.high[-1]) / 2

    def outline(self) -> tuple[Array, Array]:
        heights = np.repeat(np.append(0, self.levels), 2)[1:-1]
        return np.repeat(np.concatenate([self.low, self.high[::-1]]), 2), np.concatenate([heights, heights[::-1]])


def step_levels(parameters: Mapping[str, Distribution], smooth: int) -> Array:
    """The levels at which some parameter steps; with a trapezoid among them, also `smooth` even ones."""
    even = np.arange(1, smooth + 1) / smooth
    return np.unique(np.concatenate([one.levels if isinstance(one, Sources) else even for one in parameters.values()]))


def cuts(
    formula: Term, parameters: Mapping[str, Distribution], alphas: Array, progress: Progress | None = None
) -> Extremes:
    """Eqs. 23 and 24, with exact ends."""
    return extremes(formula, {name: one.cut(alphas) for name, one in parameters.items()}, progress)


def propagate(formula: Term, parameters: Mapping[str, Distribution], progress: Progress | None = None) -> Staircase:
    """Exact for stepped parameters. A trapezoid is taken at the foot of each fine step, which errs on the wide side."""
    levels = step_levels(parameters, FINE_LEVELS)
    feet = np.append(0, levels[:-1])
    found = extremes(
        formula, {name: p.cut(levels if isinstance(p, Sources) else feet) for name, p in parameters.items()}, progress
    )
    # Cuts nest; this keeps rounding from saying otherwise.
    return Staircase(
        levels, np.minimum.accumulate(found.low[::-1])[::-1], np.maximum.accumulate(found.high[::-1])[::-1], found.slack
    )


def focal_count(parameters: Mapping[str, Distribution]) -> int:
    return math.prod(len(one.focal.mass) for one in parameters.values())
