"""Slip surfaces of any shape."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.methods.slope.maths.circles import Circles
from engine.methods.slope.maths.ground import Ground, Line, ends_at_crack
from engine.uncertainty.arrays import Array, Indices

SLICES = 50
_MOST_CORNERS = 30


@dataclass(frozen=True)
class Polylines:
    """A row for each, with a point at every edge of its slices."""

    x: Array
    y: Array

    def __getitem__(self, chosen: Indices | slice) -> "Polylines":
        return Polylines(self.x[chosen], self.y[chosen])

    @classmethod
    def joined(cls, parts: Sequence["Polylines"]) -> "Polylines":
        return cls(np.concatenate([part.x for part in parts]), np.concatenate([part.y for part in parts]))

    @classmethod
    def of_circles(cls, circles: Circles, count: int = SLICES) -> "Polylines":
        return cls(edges := circles.edges(count), circles.level(edges))

    def mirrored(self) -> "Polylines":
        return Polylines(-self.x[:, ::-1], self.y[:, ::-1])

    def corners(self) -> Array:
        """Of the first one, as rows of x and level."""
        points = np.column_stack([self.x[0], self.y[0]])
        points = points[np.append(True, np.diff(points[:, 0]) > 1e-9)]
        angles = np.arctan2(*np.diff(points, axis=0).T[::-1])
        return np.asarray(points[np.concatenate([[True], np.abs(np.diff(angles)) > 1e-5, [True]])])


def sliced(x: Array, y: Array, count: int) -> tuple[Polylines, Indices]:
    """From rows of corners: `count` slices, none across a corner. Also the stretch that each edge starts."""
    corners = x.shape[1]
    even = x[:, :1] + (x[:, -1:] - x[:, :1]) * np.linspace(0, 1, count - corners + 3)[1:-1]
    edges = np.concatenate([x, even], axis=1)
    order = np.argsort(edges, axis=1, kind="stable")
    rows = np.arange(len(x))[:, None]
    edges, stretch = edges[rows, order], np.minimum(np.cumsum(order < corners, axis=1) - 1, corners - 2)
    gradient = np.diff(y) / np.maximum(np.diff(x), 1e-12)
    return Polylines(edges, y[rows, stretch] + gradient[rows, stretch] * (edges - x[rows, stretch])), stretch


def thinned(line: Line, x: Array, count: int) -> Array:
    """Without the corners that cut off the least area."""
    while len(x) > count:
        runs, rises = np.diff(x), np.diff(line.at(x))
        x = np.delete(x, 1 + np.abs(runs[1:] * rises[:-1] - runs[:-1] * rises[1:]).argmin())
    return x


def given_polyline(ground: Ground, line: Line, crack: float) -> Polylines | None:
    """Its longest stretch underground. None unless both ends of that reach the ground, or the upper one the crack."""
    inside = Line(x := np.clip(line.x, *ground.surface.x[[0, -1]]), line.at(x))
    x = inside.lower_of(ground.surface).x
    x = x[(inside.x[0] <= x) & (x <= inside.x[-1])]
    middles = (x[1:] + x[:-1]) / 2
    is_under = ground.surface.at(middles) - line.at(middles) > 1e-9
    runs = np.flatnonzero(np.diff(is_under, prepend=False, append=False)).reshape(-1, 2)
    if not len(runs):
        return None
    start, stop = runs[np.diff(x[runs]).argmax()]
    x = x[start : stop + 1]
    gaps = (ground.surface.at(x) - line.at(x))[[0, -1]]
    upper = int(ground.surface.at(x[[0, -1]]).argmax())
    slack = 0.01 * np.ptp(ground.surface.y)  # for points that were read off a drawing
    if gaps[1 - upper] > slack or gaps[upper] > crack + slack:
        return None
    (left,), (right,) = ends_at_crack(ground, x[None], line.at(x)[None], crack) if crack else (x[:1], x[-1:])
    x = thinned(line, np.unique(np.clip(line.x, left, right)), _MOST_CORNERS)
    return sliced(x[None], line.at(x)[None], SLICES)[0]
