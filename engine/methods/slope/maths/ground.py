"""The cross-section. Lengths are in metres, and x rises."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.uncertainty.arrays import Array, Indices


@dataclass(frozen=True)
class Line:
    """It goes on level beyond its ends."""

    x: Array
    y: Array

    def at(self, x: Array) -> Array:
        return np.asarray(np.interp(x, self.x, self.y))


@dataclass(frozen=True)
class Ground:
    surface: Line
    base: float
    tops: Sequence[Line] = ()  # of each layer but the first, downward
    water: Line | None = None

    def levels(self, x: Array) -> Array:
        """Along a new first axis, the top of each layer; one that would be in the air is at the surface."""
        return np.minimum.accumulate([line.at(x) for line in (self.surface, *self.tops)])

    def layer_at(self, x: Array, y: Array) -> Indices:
        return np.asarray((self.levels(x)[1:] > y).sum(axis=0), dtype=np.intp)

    def water_level(self, x: Array) -> Array:
        """With no water table, it is at the base."""
        return np.minimum(self.water.at(x), self.surface.at(x)) if self.water else np.full(x.shape, self.base)

    @cached_property
    def distances(self) -> Array:
        """Along the surface to each of its points, as shares of its length."""
        run = np.append(0, np.cumsum(np.hypot(np.diff(self.surface.x), np.diff(self.surface.y))))
        return np.asarray(run / run[-1])


def shares_by_layer(start: Array, end: Array) -> Array:
    """Of straight stretches, from how far their two ends lie under the top of each layer but the first."""
    under = (np.maximum(start, 0) + np.maximum(end, 0)) / (np.abs(start) + np.abs(end) + 1e-30)
    return np.asarray(-np.diff(under, axis=0, prepend=1, append=0))
