"""Shows a grid to Qt, a cell at a time."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from engine.base.i18n import T, Words, joined, tr
from engine.base.problems import Problem
from engine.tables.columns import Column, Fault
from engine.tables.grid import Area, Grid
from engine.tables.numbers import show_number
from engine.tables.spec import FORM_VALUE
from engine.tables.table import Table
from gui.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
SPARE_ROWS = 25
NUMBER_ALIGNMENT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LOCKED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _LOCKED | Qt.ItemFlag.ItemIsEditable


def _row_count(grid: Grid) -> int:
    return grid.height + SPARE_ROWS * grid.can_grow


class GridModel(QAbstractTableModel):
    """It changes nothing itself: an edit goes to `commit`, and comes back through `show`."""

    def __init__(self, grid: Grid, commit: Callable[[Words, Table], None]) -> None:
        super().__init__()
        self.grid, self.commit = grid, commit
        self._rows = _row_count(grid)
        self._marks: dict[tuple[int | None, str | None], Fault] = {}

    def show(self, grid: Grid) -> None:
        rows = _row_count(grid)
        self._marks = self._marks if grid.table is self.grid.table else {}
        if grid.columns != self.grid.columns:
            self.beginResetModel()
            self.grid, self._rows = grid, rows
            self.endResetModel()
            return
        self.grid = grid
        if rows > self._rows:
            self.beginInsertRows(ROOT, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()
        elif rows < self._rows:
            self.beginRemoveRows(ROOT, rows, self._rows - 1)
            self._rows = rows
            self.endRemoveRows()
        self._repaint()

    def mark(self, problems: Iterable[Problem]) -> None:
        """Marks what only the whole assessment can tell. A cell's own fault shows without this."""
        by_level = sorted(problems, key=lambda problem: problem.level)
        self._marks = {(problem.row, problem.column): (problem.message, problem.level) for problem in by_level}
        self._repaint()

    def _repaint(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(self._rows - 1, self.grid.width - 1))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, 0)
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, max(self._rows - 1, 0))

    def column_at(self, index: Index) -> Column:
        return self.grid.locate(index.row(), index.column())[1]

    def fault(self, index: Index) -> Fault | None:
        row, column = self.grid.locate(index.row(), index.column())
        if marked := self._marks.get((row, column.key)):
            return marked
        fault = self.grid.fault(index.row(), index.column())
        return fault and (joined((column.name, fault[0]), ": "), fault[1])

    def shown_text(self, index: Index) -> str:
        """A number has six digits at most, or four if it is small."""
        text, cell = self.grid.text(index.row(), index.column()), self.grid.cell(index.row(), index.column())
        if len(text) > 7 and isinstance(cell, float) and not cell.is_integer():
            return show_number(cell, 4 if abs(cell) < 0.01 else 6)
        return text

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.grid.width

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _LOCKED if not index.isValid() or self.grid.is_locked(self.column_at(index)) else _EDITABLE

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self.shown_text(index)
        if role == Role.EditRole:
            return self.grid.text(index.row(), index.column())
        if role == Role.ToolTipRole:
            fault, text = self.fault(index), self.grid.text(index.row(), index.column())
            return tooltip(fault[0] if fault else text if len(text) > self.column_at(index).width / 2 else "")
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if (orientation == Qt.Orientation.Horizontal) == self.grid.is_form:
            return self._plain_title(section) if role == Role.DisplayRole else None
        if role == Role.DisplayRole:
            return str(self.grid.columns[section].title)
        return tooltip(self.grid.columns[section].help) if role == Role.ToolTipRole else None

    def _plain_title(self, section: int) -> str:
        if self.grid.form_row is not None:
            return tr("{table}, row {row}", table=self.grid.spec.title, row=self.grid.form_row + 1)
        return str(FORM_VALUE.name) if self.grid.is_form else str(section + 1)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row, column = index.row(), index.column()
        if value != self.grid.text(row, column):
            cell = Area(range(row, row + 1), range(column, column + 1))
            self.commit(T("typing"), self.grid.filled([cell], str(value)))
        return True
