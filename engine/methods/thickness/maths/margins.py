"""Margins against bounds, and what measuring a parameter would gain."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.base.progress import Progress
from engine.uncertainty.extremes import extremes
from engine.uncertainty.formula import Term
from engine.uncertainty.intervals import Interval
from engine.uncertainty.possibility import Distribution, Staircase


@dataclass(frozen=True)
class Margin:
    required: Staircase
    bound: float
    kind: str

    @property
    def sign(self) -> int:
        """1 if the margin grows with the required thickness."""
        return 1 if self.kind == "lower" else -1

    @property
    def margin(self) -> Staircase:
        """Eq. 33; below 0 the bound is violated."""
        return self.required.scaled(self.sign, -self.sign * self.bound)

    @property
    def normalised(self) -> Staircase:
        """Eq. 34, which the paper calls margin/uncertainty."""
        return self.margin.scaled(1 / self.bound)

    @property
    def violated(self) -> tuple[float, float]:
        """Necessity and possibility."""
        necessity, possibility = self.margin.below(0.0)
        return float(necessity), float(possibility)

    @property
    def ratio(self) -> float | None:
        """The best estimate's margin, over its distance to the least margin. From 1 up, the bound is certainly met."""
        uncertainty = self.margin.best_estimate - float(self.margin.low[0])
        return self.margin.best_estimate / uncertainty if uncertainty > 0 else None


@dataclass(frozen=True)
class Gain:
    symbol: str
    narrowing: float  # the share of the widest cut that goes, if the parameter is found at its likeliest
    certain: tuple[float, float]  # the least and the most that the certain thickness could become


def gains(
    formula: Term, distributions: Mapping[str, Distribution], required: Staircase, progress: Progress
) -> list[Gain]:
    """The greatest first."""
    found = []
    width = float(required.high[0] - required.low[0])
    # Ten boxes: the first has the parameter at its likeliest, and the other nine step through its range.
    supports = {symbol: one.cut(np.zeros(10)) for symbol, one in distributions.items()}
    for symbol, one in distributions.items():
        low, high, core = supports[symbol].low[0], supports[symbol].high[0], one.cut(np.ones(1))
        if high > low and width > 0:
            values = np.append((core.low + core.high) / 2, np.linspace(low, high, 9))
            pinned = extremes(formula, {**supports, symbol: Interval.point(values)}, progress)
            narrowing = max(0.0, 1 - float(pinned.high[0] - pinned.low[0]) / width)
            found.append(Gain(symbol, narrowing, (float(pinned.high.min()), float(pinned.high.max()))))
    return sorted(found, key=lambda gain: -gain.narrowing)


def rounded_up(metres: float) -> float:
    """To the millimetre, so that a wall as thick as the printed figure is enough."""
    return math.ceil(round(metres * 1000, 9)) / 1000
