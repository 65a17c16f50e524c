"""Turns a search's numbers into admissible slip surfaces.

The genes of a shape are the places of its two ends, as shares of the surface's length; then the places of its corners,
as shares of its width; then their depths under its chord, as shares of the chord.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.methods.slope.maths.ground import Ground
from engine.methods.slope.maths.polylines import Polylines, sliced
from engine.uncertainty.arrays import Array, Indices, Mask

STEEPEST_SCARP, STEEPEST_EXIT, SHARPEST_TURN = np.radians([85, 45, 70])
_CLEARANCE = 1e-3  # m over a floor, so that the slip is in the layer above it


@dataclass(frozen=True)
class Shapes:
    """Each is a bowl, but where it meets its floor it follows that: the base, or the top of a layer."""

    ground: Ground
    crack: float

    @cached_property
    def floors(self) -> Indices:
        """0 is the base."""
        return np.arange(len(self.ground.tops) + 1)

    def floor_at(self, floors: Indices, x: Array) -> Array:
        """`x` has a row for each floor."""
        level = np.full(x.shape, self.ground.base)
        for floor in np.unique(floors[floors > 0]).tolist():
            rows = floors == floor
            level[rows] = np.maximum(self.ground.tops[floor - 1].at(x[rows]) + _CLEARANCE, self.ground.base)
        return level

    def ends(self, shares: Array, floors: Indices) -> tuple[Array, Array]:
        """The upper one is at the foot of the crack, or where the crack meets the floor."""
        x, y = self.ground.on_surface(shares)
        if not self.crack:
            return x, y
        return x, y - np.clip(y - self.floor_at(floors, x), 0, self.crack) * (y > y[:, ::-1])

    def corners(self, genes: Array, floors: Indices) -> tuple[Array, Array]:
        (ends_x, ends_y), inner = self.ends(genes[:, :2], floors), genes.shape[1] // 2 - 1
        width, rise = np.diff(ends_x), np.diff(ends_y)
        shares, depths = np.zeros((2, len(genes), inner + 2))
        shares[:, 1:-1], shares[:, -1] = np.sort(np.clip(genes[:, 2 : 2 + inner], 0, 1), axis=1), 1
        depths[:, 1:-1] = genes[:, 2 + inner :] * np.sqrt(width**2 + rise**2)
        x, y = ends_x[:, :1] + shares * width, ends_y[:, :1] + shares * rise - depths
        y[:, 1:-1] = np.maximum(y[:, 1:-1], self.floor_at(floors, x[:, 1:-1]))
        # The stretches in the order of their gradients make a bowl between the same ends.
        runs, rises = np.diff(x), np.diff(y)
        order = np.arange(len(x))[:, None], np.argsort(np.arctan2(rises, runs), axis=1, kind="stable")
        x[:, 1:-1] = x[:, :1] + np.cumsum(runs[order], axis=1)[:, :-1]
        y[:, 1:-1] = y[:, :1] + np.cumsum(rises[order], axis=1)[:, :-1]
        return x, y

    def surfaces(self, genes: Array, floors: Indices, count: int) -> tuple[Polylines, Mask]:
        """With whether each is admissible."""
        x, y = self.corners(genes, floors)
        floor = self.floor_at(floors, x)
        rests, ends = y <= floor + 1e-9, y[:, [0, -1]]
        y[:, 1:-1] = np.maximum(y, floor)[:, 1:-1]
        lines, stretch = sliced(x, y, count)
        follows = (rests[:, :-1] & rests[:, 1:])[np.arange(len(x))[:, None], stretch]
        floor = self.floor_at(floors, lines.x)
        level = np.where(follows, floor, np.maximum(lines.y, floor))
        level[:, [0, -1]] = ends
        lines = Polylines(lines.x, level)
        side = np.where(np.diff(self.ground.surface.at(x[:, [0, -1]])) > 0, 1, -1)
        return lines, (x[:, -1] - x[:, 0] > 1e-3) & _can_slide(lines, side)

    def genes_of(self, x: Array, y: Array, ends: Array) -> Array:
        """From corners, and the places of the ends."""
        width, rise = x[:, -1:] - x[:, :1], y[:, -1:] - y[:, :1]
        shares = (x[:, 1:-1] - x[:, :1]) / np.maximum(width, 1e-9)
        depths = (y[:, :1] + shares * rise - y[:, 1:-1]) / np.maximum(np.hypot(width, rise), 1e-9)
        return np.hstack([ends, shares, depths])


def _can_slide(lines: Polylines, side: Indices) -> Mask:
    """No scarp overhangs, no toe is driven up too steeply, and no corner locks."""
    runs, rises = np.diff(lines.x), np.diff(lines.y)
    angles = np.arctan2(rises, runs)
    uphill = angles * side
    is_gentle = (uphill.max(axis=1) <= STEEPEST_SCARP) & (uphill.min(axis=1) >= -STEEPEST_EXIT)
    return np.asarray(is_gentle & (np.abs(np.diff(angles)).max(axis=1) <= SHARPEST_TURN))
