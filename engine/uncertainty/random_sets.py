"""Random sets on the real line: intervals with masses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.uncertainty.arrays import Array

AVERAGE, INTERSECTION, UNION = "average", "intersection", "union"


@dataclass(frozen=True)
class RandomSet:
    low: Array
    high: Array
    mass: Array

    @classmethod
    def of(cls, intervals: Sequence[tuple[float, float]] | Array) -> "RandomSet":
        """With equal masses."""
        low, high = np.array(intervals, dtype=np.float64).T
        return cls(low, high, np.full(len(low), 1 / len(low)))

    def belief(self, at_most: Array | float) -> Array:
        return share_at_most(self.high, self.mass, at_most)

    def plausibility(self, at_most: Array | float) -> Array:
        return share_at_most(self.low, self.mass, at_most)

    def combined(self, rule: str) -> "RandomSet | None":
        """Takes the intervals for sources. None if their intersection is empty; a union also spans their gaps."""
        if rule == AVERAGE:
            return self
        ends = (self.low.max(), self.high.min()) if rule == INTERSECTION else (self.low.min(), self.high.max())
        return RandomSet.of([ends]) if ends[0] <= ends[1] else None


def share_at_most(values: Array, mass: Array, limits: Array | float) -> Array:
    order = np.argsort(values, kind="stable")
    total = np.append(0, np.cumsum(mass[order]))
    return np.asarray((total / total[-1])[np.searchsorted(values[order], limits, side="right")])


def product(sets: Sequence[RandomSet]) -> tuple[Array, Array, Array]:
    """Every box of independent sets: its low and high corners, with a row for each set, and its mass."""
    picks = np.indices([len(one.mass) for one in sets]).reshape(len(sets), -1)
    low, high, mass = (
        np.array([getattr(one, part)[pick] for one, pick in zip(sets, picks, strict=True)])
        for part in ("low", "high", "mass")
    )
    return low, high, mass.prod(axis=0)
