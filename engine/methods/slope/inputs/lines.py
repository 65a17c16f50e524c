"""The tables that hold lines point by point, and the edits of one line. Listed here, it can be dragged and imported."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.base.i18n import T, Words
from engine.methods.slope.inputs.tables import BOUNDARIES, LAYER, OWNER, SLIP, SURFACE, WATER, X
from engine.tables.columns import Cell, number
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table

LEAST_STEP = 0.01  # m, by which a wall is offset
Point = tuple[float, float]


@dataclass(frozen=True)
class LineTable:
    spec: TableSpec
    level: str  # the key of the column beside x
    by_layer: bool = False  # a slope has a line in it for each layer, and not just one


LINE_TABLES = (
    LineTable(SURFACE, "y"),
    LineTable(BOUNDARIES, "top", by_layer=True),
    LineTable(SLIP, "slip"),
    LineTable(WATER, "level"),
)


@dataclass(frozen=True)
class SlopeLine:
    """One line of one slope, whether or not it has points yet."""

    table: LineTable
    owner: Cell
    layer: Cell = None

    @property
    def key(self) -> str:
        return self.table.spec.key

    @property
    def name(self) -> Words:
        return T("Top of {layer}", layer=self.layer) if self.table.by_layer else self.table.spec.title

    @property
    def _marks(self) -> dict[str, Cell]:
        return {OWNER.key: self.owner} | ({LAYER.key: self.layer} if self.table.by_layer else {})

    def rows(self, inputs: Inputs) -> list[int]:
        marks = self._marks.items()
        return [row for row, record in inputs[self.key].records() if all(record.get(k) == cell for k, cell in marks)]

    def points(self, inputs: Inputs) -> dict[int, Point]:
        """By row. A row with a faulty cell is left out, as it is from the section."""
        table = inputs[self.key]
        refused = {problem.row for problem in self.table.spec.check(table)}
        records = dict(table.records())
        return {
            row: (number(records[row], X.key), number(records[row], self.table.level))
            for row in self.rows(inputs)
            if row not in refused
        }

    def with_point(self, inputs: Inputs, row: int, point: Point) -> Inputs:
        moved = inputs[self.key].with_cells({X.key: {row: point[0]}, self.table.level: {row: point[1]}})
        return {**inputs, self.key: moved}

    def with_points(self, inputs: Inputs, points: Sequence[Point]) -> Inputs:
        """They take the place of the line's rows."""
        table, old, marks = inputs[self.key], self.rows(inputs), self._marks
        new = Table.from_rows((X.key, self.table.level, *marks), [(*point, *marks.values()) for point in points])
        start, rest = old[0] if old else len(table), table.without_rows(old)
        return {
            **inputs,
            self.key: rest.only(range(start)).followed_by(new).followed_by(rest.without_rows(range(start))),
        }


def lines_of(owner: Cell, layers: Sequence[Cell]) -> list[SlopeLine]:
    """The lines that a slope can have, with a top for each of these layers."""
    tops = [layer for layer in dict.fromkeys(layers) if layer is not None]
    return [SlopeLine(table, owner, layer) for table in LINE_TABLES for layer in (tops if table.by_layer else [None])]
