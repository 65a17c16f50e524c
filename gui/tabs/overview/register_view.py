"""The risk register on screen. The white columns are the engineer's; Enter in another leads to the row's method."""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import replace

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent

from engine.base.i18n import Words
from engine.clearance.register import Register
from engine.project.project import Project
from engine.reports.register_grid import RegisterGrid
from engine.tables.table import Table
from gui.editor.view import TableEditor
from gui.widgets import make_current


def _marks(register: Register) -> list[Hashable]:
    """What tells each line from the others, wherever it ranks."""
    seen, marks = Counter[Hashable](), list[Hashable]()
    for line in range(len(register)):
        entry = register.entries[line] if line < len(register.entries) else None
        seen[own := (entry.method, entry.item) if entry else None] += 1
        marks.append((own, seen[own]))
    return marks


class RegisterView(TableEditor):
    jump_asked = Signal(object)
    most_fitted_rows = -1

    def __init__(self, commit: Callable[[Words, Table], None]) -> None:
        self.register = Register(Project(), [])
        super().__init__(RegisterGrid.of(self.register), commit)
        self.doubleClicked.connect(self._jump)

    def _telling_columns(self) -> int:
        return 3  # section, chainage and hazard

    def show_register(self, register: Register, has_new_inputs: bool = False) -> None:
        """A rating may rank its line anew, but no line moves while the register is being filled in."""
        old, marks, order = _marks(self.register), _marks(register), self.cells.grid.order
        lines, known = {mark: line for line, mark in enumerate(marks)}, set(old)
        shown = [lines.get(old[line]) for line in (range(len(old)) if order is None else order)]
        if None in shown and not has_new_inputs and (self.is_being_typed or self.has_form_open):
            return  # a line has gone, and those below it would move under what is being entered
        self.register, grid = register, RegisterGrid.of(register)
        if has_new_inputs:
            self.cells.show(grid)
            self.fit_columns()
            self.order_lost.emit()
        else:
            new = (line for line, mark in enumerate(marks) if mark not in known)
            self.cells.show(replace(grid, order=[*(line for line in shown if line is not None), *new]))
        self.refilled.emit()

    @property
    def chosen_lines(self) -> list[int]:
        return sorted({self.cells.grid.table_row(index.row()) for index in self.selectedIndexes()})

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if not self.selectedIndexes() and event.reason() != Qt.FocusReason.MouseFocusReason:
            make_current(self, self.cells.index(0, 0))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or not self._jump(self.currentIndex()):
            super().keyPressEvent(event)

    def _jump(self, index: QModelIndex) -> bool:
        if not index.isValid():
            return False
        line, column = self.cells.grid.locate(index.row(), index.column())
        if leads := line < len(self.register.entries) and self.cells.grid.is_locked(column):
            self.jump_asked.emit(self.register.entries[line].jump)
        return leads
