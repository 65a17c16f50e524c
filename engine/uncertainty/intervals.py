"""Interval arithmetic on arrays. An operation that is undefined anywhere in its intervals gives NaN."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.uncertainty.arrays import Array


@dataclass(slots=True)
class Interval:
    low: Array
    high: Array

    @classmethod
    def point(cls, value: float | Array) -> "Interval":
        return cls(np.asarray(value, dtype=np.float64), np.asarray(value, dtype=np.float64))

    @classmethod
    def between(cls, one: Array, other: Array) -> "Interval":
        return cls(np.minimum(one, other), np.maximum(one, other))

    @property
    def constant(self) -> bool:
        return self.low.ndim == 0 and bool(self.low == self.high)

    def __add__(self, other: "Interval") -> "Interval":
        return Interval(self.low + other.low, self.high + other.high)

    def __sub__(self, other: "Interval") -> "Interval":
        return Interval(self.low - other.high, self.high - other.low)

    def __neg__(self) -> "Interval":
        return Interval(-self.high, -self.low)

    def __mul__(self, other: "Interval") -> "Interval":
        a, b, c, d = self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high
        return Interval(np.minimum(np.minimum(a, b), np.minimum(c, d)), np.maximum(np.maximum(a, b), np.maximum(c, d)))

    def __truediv__(self, other: "Interval") -> "Interval":
        return self * Interval(1 / other.high, 1 / other.low).unless((other.low <= 0) & (other.high >= 0))

    def __pow__(self, other: "Interval") -> "Interval":
        if not other.constant:
            return (other * self.rising(np.log)).rising(np.exp)
        power = float(other.low)
        if power < 0:
            return ONE / self ** Interval.point(-power)
        base = abs(self) if power % 2 == 0 else self
        return Interval(base.low**power, base.high**power)

    def __abs__(self) -> "Interval":
        return Interval(np.maximum(np.maximum(self.low, -self.high), 0), np.maximum(-self.low, self.high))

    def unless(self, undefined: np.ndarray) -> "Interval":
        return Interval(np.where(undefined, np.nan, self.low), self.high)

    def rising(self, function: Callable[[Array], Array]) -> "Interval":
        return Interval(function(self.low), function(self.high))

    def holds_one_of(self, offset: float, period: float) -> np.ndarray:
        return np.asarray(np.ceil((self.low - offset) / period) <= np.floor((self.high - offset) / period))

    def sin(self) -> "Interval":
        ends = Interval.between(np.sin(self.low), np.sin(self.high))
        trough, crest = self.holds_one_of(-np.pi / 2, 2 * np.pi), self.holds_one_of(np.pi / 2, 2 * np.pi)
        return Interval(np.where(trough, -1, ends.low), np.where(crest, 1, ends.high))

    def cos(self) -> "Interval":
        return (self + Interval.point(np.pi / 2)).sin()

    def tan(self) -> "Interval":
        return self.rising(np.tan).unless(self.holds_one_of(np.pi / 2, np.pi))

    def sign(self) -> "Interval":
        return Interval(np.where(self.low >= 0, 1.0, -1.0), np.where((self.high > 0) | (self.low >= 0), 1.0, -1.0))


ZERO, ONE, TWO = map(Interval.point, (0.0, 1.0, 2.0))
