"""A table that is edited as in Excel."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence, QMouseEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QLineEdit, QMenu, QWidget

from engine.base.i18n import T, Text, Words, joined
from engine.tables.arranging import after_deleting, after_growing, after_inserting, row_after
from engine.tables.columns import ChainageColumn, Column
from engine.tables.grid import Area, EditRefused, Grid
from engine.tables.table import Table
from gui import dialogs
from gui.editor.delegate import ARROW_WIDTH, CellDelegate
from gui.editor.frozen import FrozenView
from gui.editor.model import GridModel, Index
from gui.editor.row_form import RowForm
from gui.editor.row_header import RowHeader
from gui.headers import WrappingHeader
from gui.widgets import Shortcut, action, make_current, popup_menu, without_mnemonic

Key, Hint = QKeySequence.StandardKey, QAbstractItemDelegate.EndEditHint
_PROSE_WIDTH = 30  # a column this wide holds sentences, and its rows grow to show them


class TableEditor(FrozenView):
    moved = Signal()
    refilled = Signal()
    order_lost = Signal()
    all_rows_wanted = Signal()
    most_fitted_rows = 60

    def __init__(self, grid: Grid, commit: Callable[[Words, Table], None]) -> None:
        super().__init__()
        self.row_header = RowHeader(self)
        self._pass_on = commit
        self._own_edit: tuple[Sequence[int], int] | None = None  # the order after it, and the length that this is for
        self.cells = GridModel(grid, self._commit)
        self.cells.setParent(self)
        if not grid.is_form:
            self.setVerticalHeader(self.row_header)
        self.row_header.setHidden(grid.is_form)
        self.row_header.titles.setHidden(grid.is_form)
        self.setModel(self.cells)
        self._delegate = CellDelegate(self.cells, self)
        self._tabbed_from: int | None = None
        self.setItemDelegate(self._delegate)
        self.setAccessibleName(str(grid.spec.title))
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setStretchLastSection(grid.is_form)
        self.cells.modelReset.connect(self.fit_columns)
        self.fit_columns()

    def _telling_columns(self) -> int:
        """How many of the first columns tell one row from another: a name, and the chainages next to it."""
        grid = self.cells.grid
        leading = takewhile(lambda column: isinstance(column, ChainageColumn), grid.columns[1:])
        return 0 if grid.is_form else 1 + len(list(leading))

    def fit_columns(self) -> None:
        header, grid = self.horizontalHeader(), self.cells.grid
        self.frozen = self._telling_columns()
        if isinstance(header, WrappingHeader) and not grid.is_form:
            header.set_widths(max(self._width_wanted(index), header.narrowest(index)) for index in range(grid.width))

    def _width_wanted(self, index: int) -> int:
        grid, measure = self.cells.grid, self.fontMetrics().horizontalAdvance
        column = grid.columns[index]
        declared = column.width * measure("0") + ARROW_WIDTH * column.has_options
        if type(column) is not Column or column.width >= _PROSE_WIDTH:
            return declared
        longest = max((measure(grid.text(row, index)) for row in range(min(grid.height, 30))), default=0)
        return max(declared, min(longest + 12, 2 * declared))

    def show_grid(self, grid: Grid) -> None:
        """Rows stay where they are shown while they are edited. If some come or go otherwise, the order is lost."""
        old, row = self.cells.grid, self.current_row
        if self._own_edit:
            grid = replace(grid, order=after_growing(*self._own_edit, grid.length))
        elif old.order is not None and grid.length == old.length:
            grid = replace(grid, order=old.order)
        self.cells.show(grid)
        if abs(grid.length - old.length) > 1 or grid.length == 1:
            self.fit_columns()
        self._fit_rows()
        if old.order is not None and grid.order is None:
            self._put_cursor_on(None if row is None else row_after(old.table, grid.table, row))
            self.order_lost.emit()
        elif self.current_row != row:  # the cursor has stayed, and the rows have moved
            self.moved.emit()
        self.refilled.emit()

    def _put_cursor_on(self, table_row: int | None) -> None:
        shown = 0 if table_row is None else self.cells.grid.screen_row(table_row) or 0
        index = self.cells.index(min(shown, self.cells.rowCount() - 1), max(self.currentIndex().column(), 0))
        self.selectionModel().clear()
        make_current(self, index)

    def _commit(self, name: Words, table: Table, order: Sequence[int] | None = None, added: int = 0) -> None:
        grid = self.cells.grid
        self._own_edit = None if grid.order is None else (grid.order if order is None else order, grid.length + added)
        try:
            self._pass_on(name, table)
        finally:
            self._own_edit = None

    @property
    def has_form_open(self) -> bool:
        return any(form.isVisible() for form in self.findChildren(RowForm))

    def arrange(self, order: Sequence[int] | None) -> None:
        """The cursor stays on its row, if that is still shown."""
        if order is None and self.cells.grid.order is None:
            return
        self.finish_editing()
        for menu in self.findChildren(QMenu):  # a list of choices belongs to the cell that was there
            menu.close()
        row = self.current_row
        self.cells.show(replace(self.cells.grid, order=order))
        self._put_cursor_on(row)
        self._fit_rows()
        self.refilled.emit()

    @property
    def current_row(self) -> int | None:
        """In the table, wherever it is shown."""
        return self.cells.grid.table_row(self.currentIndex().row()) if self.currentIndex().isValid() else None

    def _fit_rows(self) -> None:
        grid = self.cells.grid
        prose = any(column.width >= _PROSE_WIDTH for column in grid.columns) and grid.height <= self.most_fitted_rows
        self.setWordWrap(prose and grid.form_row is None)
        if prose and grid.form_row is None:
            self.resizeRowsToContents()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        QTimer.singleShot(0, self, self._scroll_back)

    def _scroll_back(self) -> None:
        """The cursor may have been scrolled to before the table had its height."""
        if (row := self.currentIndex().row()) >= 0 and (row + 1) * self.rowHeight(row) <= self.viewport().height():
            self.scrollToTop()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._tabbed_from = None
        self.moved.emit()

    def go_to(self, row: int, key: str | None) -> None:
        if not self.cells.grid.is_form and self.cells.grid.screen_row(row) is None:
            self.all_rows_wanted.emit()
        make_current(self, self.cells.index(*self.cells.grid.place_of(row, key)))

    def _editor(self) -> QWidget | None:
        return self.indexWidget(self.currentIndex()) if self.state() == self.State.EditingState else None

    @property
    def is_being_typed(self) -> bool:
        return self._editor() is not None

    def table_as_typed(self) -> Table | None:
        editor = self._editor()
        return self.cells.grid.filled([self._current_area()], editor.text()) if isinstance(editor, QLineEdit) else None

    def finish_editing(self) -> None:
        if editor := self._editor():
            self.commitData(editor)
            self.closeEditor(editor, Hint.NoHint)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, Hint.NoHint)
        self._delegate.began_by_typing = False
        if hint == Hint.SubmitModelCache:
            self._enter()
        elif hint in (Hint.EditNextItem, Hint.EditPreviousItem):
            self._tab(hint == Hint.EditNextItem)

    def _tab(self, forward: bool) -> None:
        start = self.currentIndex().column() if self._tabbed_from is None else self._tabbed_from
        move = self.CursorAction.MoveNext if forward else self.CursorAction.MovePrevious
        make_current(self, self.moveCursor(move, Qt.KeyboardModifier.NoModifier))
        self._tabbed_from = start if self.currentIndex().column() > start else None

    def _enter(self) -> None:
        """Moves down, and back to the column where a run of Tabs began."""
        below = self.moveCursor(self.CursorAction.MoveDown, Qt.KeyboardModifier.NoModifier)
        make_current(self, below if self._tabbed_from is None else below.siblingAtColumn(self._tabbed_from))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, control = event.key(), event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if key == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self._drop_down()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not self._editor():
            self._enter()
        elif key == Qt.Key.Key_Tab and not control:
            self._tab(True)
        elif key == Qt.Key.Key_End and control:
            make_current(self, self.cells.index(max(self.cells.grid.height - 1, 0), self.cells.grid.width - 1))
        elif key != Qt.Key.Key_Space or not self._toggle():
            editing = self._editor()
            super().keyPressEvent(event)
            if not editing:
                self._delegate.began_by_typing = bool(event.text() and self._editor())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        cell = self.visualRect(self.currentIndex())
        on_arrow = cell.adjusted(cell.width() - ARROW_WIDTH, 0, 0, 0).contains(event.position().toPoint())
        clicked = event.button() == Qt.MouseButton.LeftButton and cell.contains(event.position().toPoint())
        if (
            clicked
            and not event.modifiers()
            and self._areas() == [self._current_area()]
            and not self._toggle()
            and on_arrow
        ):
            self._drop_down()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not (self.currentIndex().isValid() and self.cells.column_at(self.currentIndex()).toggles):
            super().mouseDoubleClickEvent(event)

    def _toggle(self) -> bool:
        index = self.currentIndex()
        toggles = 0 <= index.row() < self.cells.grid.height and self.cells.column_at(index).toggles
        return toggles and self.cells.setData(index, "" if self.cells.grid.cell(index.row(), index.column()) else "1")

    def _current_area(self) -> Area:
        row, column = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
        return Area(range(row, row + 1), range(column, column + 1))

    def _drop_down(self) -> None:
        index = self.currentIndex()
        if index.isValid() and self.cells.column_at(index).has_options:
            self.finish_editing()
            menu = popup_menu(self)
            for option in self.cells.column_at(index).options():
                menu.addAction(action(menu, without_mnemonic(option), partial(self.cells.setData, index, option)))
            menu.popup(self.viewport().mapToGlobal(self.visualRect(index).bottomLeft()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = popup_menu(self)
        for name, command, shortcuts in COMMANDS:
            menu.addAction(action(menu, name, partial(command, self), *shortcuts))
        menu.popup(event.globalPos())

    def _areas(self) -> list[Area]:
        ranges = self.selectionModel().selection()
        selection = [(r.top(), r.bottom(), r.left(), r.right()) for r in map(ranges.at, range(ranges.count()))]
        return [Area(range(t, b + 1), range(x, r + 1)) for t, b, x, r in selection] or [self._current_area()]

    def _one_area(self) -> Area | None:
        areas = self._areas()
        rows = range(min(a.rows.start for a in areas), max(a.rows.stop for a in areas))
        columns = range(min(a.columns.start for a in areas), max(a.columns.stop for a in areas))
        if sum(len(a.rows) * len(a.columns) for a in areas) < len(rows) * len(columns):
            dialogs.tell(self, [T("Select one block of cells for this.")])
            return None
        grid = self.cells.grid
        # A click on a header selects the spare rows too, which are not meant.
        whole_column = len(rows) == self.cells.rowCount()
        return Area(range(max(grid.height, 1)) if whole_column else rows, columns)

    def copy(self) -> bool:
        if area := self._one_area():
            QApplication.clipboard().setText(self.cells.grid.copied(area))
        return area is not None

    def cut(self) -> None:
        if self.copy():
            self.clear()

    def paste(self) -> None:
        if area := self._one_area():
            try:
                self.cells.commit(T("paste"), self.cells.grid.pasted(area, QApplication.clipboard().text()))
            except EditRefused as refusal:
                dialogs.tell(self, [refusal.reason])

    def clear(self) -> None:
        self.cells.commit(T("clear cells"), self.cells.grid.filled(self._areas(), ""))

    def fill_down(self) -> None:
        if area := self._one_area():
            self.cells.commit(T("fill down"), self.cells.grid.filled_down(area))

    def insert_rows(self) -> None:
        grid = self.cells.grid
        if grid.can_grow and (area := self._one_area()) and (top := area.rows[0]) < grid.height:
            count = len(area.rows)
            order = None if grid.order is None else after_inserting(grid.order, top, count)
            self._commit(T("insert rows"), grid.table.with_blank_rows(grid.table_row(top), count), order, count)

    def delete_rows(self) -> None:
        if (grid := self.cells.grid).can_grow:
            gone = {grid.table_row(row) for area in self._areas() for row in area.rows if row < grid.height}
            order = None if grid.order is None else after_deleting(grid.order, gone)
            self._commit(T("delete rows"), grid.table.without_rows(gone), order, -len(gone))

    def edit_as_form(self) -> None:
        if not (grid := self.cells.grid).is_form and (grid.can_grow or grid.height):
            row = max(self.currentIndex().row(), 0)
            form = RowForm(grid, row, joined((grid.text(row, at) for at in range(self.frozen)), " · "), self)
            form.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            form.accepted.connect(lambda: self._commit(T("typing"), self.cells.grid.filled_in(row, form.changes())))
            form.open()


COMMANDS: tuple[tuple[Text, Callable[[TableEditor], object], tuple[Shortcut, ...]], ...] = (
    (T("Cu&t"), TableEditor.cut, (Key.Cut,)),
    (T("&Copy"), TableEditor.copy, (Key.Copy,)),
    (T("&Paste"), TableEditor.paste, (Key.Paste,)),
    (T("C&lear cells"), TableEditor.clear, ("Del", "Backspace")),
    (T("&Fill down"), TableEditor.fill_down, ("Ctrl+D",)),
    (T("&Insert rows"), TableEditor.insert_rows, ("Ctrl++", "Ctrl+=")),
    (T("&Delete rows"), TableEditor.delete_rows, ("Ctrl+-",)),
    (T("Edit the row as a for&m…"), TableEditor.edit_as_form, ("F4",)),
)
