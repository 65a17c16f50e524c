"""The risk register on screen. The tinted columns are the engineer's."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import groupby
from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QLineEdit, QStyleOptionViewItem, QWidget

from engine.base.i18n import tr
from engine.clearance.register import Register
from engine.presentation.blocks import ResultTable
from engine.project.project import Project
from engine.reports.register_tables import RegisterFields
from engine.tables.columns import Column
from engine.tables.grid import block_to_text, text_to_block
from engine.tables.table import Table
from gui import theme
from gui.editor.model import Index, Role
from gui.results.table import GradeDelegate, ResultModel, ResultView
from gui.widgets import action, make_current, popup_menu


def _own_column(index: Index) -> Column | None:
    model = index.model()
    return model.own_columns.get(index.column()) if isinstance(model, _RegisterModel) else None


def _marks(register: Register) -> list[object]:
    return [(entry.method, entry.item) for entry in register.entries]


class _RegisterModel(ResultModel):
    def __init__(self, commit: Callable[[Table], None]) -> None:
        super().__init__(ResultTable("", [], 0))
        self.register, self._commit = Register(Project(), []), commit
        self.own_columns: dict[int, Column] = {}

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (
            Qt.ItemFlag.ItemIsEditable if index.isValid() and _own_column(index) else Qt.ItemFlag.NoItemFlags
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return super().data(index, Role.DisplayRole if role == Role.EditRole else role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.write([(index, str(value))])
        return True

    def write(self, texts: Iterable[tuple[Index, str]]) -> None:
        """Cells that are not the user's are passed over."""
        edits = [(i.row(), column, text) for i, text in texts if (column := _own_column(i)) and text != i.data()]
        if edits:
            self._commit(self.register.with_own(*edits))


class _Delegate(GradeDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if _own_column(index):
            option.backgroundBrush = QColor(theme.screen.own_fill)  # type: ignore[assignment]


class RegisterView(ResultView):
    jump_asked = Signal(object)

    def __init__(self, commit: Callable[[Table], None]) -> None:
        self._model = _RegisterModel(commit)
        super().__init__(self._model)
        self.setItemDelegate(_Delegate(self))
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().lineSpacing() + 4)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setEditTriggers(self.editTriggers() | self.EditTrigger.SelectedClicked)
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.setAccessibleName(tr("Risk register"))
        self.doubleClicked.connect(self._jump)

    def show_register(self, register: Register) -> None:
        (table, own), old = RegisterFields(register).whole(), self._model
        same_lines = len(register) == len(old.register) and own.keys() == old.own_columns.keys()
        same_lines = same_lines and _marks(register) == _marks(old.register)
        if not same_lines and self.stored_as_typed() is not None:
            return  # the rows must not move under what is being typed
        self._model.register, self._model.own_columns = register, own
        if same_lines:  # keeps the cursor where the user is typing
            self.rows.table = table
            self.viewport().update()
        else:
            self.rows.show(table, range(table.length))
            self.fit_columns()

    @property
    def register(self) -> Register:
        return self._model.register

    @property
    def chosen_lines(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()})

    def stored_as_typed(self) -> Table | None:
        index = self.currentIndex()
        editor, column = self.indexWidget(index), index.isValid() and _own_column(index)
        return (
            self._model.register.with_own((index.row(), column, editor.text()))
            if isinstance(editor, QLineEdit) and column
            else None
        )

    def finish_editing(self) -> None:
        if self.state() == self.State.EditingState and (editor := self.indexWidget(self.currentIndex())):
            self.commitData(editor)
            self.closeEditor(editor, _Delegate.EndEditHint.NoHint)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if not self.selectedIndexes() and event.reason() != Qt.FocusReason.MouseFocusReason:
            make_current(self, self.rows.index(0, 0))

    def edit(self, index: Index, *how: Any) -> Any:
        """A status or a class is picked from a list, however the edit is begun."""
        begun, column = super().edit(index, *how), _own_column(index)
        if begun and column and column.has_options and self.state() == self.State.EditingState:
            self.closeEditor(self.indexWidget(index), _Delegate.EndEditHint.NoHint)
            self._drop_down()
        return begun

    def _drop_down(self) -> None:
        if (column := _own_column(index := self.currentIndex())) and column.has_options:
            menu = popup_menu(self)
            for option in column.options():
                menu.addAction(action(menu, option, partial(self._model.setData, index, option)))
            menu.popup(self.viewport().mapToGlobal(self.visualRect(index).bottomLeft()))

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == _Delegate.EndEditHint.SubmitModelCache:
            self._move_down()

    def _move_down(self) -> None:
        make_current(self, self.moveCursor(self.CursorAction.MoveDown, Qt.KeyboardModifier.NoModifier))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self._drop_down()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif not _own_column(self.currentIndex()):
            self._jump(self.currentIndex())
        elif self.state() != self.State.EditingState:
            self._move_down()

    def _selected_rows(self) -> list[list[QModelIndex]]:
        cells = sorted(self.selectedIndexes(), key=lambda index: (index.row(), index.column()))
        return [list(row) for _, row in groupby(cells, QModelIndex.row)]

    def copy(self) -> None:
        QApplication.clipboard().setText(block_to_text([[i.data() for i in row] for row in self._selected_rows()]))

    def clear(self) -> None:
        self._model.write((index, "") for index in self.selectedIndexes())

    def cut(self) -> None:
        self.copy()
        self.clear()

    def paste(self) -> None:
        block, selected = text_to_block(QApplication.clipboard().text()), self._selected_rows()
        if len(block) == 1 and len(block[0]) == 1:
            self._model.write((index, block[0][0]) for row in selected for index in row)
        elif selected:
            corner = selected[0][0]
            self._model.write(
                (corner.sibling(corner.row() + down, corner.column() + across), text)
                for down, texts in enumerate(block)
                for across, text in enumerate(texts)
            )

    def fill_down(self) -> None:
        if rows := self._selected_rows():
            source = max(rows[0][0].row() - (len(rows) == 1), 0)
            self._model.write((index, index.siblingAtRow(source).data()) for row in rows for index in row)

    def _jump(self, index: QModelIndex) -> None:
        entries = self._model.register.entries
        if 0 <= index.row() < len(entries) and not _own_column(index):
            self.jump_asked.emit(entries[index.row()].jump)
