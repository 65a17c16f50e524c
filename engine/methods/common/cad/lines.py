"""The lines of a drawing, and the chaining of those that were drawn stroke by stroke."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from engine.uncertainty.arrays import Array

_MEETING = 1e-4  # of a typical stroke's length: ends this near are one point
_FLAT, _STRAIGHT = 1e-3, 0.02  # of a line's size
_SQUARE = 1e-3  # a side with less gradient than this to an axis runs along it


@dataclass(frozen=True, eq=False)
class CadLine:
    layer: str
    points: Array  # a row of x, y and z for each, in the drawing's units
    hidden: bool = False  # its layer is switched off or frozen

    @cached_property
    def size(self) -> float:
        return float(np.ptp(self.points, axis=0).max())

    @cached_property
    def is_closed(self) -> bool:
        return bool(np.abs(self.points[0] - self.points[-1]).max() <= 1e-6 * self.size)

    @property
    def relief(self) -> float:
        """The area that its sloping sides span. Frames, grids and rulers have none, however long they are."""
        sides = np.sort(np.abs(np.diff(self.points, axis=0)), axis=1)
        sloping = sides[:, 1] > _SQUARE * sides[:, 2]
        ends = np.concatenate([self.points[:-1][sloping], self.points[1:][sloping]])
        return float(np.sort(np.ptp(ends, axis=0))[1:].prod()) if sloping.any() else 0

    @property
    def is_flat(self) -> bool:
        return bool(np.ptp(self.points[:, 2]) <= _FLAT * self.size)

    @property
    def stands_upright(self) -> bool:
        """Seen from above it is straight, so its shape is in z."""
        plan = self.points[:, :2] - self.points[0, :2]
        chord = plan[-1]
        return not self.is_flat and bool(np.abs(plan @ (chord[1], -chord[0])).max() <= _STRAIGHT * (chord @ chord))


@dataclass(frozen=True)
class CadDrawing:
    name: str
    lines: Sequence[CadLine]
    metres_per_unit: float | None  # None where the file does not say
    unread_layers: Sequence[str] = ()  # those with a curve that was left out

    @property
    def likeliest_first(self) -> list[CadLine]:
        """By how much each looks like a line of the section."""
        return sorted(self.lines, key=lambda line: (line.hidden, line.is_closed, -line.relief, -line.size))


def _end_nodes(strokes: Sequence[Array]) -> list[tuple[int, int]]:
    """Numbers for each stroke's two ends; ends that meet have the same."""
    reach = _MEETING * float(np.median([np.ptp(stroke, axis=0).max() for stroke in strokes]))
    cells: dict[tuple[int, ...], int] = {}

    def node(point: Array) -> int:
        scaled = (point / reach).tolist()
        near = product(*((int(value // 1), int(value // 1) + (1 if value % 1 > 0.5 else -1)) for value in scaled))
        own = next(near)
        met = next((cells[cell] for cell in (own, *near) if cell in cells), None)
        return met or cells.setdefault(own, len(cells) + 1)

    return [(node(stroke[0]), node(stroke[-1])) for stroke in strokes]


def chained(strokes: Sequence[Array]) -> Iterator[Array]:
    """Joins strokes end to end, in whatever order and direction they were drawn. A chain ends where it would fork."""
    ends = _end_nodes(strokes)
    # A stroke drawn twice would look like a fork.
    distinct = {(*sorted(pair), len(strokes[at])): at for at, pair in enumerate(ends)}
    unused, meeting = set(distinct.values()), defaultdict(list)
    for at in unused:
        for node in ends[at]:
            meeting[node].append(at)

    def onward(node: int) -> Iterator[Array]:
        while len(meeting[node]) == 2 and (free := unused.intersection(meeting[node])):
            unused.remove(at := free.pop())
            forward = ends[at][0] == node
            yield (strokes[at] if forward else strokes[at][::-1])[1:]
            node = ends[at][forward]

    for first in sorted(unused):
        if first in unused:
            unused.remove(first)
            after, before = list(onward(ends[first][1])), list(onward(ends[first][0]))
            yield np.concatenate([*(part[::-1] for part in reversed(before)), strokes[first], *after])
