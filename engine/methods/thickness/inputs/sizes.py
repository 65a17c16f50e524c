"""A cavity's size, which sheets give by several measures: in one cell as 12×8, or in a column for each."""

import re
from dataclasses import dataclass

from engine.tables.columns import Cell, Fault, Heading
from engine.tables.ranges import RangeColumn

_BETWEEN = re.compile(r"[×xX*;；]")


@dataclass(frozen=True)
class SizeColumn(RangeColumn):
    def _accept_text(self, text: str, heading: Heading) -> Cell:
        whole, parts = super()._accept_text(text, heading), _BETWEEN.split(text)
        if len(parts) == 1 or self.ends(whole) or not all(part.strip() for part in parts):
            return whole
        # A unit after the last measure is that of all: 120×80 cm.
        unit = re.search(r"[^\d\s.]*$", text)
        shared = Heading(heading.name, (unit and unit[0]) or heading.unit, heading.decimal_mark)
        measures = [super(SizeColumn, self)._accept_text(part.strip(), shared) for part in parts]
        return "×".join(str(self.words(one)) for one in measures) if all(map(self.ends, measures)) else whole

    def _measures(self, cell: Cell) -> list[Cell]:
        parts = _BETWEEN.split(cell) if isinstance(cell, str) else []
        if len(parts) < 2:
            return [cell]
        return [float(part) if re.fullmatch(r"-?\d+(?:\.\d+)?", part) else part for part in parts]

    def ends(self, cell: Cell) -> tuple[float, float] | None:
        """Of the greatest measure."""
        found = [super(SizeColumn, self).ends(one) for one in self._measures(cell)]
        lows, highs = ([ends[side] for ends in found if ends] for side in (0, 1))
        return (max(lows), max(highs)) if all(found) else None

    def _fault(self, cell: float | str) -> Fault | None:
        if not self.ends(cell):
            return super()._fault(cell)
        faults = [super(SizeColumn, self)._fault(one) for one in self._measures(cell) if one is not None]
        return max(filter(None, faults), key=lambda fault: fault[1], default=None)
