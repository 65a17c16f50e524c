"""Tells which rows are of one point."""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from engine.methods.monitoring.inputs.cells import Cells
from engine.site.alignment import Alignment
from engine.site.places import Place
from engine.tables.columns import Cell
from engine.tables.numbers import plain
from engine.uncertainty.arrays import Indices

_SPACING = re.compile(r"\s|(?<=[^\d\s])[-_](?=\d)")  # GD-1 is GD1, but the line 1-2 is not point 12


@dataclass(frozen=True, slots=True)
class Point:
    identity: str
    name: str
    chainage: Cell
    tube: Cell
    kind: Cell
    place: Place | None


def find_points(cells: Cells, alignment: Alignment) -> tuple[list[Point], Indices]:
    """The points, and each row's. ZK1+100 and K1+100 in the left tube are one place."""
    places = {where: alignment.place(where[0], None, where[1]) for where in {label[1:3] for label in cells.labels}}
    spots, kinds = list[str](), defaultdict[str, set[Cell]](set)
    for name, chainage, tube, kind in cells.labels:
        place = places[chainage, tube]
        where = f"{place.line} {place.start:.2f}" if place else f"{tube} {chainage}"
        spots.append(f"{_SPACING.sub('', plain(str(name or '')).casefold())} @ {where}")
        kinds[spots[-1]] |= {kind} - {None}
    points, numbers, by_label = list[Point](), dict[str, int](), list[int]()
    for spot, (name, chainage, tube, kind) in zip(spots, cells.labels, strict=True):
        # A row that leaves the kind out is of the only point that it can be.
        is_alone = len(kinds[spot]) < 2
        identity, own_kind = (spot, next(iter(kinds[spot]), None)) if is_alone else (f"{spot} {kind}", kind)
        by_label.append(numbers.setdefault(identity, len(points)))
        if by_label[-1] == len(points):
            points.append(Point(identity, str(name or ""), chainage, tube, own_kind, places[chainage, tube]))
    return points, np.array(by_label, dtype=np.intp)[cells.label]
