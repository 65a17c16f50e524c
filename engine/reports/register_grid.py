"""The register as the table editor sees it. Only the engineer's own columns take an edit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from engine.clearance.register import Register
from engine.methods.risk.inputs.register_columns import REGISTER_SHEET
from engine.presentation.blocks import Field, Value
from engine.presentation.severity import Grade
from engine.reports.register_tables import RegisterFields
from engine.tables.arranging import SortKey, sort_key
from engine.tables.columns import Cell, Column
from engine.tables.grid import Grid
from engine.tables.spec import TableSpec
from engine.tables.table import Table

_SHOWN_WIDTH = 11


@dataclass(frozen=True, kw_only=True)
class RegisterGrid(Grid):
    register: Register
    shown: Mapping[str, Field] = field(default_factory=dict)  # the columns that are only for reading, by their keys

    @classmethod
    def of(cls, register: Register) -> "RegisterGrid":
        table, own = RegisterFields(register).whole()
        places = range(1, len(table.fields))  # a line's number stands in the row's header
        columns = [own.get(at) or Column(f"shown{at}", table.fields[at].title, width=_SHOWN_WIDTH) for at in places]
        shown = {column.key: table.fields[at] for at, column in zip(places, columns, strict=True) if at not in own}
        spec = TableSpec(REGISTER_SHEET.key, REGISTER_SHEET.title, tuple(columns))
        return cls(spec, register.stored, register=register, shown=shown)

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """Not those by which an entry is filed."""
        return self.spec.columns

    @property
    def can_grow(self) -> bool:
        return False

    @property
    def length(self) -> int:
        return len(self.register)

    def _value(self, line: int, column: Column) -> Value:
        return self.shown[column.key].value(line) if self.is_locked(column) else None

    def stored(self, table_row: int, column: Column) -> Cell:
        if table_row >= self.length:
            return None
        found = self.shown.get(column.key)
        return found.text(table_row) or None if found else self.register.own(table_row, column.key)

    def changed(self, changes: Mapping[str, Mapping[int, Cell]]) -> Table:
        edits = [
            (line, column, cell)
            for column in self.columns
            for line, cell in changes.get(column.key, {}).items()
            if not self.is_locked(column) and line < self.length and cell != self.stored(line, column)
        ]
        return self.register.with_own(*edits) if edits else self.table

    def is_locked(self, column: Column) -> bool:
        return column.key in self.shown

    def colours(self, row: int, column: int) -> tuple[str, str] | None:
        grade = self._value(*self.locate(row, column))
        return (grade.severity.colour, grade.severity.ink) if isinstance(grade, Grade) else None

    def sort_key(self, table_row: int, column: Column) -> SortKey:
        """A grade sorts worst first."""
        grade = self._value(table_row, column)
        return sort_key(-float(grade.severity)) if isinstance(grade, Grade) else super().sort_key(table_row, column)
