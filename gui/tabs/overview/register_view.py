"""The risk register on screen. The white columns are the engineer's; Enter in another leads to the row's method."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QDialog, QMenu

from engine.base.i18n import Words
from engine.clearance.register import Register
from engine.project.project import Project
from engine.reports.register_grid import RegisterGrid
from engine.tables.table import Table
from gui.editor.view import TableEditor
from gui.widgets import make_current


def _marks(register: Register) -> tuple[object, ...]:
    return len(register), len(register.own_columns), [(entry.method, entry.item) for entry in register.entries]


class RegisterView(TableEditor):
    jump_asked = Signal(object)
    most_fitted_rows = -1

    def __init__(self, commit: Callable[[Words, Table], None]) -> None:
        self.register = Register(Project(), [])
        super().__init__(RegisterGrid.of(self.register), commit)
        self.doubleClicked.connect(self._jump)

    def _telling_columns(self) -> int:
        return 3  # section, chainage and hazard

    def show_register(self, register: Register) -> None:
        if _marks(register) != _marks(self.register):
            open_parts = (*self.findChildren(QDialog), *self.findChildren(QMenu))
            if self.is_being_typed or any(part.isVisible() for part in open_parts):
                return  # the rows must not move under what is being entered
            self.arrange(None)
        self.register = register
        self.show_grid(RegisterGrid.of(register))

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
