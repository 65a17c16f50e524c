"""The layered diagram: levels from the direct causes to the root causes, with no redundant arrow."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from engine.base.i18n import T, joined
from engine.methods.factors.inputs.structure import Structure
from engine.methods.factors.maths import ism
from engine.presentation.drawing import BLACK, GREY, PAGE_HEIGHT, WHITE, WIDTH, Drawing, Label, Point, Rect, Shape, Spot

_CORE_FILL = "#d3e6f5"
_LANE = 12  # for an arrow that passes a level
_SWEEPS = 8


@dataclass(eq=False)
class _Slot:
    """A cluster of factors in its level or, with none, an arrow that passes it."""

    factors: list[int]
    above: list["_Slot"] = field(default_factory=list)
    below: list["_Slot"] = field(default_factory=list)
    place: float = 0  # of its middle, across the level

    def breadth(self, pitch: float) -> float:
        return pitch * len(self.factors) or _LANE


def _layers(structure: Structure) -> list[list[_Slot]]:
    sets = ism.clusters(structure.reach)
    slots, depths = [_Slot(members) for members in sets], [structure.level_of(members[0]) - 1 for members in sets]
    layers: list[list[_Slot]] = [
        [s for s, d in zip(slots, depths, strict=True) if d == k] for k in range(len(structure.levels))
    ]
    for cause, effect in np.argwhere(ism.skeleton(structure.reach, sets)).tolist():
        path = [slots[effect]]
        for depth in range(depths[effect] + 1, depths[cause]):
            path.append(_Slot([]))
            layers[depth].append(path[-1])
        for upper, lower in pairwise([*path, slots[cause]]):
            upper.below.append(lower)
            lower.above.append(upper)
    return layers


def _arrange(layers: list[list[_Slot]], pitch: float, room: float) -> None:
    """Moves each slot toward the mean place of its neighbours, which untangles most arrows."""

    def spread(layer: list[_Slot]) -> None:
        gap, edge = (room - sum(slot.breadth(pitch) for slot in layer)) / (len(layer) + 1), 0.0
        for slot in layer:
            slot.place = edge + gap + slot.breadth(pitch) / 2
            edge += gap + slot.breadth(pitch)

    for layer in layers:
        spread(layer)
    for sweep in range(_SWEEPS):
        for layer in layers[::-1] if sweep % 2 else layers:
            wanted = {s: np.mean([n.place for n in (s.below if sweep % 2 else s.above) or [s]]) for s in layer}
            layer.sort(key=wanted.__getitem__)
            spread(layer)


@dataclass(frozen=True)
class _Layout:
    """Levels as rows, or as columns where they are few and long."""

    as_rows: bool
    pitch: float
    thickness: float
    gap: float
    margin: float  # for the levels' names

    def breadth(self, layers: list[list[_Slot]]) -> float:
        least = WIDTH - self.margin if self.as_rows else 0
        return max(least, *(sum(slot.breadth(self.pitch) for slot in layer) for layer in layers))

    def point(self, across: float, depth: int, share: float) -> Point:
        point = self.margin + across, 5 + depth * (self.thickness + self.gap) + share * self.thickness
        return point if self.as_rows else (point[1], point[0])

    def box(self, across: float, breadth: float, depth: int) -> Rect:
        (left, top), (right, bottom) = self.point(across, depth, 0), self.point(across + breadth, depth, 1)
        return Rect(left, top, right - left, bottom - top)

    def size(self, layers: list[list[_Slot]]) -> Point:
        x, y = self.point(self.breadth(layers), len(layers) - 1, 1)
        return x + 5 * (not self.as_rows), y + 5

    def scale(self, layers: list[list[_Slot]]) -> float:
        width, height = self.size(layers)
        return min(1, WIDTH / width, PAGE_HEIGHT / height)


_AS_ROWS = _Layout(as_rows=True, pitch=96, thickness=46, gap=30, margin=48)
_AS_COLUMNS = _Layout(as_rows=False, pitch=42, thickness=128, gap=44, margin=20)


def layered_diagram(structure: Structure) -> Drawing:
    layers = _layers(structure)
    layout = max((_AS_ROWS, _AS_COLUMNS), key=lambda one: one.scale(layers))
    _arrange(layers, layout.pitch, layout.breadth(layers))
    parts: list[Shape | Label] = []
    spots = []
    for depth, layer in enumerate(layers):
        parts.append(
            Label(layout.box(-layout.margin, layout.margin, depth), T("Level {number}", number=depth + 1), ink=GREY)
        )
        core = depth + 1 >= structure.core_level
        for slot in layer:
            start = slot.place - slot.breadth(layout.pitch) / 2
            if len(slot.factors) > 1:
                parts.append(
                    Shape(
                        layout.box(start + 4, slot.breadth(layout.pitch) - 8, depth).inset(-3, -3).corners(),
                        WHITE,
                        BLACK,
                        dashed=True,
                    )
                )
            if not slot.factors:
                parts.append(Shape([layout.point(slot.place, depth, 0), layout.point(slot.place, depth, 1)]))
            for place, factor in enumerate(slot.factors):
                box = layout.box(start + place * layout.pitch + 4, layout.pitch - 8, depth)
                parts += [
                    Shape(box.corners(), _CORE_FILL if core else WHITE, BLACK, 1.6 if core else 0.7),
                    Label(box.inset(2, 1), structure.title(factor)),
                ]
                affects = T(
                    "affects: {factors}", factors=structure.titles(np.flatnonzero(structure.adjacency[factor]).tolist())
                )
                spots.append(Spot(box, joined((structure.title(factor), affects), "\n")))
            for upper in slot.above:
                fan = sorted(upper.below, key=lambda other: other.place).index(slot) + 1
                end = upper.place + bool(upper.factors) * (layout.pitch - 8) * (fan / (len(upper.below) + 1) - 0.5)
                parts.append(
                    Shape(
                        [layout.point(slot.place, depth, 0), layout.point(end, depth - 1, 1)], arrow=bool(upper.factors)
                    )
                )
    return Drawing(T("Levels of the causes"), *layout.size(layers), parts, spots)
