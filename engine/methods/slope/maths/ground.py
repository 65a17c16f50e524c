"""The cross-section. Lengths are in metres, and x rises."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from engine.uncertainty.arrays import Array, Indices

PUDDLE = 0.05  # m of water, which is taken for a slip of the pen


@dataclass(frozen=True)
class Line:
    """It goes on level beyond its ends."""

    x: Array
    y: Array

    def at(self, x: Array) -> Array:
        return np.asarray(np.interp(x, self.x, self.y))

    def even_steps(self) -> Array:
        """The x at which other lines are compared with it."""
        return np.linspace(self.x[0], self.x[-1], 1001)

    def mirrored(self) -> "Line":
        return Line(-self.x[::-1], self.y[::-1])

    def lower_of(self, other: "Line") -> "Line":
        """With a point wherever the two cross."""
        x = np.union1d(self.x, other.x)
        gap = self.at(x) - other.at(x)
        crossed = np.flatnonzero(gap[:-1] * gap[1:] < 0)
        x = np.union1d(x, x[crossed] + np.diff(x)[crossed] * gap[crossed] / (gap[crossed] - gap[crossed + 1]))
        return Line(x, np.minimum(self.at(x), other.at(x)))


@dataclass(frozen=True)
class Ground:
    surface: Line
    base: float
    tops: Sequence[Line] = ()  # of each layer but the first, downward
    water: Line | None = None
    pond: Line | None = None  # above the surface only where water stands on it
    marks: Sequence[float] = ()  # more x at which a slip is likely to end

    def mirrored(self) -> "Ground":
        water, pond = (line and line.mirrored() for line in (self.water, self.pond))
        tops, marks = [top.mirrored() for top in self.tops], [-x for x in self.marks]
        return Ground(self.surface.mirrored(), self.base, tops, water, pond, marks)

    def levels(self, x: Array) -> Array:
        """Along a new first axis, the top of each layer; one that would be in the air is at the surface."""
        return np.minimum.accumulate([line.at(x) for line in (self.surface, *self.tops)])

    def layer_at(self, x: Array, y: Array) -> Indices:
        return np.asarray((self.levels(x)[1:] > y).sum(axis=0), dtype=np.intp)

    def water_level(self, x: Array) -> Array:
        """With no water table, it is at the base."""
        return np.minimum(self.water.at(x), self.surface.at(x)) if self.water else np.full(x.shape, self.base)

    def pond_depth(self, x: Array) -> Array:
        return np.maximum(self.pond.at(x) - self.surface.at(x), 0) if self.pond else np.zeros(x.shape)

    @cached_property
    def _pieces(self) -> tuple[Array, Array, Array, Array]:
        """Where any top bends; and by layer, its level there, its gradient from there on, and the area up to there."""
        x = np.unique(np.concatenate([line.x for line in accumulate((self.surface, *self.tops), Line.lower_of)]))
        levels = self.levels(x)
        areas = np.cumsum(np.diff(x) * (levels[:, 1:] + levels[:, :-1]) / 2, axis=1)
        return x, levels, np.diff(levels) / np.diff(x), np.pad(areas, ((0, 0), (1, 0)))

    def across(self, edges: Array) -> tuple[Array, Array]:
        """Each layer's top at the edges, and the exact area under it between them."""
        x, levels, gradients, areas = self._pieces
        piece = np.searchsorted(x[1:-1], edges)
        run, start = edges - x[piece], levels[:, piece]
        level = start + gradients[:, piece] * run
        return level, np.diff(areas[:, piece] + run * (start + level) / 2)

    def on_surface(self, shares: Array) -> tuple[Array, Array]:
        """The points at these shares of its length."""
        return np.interp(shares, self.distances, self.surface.x), np.interp(shares, self.distances, self.surface.y)

    def shares_at(self, x: Array) -> Array:
        return np.asarray(np.interp(x, self.surface.x, self.distances))

    @cached_property
    def distances(self) -> Array:
        """Along the surface to each of its points, as shares of its length."""
        run = np.append(0, np.cumsum(np.hypot(np.diff(self.surface.x), np.diff(self.surface.y))))
        return np.asarray(run / run[-1])


def shares_by_layer(start: Array, end: Array) -> Array:
    """Of straight stretches, from how far their two ends lie under the top of each layer but the first."""
    under = (np.maximum(start, 0) + np.maximum(end, 0)) / (np.abs(start) + np.abs(end) + 1e-30)
    shares = np.ones((len(under) + 1, *under.shape[1:]))
    shares[1:] = under
    shares[:-1] -= under
    return shares


def ends_at_crack(ground: Ground, x: Array, y: Array, depth: float) -> tuple[Array, Array]:
    """The left and right ends of slips, a row each, whose upper ends are cut off where they first lie that deep."""
    top, rows = ground.surface.at(x), np.arange(len(x))
    from_right = top[:, -1] > top[:, 0]
    down_x, excess = (np.where(from_right[:, None], one[:, ::-1], one) for one in (x, top - y - depth))
    first = (excess >= 0).argmax(axis=1)  # 0 for a slip that is nowhere so deep, and stays whole
    before = np.maximum(first - 1, 0)
    share = excess[rows, before] / np.minimum(excess[rows, before] - excess[rows, first], -1e-12) * (first > 0)
    end = down_x[rows, before] + share * (down_x[rows, first] - down_x[rows, before])
    return np.where(from_right, x[:, 0], end), np.where(from_right, end, x[:, -1])


def pond_on(surface: Line, water: Line | None) -> Line | None:
    """Water lies level. So wherever the line is above the ground, it stands at the line's lowest level there."""
    if water is None:
        return None
    x = np.unique(np.clip(surface.lower_of(water).x, *surface.x[[0, -1]]))
    ground, line, middles = surface.at(x), water.at(x), (x[1:] + x[:-1]) / 2
    is_wet, level = water.at(middles) > surface.at(middles), np.full(len(x), np.inf)
    for start, stop in np.flatnonzero(np.diff(is_wet, prepend=False, append=False)).reshape(-1, 2).tolist():
        level[start : stop + 1] = line[start : stop + 1].min()
    level = np.where(np.isinf(level), ground, level)
    return Line(x, level) if (level - ground).max() > PUDDLE else None
