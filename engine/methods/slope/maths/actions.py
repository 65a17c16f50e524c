"""What acts on a slope besides its own weight, as forces on its slices. They are in kN for each metre of slope."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.methods.slope.maths.ground import Ground
from engine.methods.slope.maths.slices import Slices
from engine.uncertainty.arrays import Array, Mask


@dataclass(frozen=True)
class Push:
    """On each slice. The moment is about the middle of its base, clockwise."""

    down: Array
    right: Array
    moment: Array

    @classmethod
    def total(cls, pushes: Sequence["Push"]) -> "Push | None":
        return cls(*np.sum([(one.down, one.right, one.moment) for one in pushes], axis=0)) if pushes else None


@dataclass(frozen=True)
class Load:
    """A strip of upright pressure, in kPa at its two ends."""

    left: float
    right: float
    at_left: float
    at_right: float
    permanent: bool = False

    def on(self, slices: Slices) -> Array:
        run = np.clip(slices.edges, self.left, self.right) - self.left
        return np.diff(run * (self.at_left + run * (self.at_right - self.at_left) / (self.right - self.left) / 2))


@dataclass(frozen=True)
class Anchor:
    x: float  # of its head
    y: float
    side: int  # 1 if it runs to the right
    dip: float  # in radians
    length: float
    bond: float  # the length at its far end that grips
    force: float
    active: bool  # a prestressed anchor; what a nail holds is divided by the factor like any strength

    def point(self, distance: Array) -> tuple[Array, Array]:
        return self.x + self.side * distance * math.cos(self.dip), self.y - distance * math.sin(self.dip)

    def on(self, slices: Slices) -> Push:
        """Where it leaves the slip, with the share of its force that the bond beyond can hold."""
        across, down = self.side * math.cos(self.dip), math.sin(self.dip)
        run, rise = slices.edges - self.x, slices.bottom - self.y
        along, aside = run * across - rise * down, (run * down + rise * across) * self.side
        # Taken in the anchor's direction, the slip passes from under it to over it.
        near, far = (aside[:, :-1], aside[:, 1:])[:: self.side]
        near_along, far_along = (along[:, :-1], along[:, 1:])[:: self.side]
        distance = near_along + (far_along - near_along) * near / np.minimum(near - far, -1e-12)
        is_on_slip = (run[:, :1] < 0) & (run[:, -1:] > 0)
        crosses = (near < 0) & (far >= 0) & (distance >= 0) & is_on_slip
        force = self.force * np.clip((self.length - distance) / self.bond, 0, 1) * crosses
        force = force / np.maximum(crosses.sum(axis=1, keepdims=True), 1)
        moment = force * (across * (self.y - slices.z) + down * (self.x - slices.x))
        return Push(force * down, force * across, moment)


@dataclass(frozen=True)
class Facing:
    """An anchor force that is spread evenly over the height of a face, as by a frame of beams."""

    toe: float  # its x
    crest: float
    dip: float
    force: float
    free: float = math.inf  # the anchors grip beyond this length

    def _grips(self, slices: Slices, levels: Array) -> Mask:
        x = slices.x + math.copysign(self.free * math.cos(self.dip), self.crest - self.toe)
        # One interpolation serves all the slips once they are laid side by side.
        shift = np.arange(len(x))[:, None] * (np.ptp(slices.edges) + 1)
        slip = np.interp(x + shift, (slices.edges + shift).ravel(), slices.bottom.ravel())
        is_beside = (x < slices.edges[:, :1]) | (x > slices.edges[:, -1:])
        return np.asarray(is_beside | (levels - self.free * math.sin(self.dip) < slip))

    def on(self, ground: Ground, slices: Slices) -> Push:
        levels = ground.surface.at(np.clip(slices.edges, min(self.toe, self.crest), max(self.toe, self.crest)))
        force = self.force * np.diff(levels) / np.diff(ground.surface.at(np.sort([self.toe, self.crest])))
        levels = (levels[:, 1:] + levels[:, :-1]) / 2
        if math.isfinite(self.free) and len(levels):
            force = force * self._grips(slices, levels)
        across = force * math.cos(self.dip) * np.sign(self.crest - self.toe)
        return Push(force * math.sin(self.dip), across, across * (levels - slices.z))


@dataclass(frozen=True)
class Actions:
    crack: float = 0  # its depth
    crack_water: float | None = None  # its depth; with none, the crack fills in a storm
    seismic: float = 0  # the share of the weight that acts out of the slope
    loads: Sequence[Load] = ()
    anchors: Sequence[Anchor] = ()
    facing: Facing | None = None

    def pushes(self, ground: Ground, slices: Slices, water_weight: float) -> Iterator[Push]:
        """All that is always there, and is not divided by the factor."""
        if self.crack:
            yield _water_in_crack(ground, slices, self.crack_water or 0, water_weight)
        if ground.pond:
            yield _standing_water(ground, slices, water_weight)
        if self.facing:
            yield self.facing.on(ground, slices)
        yield from (Push(down := load.on(slices), 0 * down, 0 * down) for load in self.loads if load.permanent)
        yield from (anchor.on(slices) for anchor in self.anchors if anchor.active)

    def nails(self, slices: Slices) -> Push | None:
        return Push.total([anchor.on(slices) for anchor in self.anchors if not anchor.active])

    def passing_loads(self, ground: Ground, slices: Slices) -> Iterator[Array]:
        """Low on a slip a load holds it back, and may be gone tomorrow. So they come on one by one, from the top."""
        surface, total = ground.surface, 0 * slices.x
        toe = surface.x[surface.y == surface.y.min()].mean()

        def place(load: Load) -> tuple[float, float]:
            middle = (load.left + load.right) / 2
            return float(surface.at(np.array(middle))), abs(middle - toe)

        for load in sorted((load for load in self.loads if not load.permanent), key=place, reverse=True):
            yield (total := total + load.on(slices))


def _water_in_crack(ground: Ground, slices: Slices, given: float, water_weight: float) -> Push:
    """A slip that ends below the ground ends in the crack. The water there stands no lower than the water table."""
    x, bottom, top = (one[:, [0, -1]] for one in (slices.edges, slices.bottom, slices.top))
    gap = np.maximum(top - bottom, 0)
    head = np.maximum(np.minimum(given, gap), ground.water_level(x) + ground.pond_depth(x) - bottom)
    wet = np.minimum(head, gap)
    thrust, turn = water_weight * wet * (head - wet / 2), water_weight * wet**2 * (head / 2 - wet / 3)
    right, moment = np.zeros((2, *slices.x.shape))
    right[:, [0, -1]] = thrust * (1, -1)
    moment[:, [0, -1]] = (turn + thrust * (bottom - slices.z[:, [0, -1]])) * (1, -1)
    return Push(0 * right, right, moment)


def _standing_water(ground: Ground, slices: Slices, water_weight: float) -> Push:
    depth = ground.pond_depth(slices.edges)
    level = np.where(depth[:, :-1] > depth[:, 1:], (slices.top + depth)[:, :-1], (slices.top + depth)[:, 1:])
    mean_depth = np.maximum(level - slices.z - slices.heights[0], 0) * (depth[:, :-1] + depth[:, 1:] > 0)
    right = -water_weight * np.diff(depth**2) / 2
    moment = right * (level - slices.z) + water_weight * np.diff(depth**3) / 3
    return Push(water_weight * mean_depth * slices.width, right, moment)
