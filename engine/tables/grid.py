"""A table as the editor lays it out, and the edits that work on a block of it."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from engine.base.i18n import T, Words, joined
from engine.base.problems import Level
from engine.tables.arranging import SortKey, sort_key
from engine.tables.chainage import split_range
from engine.tables.columns import Cell, ChainageColumn, Column, Fault, Heading
from engine.tables.headers import match_header
from engine.tables.numbers import find_decimal_mark
from engine.tables.spec import TableSpec
from engine.tables.table import Table


class EditRefused(Exception):
    def __init__(self, reason: Words) -> None:
        super().__init__(reason)
        self.reason = reason


@dataclass(frozen=True)
class Area:
    rows: range
    columns: range

    def places(self) -> Iterable[tuple[int, int]]:
        return ((row, column) for column in self.columns for row in self.rows)


def block_to_text(rows: Iterable[Iterable[str]]) -> str:
    """Cells as spreadsheets put them on the clipboard."""
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows)
    return text.getvalue()


def text_to_block(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:  # Excel leaves a quotation mark as it is, unless the cell has a line break
        rows = [line.split("\t") for line in text.splitlines()]
    return [row or [""] for row in rows]


@dataclass(frozen=True)
class Grid:
    """Rows and columns are those on the screen, where rows may be sorted or hidden and a form stands on its side."""

    spec: TableSpec
    table: Table
    order: Sequence[int] | None = None  # the table's rows that are shown, if not all as they were entered
    form_row: int | None = None  # a row of a table that is shown as a form

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        return self.spec.all_columns(self.table)

    @property
    def is_form(self) -> bool:
        return self.spec.form_heading is not None or self.form_row is not None

    @property
    def can_grow(self) -> bool:
        return not self.is_form

    @property
    def length(self) -> int:
        """With the rows that are hidden."""
        return len(self.table)

    @property
    def height(self) -> int:
        if self.is_form:
            return len(self.columns)
        return self.length if self.order is None else len(self.order)

    @property
    def width(self) -> int:
        return 1 if self.is_form else len(self.columns)

    def table_row(self, row: int) -> int:
        """The rows below those shown are new ones, and never the hidden."""
        if self.is_form:
            return self.form_row or 0
        if self.order is None:
            return row
        return self.order[row] if row < self.height else self.length + row - self.height

    def screen_row(self, table_row: int) -> int | None:
        if self.order is None or table_row >= self.length:
            return table_row - self.length + self.height
        return self.order.index(table_row) if table_row in self.order else None

    def locate(self, row: int, column: int) -> tuple[int, Column]:
        return self.table_row(row), self.columns[row if self.is_form else column]

    def place_of(self, table_row: int, key: str | None) -> tuple[int, int]:
        """Of a row that is not hidden."""
        index = next((index for index, column in enumerate(self.columns) if column.key == key), 0)
        return (index, 0) if self.is_form else (self.screen_row(table_row) or 0, index)

    def stored(self, table_row: int, column: Column) -> Cell:
        return self.table.cell(table_row, column.key)

    def changed(self, changes: Mapping[str, Mapping[int, Cell]]) -> Table:
        return self.table.with_cells(changes)

    def is_locked(self, column: Column) -> bool:
        return False

    def colours(self, row: int, column: int) -> tuple[str, str] | None:
        """The fill and the ink of a cell that shows a grade."""
        return None

    def sort_key(self, table_row: int, column: Column) -> SortKey:
        return sort_key(self.stored(table_row, column))

    def cell(self, row: int, column: int) -> Cell:
        return self.stored(*self.locate(row, column))

    def text(self, row: int, column: int) -> str:
        return str(self.locate(row, column)[1].words(self.cell(row, column)))

    def fault(self, row: int, column: int) -> Fault | None:
        table_row, declared = self.locate(row, column)
        fault = declared.fault(self.stored(table_row, declared))
        return fault if fault and any(self.stored(table_row, one) is not None for one in self.columns) else None

    def _with(self, cells: Iterable[tuple[int, int, str, Heading]]) -> Table:
        changes: dict[str, dict[int, Cell]] = defaultdict(dict)
        for row, column, text, heading in cells:
            table_row, declared = self.locate(row, column)
            changes[declared.key][table_row] = declared.accept(text, heading)
        for start in (c for c in self.columns if isinstance(c, ChainageColumn) and c.end_key):
            for row, cell in list(changes.get(start.key, {}).items()):
                if (ends := split_range(str(cell))) and not changes[start.end_key].get(row):
                    changes[start.key][row], changes[start.end_key][row] = ends
        return self.changed(changes)

    def copied(self, area: Area) -> str:
        return block_to_text([self.text(row, column) for column in area.columns] for row in area.rows)

    def filled(self, areas: Sequence[Area], text: str) -> Table:
        plain = Heading()
        return self._with((*place, text, plain) for area in areas for place in area.places())

    def filled_in(self, row: int, texts: Mapping[str, str]) -> Table:
        """By the columns' keys."""
        return self._with((row, self.place_of(0, key)[1], text, Heading()) for key, text in texts.items())

    def filled_down(self, area: Area) -> Table:
        """The area's first row in its other rows; an area of one row takes the row above."""
        source = area.rows[0] - (len(area.rows) == 1)
        if source < 0 or self.is_form:
            return self.table
        sources = {self.columns[column].key: self.cell(source, column) for column in area.columns}
        rows = [*map(self.table_row, area.rows)]
        return self.changed({key: dict[int, Cell].fromkeys(rows, cell) for key, cell in sources.items()})

    def pasted(self, area: Area, text: str) -> Table:
        block = text_to_block(text)
        if not block:
            return self.table
        if len(block) == len(block[0]) == 1:
            return self.filled([area], block[0][0])
        targets = self._columns_named_by(block[0])
        if targets:
            block = block[1:]
        else:
            targets = [(column, Heading()) for column in range(area.columns[0], self.width)]
        top = area.rows[0]
        if any(any(row[len(targets) :]) for row in block) or (not self.can_grow and top + len(block) > self.height):
            raise EditRefused(T("The copied block does not fit from this cell on, so nothing was pasted."))
        mark = find_decimal_mark(chain.from_iterable(block))
        targets = [(column, replace(heading, decimal_mark=mark)) for column, heading in targets]
        return self._with(
            (row, column, cell, heading)
            for row, cells in enumerate(block, top)
            for cell, (column, heading) in zip(cells, targets, strict=False)
        )

    def _columns_named_by(self, header: Sequence[str]) -> list[tuple[int, Heading]]:
        """Where each column goes if this row is a header: by place, its values could land under other indicators."""
        matches = [match_header(text, self.columns) for text in header]
        if self.is_form or sum(map(bool, matches)) < max(min(2, len(header)), len(header) / 2):
            return []
        targets: dict[int, Heading] = {}
        for text, found in zip(header, matches, strict=True):
            if not found or self.columns.index(found[0][0]) in targets:
                raise EditRefused(T("“{name}” in the copied header has no column of its own here.", name=text))
            column, heading = found[0]
            fault = column.heading_fault(heading)
            if fault and fault[1] is Level.ERROR:
                raise EditRefused(joined((column.name, fault[0]), ": "))
            targets[self.columns.index(column)] = heading
        return list(targets.items())
