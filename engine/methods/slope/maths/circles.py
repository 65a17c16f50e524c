"""Slip circles. One that would pass below the base runs along it, as a composite surface."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from engine.methods.slope.maths.ground import Ground, ends_at_crack
from engine.uncertainty.arrays import Array, Indices

_CRACK_SAMPLES = 100


@dataclass(frozen=True)
class Circles:
    x: Array
    y: Array
    radius: Array
    left: Array  # the x where it meets the ground
    right: Array
    base: Array

    def __getitem__(self, chosen: Indices | slice) -> "Circles":
        return Circles(*(getattr(self, field.name)[chosen] for field in fields(Circles)))

    @classmethod
    def joined(cls, parts: Sequence["Circles"]) -> "Circles":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Circles)))

    def level(self, x: Array) -> Array:
        """`x` has a row for each circle."""
        arc = self.y[:, None] - np.sqrt(np.maximum(self.radius[:, None] ** 2 - (x - self.x[:, None]) ** 2, 0))
        return np.maximum(arc, self.base[:, None])

    def edges(self, count: int) -> Array:
        return np.linspace(self.left, self.right, count + 1, axis=1)

    def mirrored(self) -> "Circles":
        return replace(self, x=-self.x, left=-self.right, right=-self.left)

    def cracked(self, ground: Ground, depth: float) -> "Circles":
        if not depth:
            return self
        edges = self.edges(_CRACK_SAMPLES)
        left, right = ends_at_crack(ground, edges, self.level(edges), depth)
        return replace(self, left=left, right=right)


def through_surface(ground: Ground, trials: Array, floor: int = 0) -> Circles:
    """A trial is two shares of the surface's length, and a share of the deepest circle through those points.

    The deepest one touches the base, stands upright at its higher end, or touches the top of the layer `floor`.
    """
    (x1, x2), (y1, y2) = ground.on_surface(trials[:, :2].T)
    half, tilt = np.hypot(x2 - x1, y2 - y1) / 2, np.arctan2(y2 - y1, x2 - x1)
    # The half angle θ at which the lowest point is on the base solves 1 = cos θ · cos tilt + k · sin θ.
    k = ((y1 + y2) / 2 - ground.base) / half
    touching = np.arctan2(k, np.cos(tilt)) + np.arccos(np.minimum(1 / np.hypot(k, np.cos(tilt)), 1))
    deepest = np.maximum(np.minimum(np.pi / 2 - np.abs(tilt), touching), 1e-4)
    if floor:
        x = x1 + (x2 - x1) * np.linspace(0, 1, 52)[1:-1, None]
        y = ground.levels(x)[floor]
        # The half angle of the circle through a third point is the turn that the two chords make there.
        deepest = np.clip((np.arctan2(y2 - y, x2 - x) - np.arctan2(y - y1, x - x1)).min(axis=0), 1e-4, deepest)
    angle = trials[:, 2] * deepest
    offset = half / np.tan(angle)
    x, y = (x1 + x2) / 2 - offset * np.sin(tilt), (y1 + y2) / 2 + offset * np.cos(tilt)
    return Circles(x, y, half / np.sin(angle), x1, x2, np.full(len(x), ground.base))


def given_circle(ground: Ground, x: float, y: float, radius: float) -> Circles | None:
    """Its longest stretch underground. None unless that starts and ends on the surface."""
    surface = ground.surface
    grid = np.linspace(max(x - radius, surface.x[0]), min(x + radius, surface.x[-1]), 20_001)
    depth = surface.at(grid) - (y - np.sqrt(np.maximum(radius**2 - (grid - x) ** 2, 0)))
    runs = np.flatnonzero(np.diff(depth > 0, prepend=False, append=False)).reshape(-1, 2)
    if not len(runs) or grid[0] >= grid[-1]:
        return None
    start, stop = runs[np.diff(runs).argmax()]
    if max(depth[0] * (start == 0), depth[-1] * (stop == len(grid))) > 1e-6:
        return None
    return Circles(*np.array([[x], [y], [radius], [grid[start]], [grid[stop - 1]], [ground.base]]))
