"""The risk register on screen. Its last three columns are the user's."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QStyleOptionViewItem, QWidget

from engine.drawing import Jump
from engine.presentation import ResultTable
from engine.tables.columns import Column
from engine.tables.table import Table
from engine.tunnel.register import OWN_COLUMNS, Register
from gui.editor.model import Index, Role
from gui.results.table import GradeDelegate, ResultModel, ResultView

_OWN_FILL = "#fbfaf1"


def _own_column(index: Index) -> Column | None:
    place = index.column() - (index.model().columnCount() - len(OWN_COLUMNS))
    return OWN_COLUMNS[place] if place >= 0 else None


class _RegisterModel(ResultModel):
    def __init__(self, commit: Callable[[Table], None]) -> None:
        super().__init__(ResultTable("", [], 0))
        self.register, self._commit = Register([], Table()), commit

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (
            Qt.ItemFlag.ItemIsEditable if index.isValid() and _own_column(index) else Qt.ItemFlag.NoItemFlags
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return super().data(index, Role.DisplayRole if role == Role.EditRole else role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if (column := _own_column(index)) and value != index.data():
            self._commit(self.register.with_own(index.row(), column, str(value)))
        return True


class _Delegate(GradeDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if _own_column(index):
            option.backgroundBrush = QColor(_OWN_FILL)  # type: ignore[assignment]

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = _own_column(index)
        if not (column and column.has_options):
            return super().createEditor(parent, option, index)
        box = QComboBox(parent)
        box.addItems(["", *column.options()])
        return box


class RegisterView(ResultView):
    jump_asked = Signal(object)

    def __init__(self, commit: Callable[[Table], None]) -> None:
        self._model = _RegisterModel(commit)
        super().__init__(self._model)
        self.setItemDelegate(_Delegate(self))
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().lineSpacing() + 4)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setEditTriggers(self.editTriggers() | self.EditTrigger.SelectedClicked)
        self.doubleClicked.connect(self._jump)

    def show_register(self, register: Register) -> None:
        table, same_lines = register.table(), register.entries is self._model.register.entries
        self._model.register = register
        if same_lines and table.length == self.rows.table.length:  # keeps the cursor where the user is typing
            self.rows.table = table
            self.viewport().update()
        else:
            self.rows.show(table, range(table.length))
            self.fit_columns()

    def stored_as_typed(self) -> Table | None:
        index = self.currentIndex()
        editor, column = self.indexWidget(index), index.isValid() and _own_column(index)
        return (
            self._model.register.with_own(index.row(), column, editor.text())
            if isinstance(editor, QLineEdit) and column
            else None
        )

    def finish_editing(self) -> None:
        if self.state() == self.State.EditingState and (editor := self.indexWidget(self.currentIndex())):
            self.commitData(editor)
            self.closeEditor(editor, _Delegate.EndEditHint.NoHint)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._jump(self.currentIndex())
        super().keyPressEvent(event)

    def _jump(self, index: QModelIndex) -> None:
        entries = self._model.register.entries
        if 0 <= index.row() < len(entries) and not _own_column(index):
            self.jump_asked.emit(Jump(entries[index.row()].method.key, entries[index.row()].row))
