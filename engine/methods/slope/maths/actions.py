"""What acts on a slope besides its own weight, as forces on its slices. They are in kN for each metre of slope."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.methods.slope.maths.ground import Ground
from engine.methods.slope.maths.slices import Slices
from engine.uncertainty.arrays import Array

_REACH = 1.0  # m along a slip, each way, over which an anchor's force is spread
_PLATE = 0.5  # m; a head that is nearer to the slip bears partly on the ground behind it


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

    def mirrored(self) -> "Load":
        return Load(-self.right, -self.left, self.at_right, self.at_left, self.permanent)

    def on(self, slices: Slices) -> Array:
        run = np.clip(slices.edges, self.left, self.right) - self.left
        return np.diff(run * (self.at_left + run * (self.at_right - self.at_left) / (self.right - self.left) / 2))


def _closed(slices: Slices) -> tuple[Array, Array]:
    """The slips' points, and at each end the top of a crack's wall."""
    x = np.hstack([slices.edges[:, :1], slices.edges, slices.edges[:, -1:]])
    return x, np.hstack([slices.top[:, :1], slices.bottom, slices.top[:, -1:]])


def _onto_slices(on_stretches: Array) -> Array:
    """What acts on a crack's wall goes to the slice beside it."""
    found = on_stretches[:, 1:-1].copy()
    found[:, [0, -1]] += on_stretches[:, [0, -1]]
    return found


def _shares_near(slices: Slices, place: Array, reach: Array | float) -> Array:
    """By slice, about a place along the base. A force on one thin slice would let the search turn it at will."""
    along = np.cumsum(np.hstack([0 * place, slices.width / slices.cosine]), axis=1)
    lengths = np.diff(np.clip(along, place - reach, place + reach))
    return np.asarray(lengths / np.maximum(lengths.sum(axis=1, keepdims=True), 1e-12))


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

    def mirrored(self) -> "Anchor":
        return replace(self, x=-self.x, side=-self.side)

    def point(self, distance: Array) -> tuple[Array, Array]:
        return self.x + self.side * distance * math.cos(self.dip), self.y - distance * math.sin(self.dip)

    def on(self, slices: Slices) -> Push:
        """Where it leaves the slip, with the share of its force that the bond beyond can hold."""
        across, down = self.side * math.cos(self.dip), math.sin(self.dip)
        x, y = _closed(slices)
        run, rise = x - self.x, y - self.y
        along, aside = run * across - rise * down, (run * down + rise * across) * self.side
        # Taken in the anchor's direction, the slip passes from under it to over it.
        near, far = (aside[:, :-1], aside[:, 1:])[:: self.side]
        crosses = (near < 0) & (far >= 0)
        share = aside[:, :-1] / np.where(crosses, -np.diff(aside), 1)
        distance = along[:, :-1] + share * np.diff(along)
        crosses &= (distance >= 0) & (run[:, :1] < 0) & (run[:, -1:] > 0)
        at = np.arange(len(x))[:, None], np.where(crosses, distance, np.inf).argmin(axis=1, keepdims=True)
        held = np.clip((self.length - distance[at]) / self.bond, 0, 1) * np.minimum(distance[at] / _PLATE, 1)
        lengths = np.pad(slices.width / slices.cosine, ((0, 0), (1, 1)))
        place = np.cumsum(lengths, axis=1)[at] - (1 - share[at]) * lengths[at]
        force = self.force * held * crosses[at] * _shares_near(slices, place, _REACH)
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

    def on(self, ground: Ground, slices: Slices) -> Push:
        """As so many rows of anchors would act, each where it leaves the slip."""
        side, across, down = (1 if self.crest > self.toe else -1), math.cos(self.dip), math.sin(self.dip)

        def turned(x: Array, y: Array) -> tuple[Array, Array]:
            """Square to the anchors, and along them."""
            return side * x * down + y * across, side * x * across - y * down

        x = np.unique(np.clip(ground.surface.x, min(self.toe, self.crest), max(self.toe, self.crest)))[::side]
        levels = np.maximum.accumulate(ground.surface.at(x))
        heads, starts = turned(x, levels)
        heads = np.maximum.accumulate(heads)
        rows, along = (one[:, ::side] for one in turned(*_closed(slices)))
        rows = np.minimum(np.maximum.accumulate(rows, axis=1), rows[:, -1:])
        force = self.force * np.diff(np.interp(rows, heads, levels)) / (levels[-1] - levels[0])
        rows, along = ((one[:, 1:] + one[:, :-1]) / 2 for one in (rows, along))
        force = (force * (along - np.interp(rows, heads, starts) <= self.free))[:, ::side]
        moment, force = _onto_slices(force * rows[:, ::side]), _onto_slices(force)
        return Push(force * down, side * force * across, side * (moment - force * turned(slices.x, slices.z)[0]))


@dataclass(frozen=True)
class Actions:
    crack: float = 0  # its depth
    crack_water: float | None = None  # its depth; with none, the crack fills in a storm
    seismic: float = 0  # the share of the weight that acts out of the slope
    loads: Sequence[Load] = ()
    anchors: Sequence[Anchor] = ()
    facing: Facing | None = None
    crack_uplift: bool = False

    def mirrored(self) -> "Actions":
        loads, anchors = [one.mirrored() for one in self.loads], [one.mirrored() for one in self.anchors]
        facing = self.facing and replace(self.facing, toe=-self.facing.toe, crest=-self.facing.crest)
        return replace(self, loads=loads, anchors=anchors, facing=facing)

    def uplift(self, slices: Slices, water_weight: float) -> Array:
        """The crack's water pressure, falling evenly along the slip to nothing at its toe."""
        heads = np.clip((slices.top - slices.bottom)[:, [0, -1]], 0, self.crack_water or 0)
        shares = (slices.x - slices.edges[:, :1]) / np.ptp(slices.edges, axis=1, keepdims=True)
        return np.asarray(water_weight * (heads[:, :1] + shares * np.diff(heads)))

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
    length = (slices.width / slices.cosine).sum(axis=1, keepdims=True)
    right, moment = np.zeros((2, *slices.x.shape))
    for end, sign, place in ((0, 1, 0 * length), (1, -1, length)):
        shares = sign * _shares_near(slices, place, gap[:, end, None])
        right += thrust[:, end, None] * shares
        moment += (turn[:, end, None] + thrust[:, end, None] * (bottom[:, end, None] - slices.z)) * shares
    return Push(0 * right, right, moment)


def _standing_water(ground: Ground, slices: Slices, water_weight: float) -> Push:
    depth = ground.pond_depth(slices.edges)
    level = np.where(depth[:, :-1] > depth[:, 1:], (slices.top + depth)[:, :-1], (slices.top + depth)[:, 1:])
    mean_depth = np.maximum(level - slices.z - slices.heights[0], 0) * (depth[:, :-1] + depth[:, 1:] > 0)
    right = -water_weight * np.diff(depth**2) / 2
    moment = right * (level - slices.z) + water_weight * np.diff(depth**3) / 3
    return Push(water_weight * mean_depth * slices.width, right, moment)
