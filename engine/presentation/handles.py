"""The points of a figure that can be dragged on screen, and where a drag may put them."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from engine.base.i18n import Words
from engine.presentation.drawing import Change, Point

_FINEST_STEP = 0.001
_STILL = 3  # pixels; a coordinate that moves less keeps its exact value


@dataclass(frozen=True)
class HandleLine:
    """A line along which x only rises or only falls."""

    name: Words
    points: Sequence[Point]
    move: Callable[[int, Point], Change]
    gap: float  # the least distance in x between neighbours

    def dragged(self, index: int, by: Point, pixel: float) -> Point:
        """Where a point lands, on a figure with so many units to the pixel."""
        step = round_step(pixel)
        x, y = (
            start if abs(shift) < _STILL * pixel else round(round((start + shift) / step) * step, 6) + 0.0
            for start, shift in zip(self.points[index], by, strict=True)
        )
        low, high = self._room(index)
        return min(max(x, low), high), y

    def _room(self, index: int) -> tuple[float, float]:
        """It always holds the point's own x, which on a faulty line may lie beyond a neighbour."""
        along = [x for x, _ in self.points]
        beyond = math.copysign(math.inf, along[-1] - along[0])
        before, own, after = [-beyond, *along, beyond][index : index + 3]
        low, high = sorted((before, after))
        return min(round(low + self.gap, 6), own), max(round(high - self.gap, 6), own)


@dataclass(frozen=True)
class Handles:
    picture: Hashable  # the same before and after an edit, so that the window can keep its view
    lines: Sequence[HandleLine]


def round_step(pixel: float) -> float:
    """The largest of 0.1, 0.5, 1, 5 and so on that spans two pixels at most."""
    longest = max(2 * pixel, _FINEST_STEP)
    power = 10.0 ** math.floor(math.log10(longest))
    return 5 * power if 5 * power <= longest else power
