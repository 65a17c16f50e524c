"""The drawn tree. A gate's basic events hang in a column under it, and its gates stand side by side."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from engine.base.i18n import T, Words, joined
from engine.methods.faulttree.inputs.model import Model
from engine.presentation.drawing import BLACK, PAGE_HEIGHT, PALE, WHITE, WIDTH, Drawing, Label, Point, Rect, Shape, Spot

_Path = tuple[str, ...]
_COLUMN, _BOX, _EVENT_PITCH, _LEVEL = 165, 34, 40, 88
_MAX_EVENTS, _MAX_GATES = 20, 12  # under one gate


def _arc(x: float, y: float, rx: float, ry: float, start: float = 0, end: float = 360) -> list[Point]:
    angles = (math.radians(start + (end - start) * step / 24) for step in range(25))
    return [(x + rx * math.cos(angle), y - ry * math.sin(angle)) for angle in angles]


def _symbol(kind: str, x: float, y: float) -> list[Shape]:
    """30 high, with its output at (x, y)."""
    if kind == "NOT":
        return [
            Shape([(x, y + 7), (x + 13, y + 30), (x - 13, y + 30)], WHITE, BLACK),
            Shape(_arc(x, y + 4, 3.5, 3.5), WHITE, BLACK),
        ]
    if kind == "AND":
        return [Shape([(x + 15, y + 30), *_arc(x, y + 15, 15, 15, 0, 180), (x - 15, y + 30)], WHITE, BLACK)]
    shield = [
        *_arc(x - 15, y + 30, 30, 34.6, 0, 60),
        *_arc(x + 15, y + 30, 30, 34.6, 120, 180),
        *_arc(x, y + 30, 15, 5, 180, 0),
    ]
    return [
        Shape(shield, WHITE, BLACK),
        *([Shape(_arc(x, y + 35, 15, 5, 180, 0), stroke=BLACK)] if kind == "XOR" else []),
    ]


@dataclass(frozen=True)
class TreePicture:
    model: Model
    probabilities: Mapping[str, float]
    root: str
    unfolded: frozenset[_Path] = frozenset()
    whole: frozenset[_Path] = field(default_factory=frozenset)  # gates that show all of their many inputs

    def _inputs(self, path: _Path) -> tuple[list[str], list[str], int]:
        """The events and the gates that are shown under a gate, and how many are not."""
        gates, inputs = self.model.tree.gates, list(dict.fromkeys(self.model.tree.gates[path[-1]].inputs))
        if path not in self.unfolded:
            return [], [], 0
        events, below = [name for name in inputs if name not in gates], [name for name in inputs if name in gates]
        if path not in self.whole:
            events, below = events[:_MAX_EVENTS], below[:_MAX_GATES]
        return events, below, len(inputs) - len(events) - len(below)

    def _size(self, path: _Path) -> tuple[int, float]:
        """In columns, and in pixels down."""
        events, gates, hidden = self._inputs(path)
        sizes = [self._size((*path, gate)) for gate in gates]
        rows = len(events) + bool(hidden)
        columns = bool(rows) + sum(width for width, _ in sizes)
        depth = max([rows * _EVENT_PITCH, *(height for _, height in sizes)])
        return max(1, columns), _LEVEL + depth

    def fitted(self) -> "TreePicture":
        """Unfolded, breadth first, as far as a page holds."""
        picture, pending = replace(self, unfolded=frozenset({(self.root,)})), [(self.root,)]
        widest = max(WIDTH // _COLUMN, picture._size((self.root,))[0])
        paths: list[_Path] = list(pending)
        for path in paths:
            for below in ((*path, gate) for gate in picture._inputs(path)[1]):
                wider = replace(picture, unfolded=picture.unfolded | {below})
                columns, height = wider._size((self.root,))
                if columns <= widest and height <= PAGE_HEIGHT:
                    picture = wider
                    paths.append(below)
        return picture

    def folded_gates(self) -> list[str]:
        below = ((*path, gate) for path in sorted(self.unfolded) for gate in self._inputs(path)[1])
        return list(dict.fromkeys(path[-1] for path in below if path not in self.unfolded))

    def drawing(self) -> Drawing:
        parts: list[Shape | Label] = []
        spots: list[Spot] = []
        columns, height = self._size((self.root,))
        pitch = max(_COLUMN, min(300, WIDTH / columns))
        self._draw((self.root,), 0, 2, pitch, parts, spots)
        return Drawing(
            T("Fault tree of {name}", name=self.model.title(self.root)), columns * pitch, height + 2, parts, spots
        )

    def _chance(self, name: str) -> Words:
        return f"{self.probabilities[name]:.3g}" if name in self.probabilities else ""

    def _draw(
        self, path: _Path, left: float, top: float, pitch: float, parts: list[Shape | Label], spots: list[Spot]
    ) -> float:
        """Returns the x of the gate's middle."""
        name, gate, (events, gates, hidden) = path[-1], self.model.tree.gates[path[-1]], self._inputs(path)
        x, bus = left + self._size(path)[0] * pitch / 2, top + _LEVEL - 10
        box = Rect(x - _COLUMN / 2 + 5, top, _COLUMN - 10, _BOX)
        ends, cursor = [x], left
        if events or hidden:
            ends.append(left + 6)
            self._draw_events(path, Rect(left + 14, bus + 10, pitch - 20, _BOX), parts, spots)
            cursor += pitch
        for below in gates:
            ends.append(self._draw((*path, below), cursor, top + _LEVEL, pitch, parts, spots))
            parts.append(Shape([(ends[-1], bus), (ends[-1], top + _LEVEL)]))
            cursor += self._size((*path, below))[0] * pitch
        y = top + _BOX + 5
        if path in self.unfolded:
            parts += [
                Shape([(x, top + _BOX), (x, bus)]),
                Shape([(min(ends), bus), (max(ends), bus)]),
                *_symbol(gate.kind, x, y),
            ]
            kind = f"{gate.least}/{len(gate.inputs)}" if gate.kind == "VOTE" else gate.kind
        else:  # the transfer symbol
            parts += [
                Shape([(x, top + _BOX), (x, y)]),
                Shape([(x, y), (x + 15, y + 26), (x - 15, y + 26)], WHITE, BLACK),
            ]
            parts.append(Label(Rect(x - 8, y + 10, 16, 14), "+", 12, bold=True))
            kind = ""
        parts += [Shape(box.corners(), PALE, BLACK), Label(box.inset(3, 1), self.model.title(name), bold=True)]
        parts += [
            Label(Rect(x - 62, y + 6, 42, 16), kind, 10, align=1),
            Label(Rect(x + 20, y + 6, 60, 16), self._chance(name), align=0),
        ]
        spots.append(Spot(box._replace(height=_BOX + 36), self.model.title(name), partial(self._toggled, path)))
        return x

    def _draw_events(self, path: _Path, box: Rect, parts: list[Shape | Label], spots: list[Spot]) -> None:
        events, _, hidden = self._inputs(path)
        rail, bus = box.x - 8, box.y - 10
        for name in events:
            x, y = box.point(1, 0.5)
            parts += [
                Shape([(rail, bus), (rail, y), (box.x, y)]),
                Shape(box._replace(width=box.width - 16).corners(), WHITE),
            ]
            parts += [
                Shape(_arc(x - 8, y, 8, 8), WHITE, BLACK),
                Label(Rect(box.x + 3, box.y, box.width - 66, _BOX), self.model.title(name), align=0),
            ]
            parts.append(Label(Rect(x - 64, box.y, 45, _BOX), self._chance(name), 10, align=1))
            spots.append(Spot(box, joined((self.model.title(name), self._chance(name)), ": ")))
            box = box._replace(y=box.y + _EVENT_PITCH)
        if hidden:
            parts += [
                Shape([(rail, bus), (rail, box.y + 17), (box.x, box.y + 17)]),
                Label(box.inset(3), T("{count} more inputs", count=hidden), align=0),
            ]
            spots.append(Spot(box, "", lambda: replace(self, whole=self.whole | {path}).drawing()))

    def _toggled(self, path: _Path) -> Drawing:
        return replace(self, unfolded=self.unfolded ^ {path}).drawing()
