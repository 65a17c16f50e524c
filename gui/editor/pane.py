"""One input table. A long one has a bar that sorts and filters; a short, wide one has its row as a form below it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from engine.base.i18n import Words
from engine.base.problems import Problem
from engine.tables.grid import Grid
from engine.tables.table import Table
from gui.editor.arrange_bar import ArrangeBar
from gui.editor.view import TableEditor
from gui.tasks import Tasks

_FEW_ROWS, _SPARE_ROWS_SHOWN = 4, 2
_LEAST_FORM_ROWS, _WIDE = 6, 7  # the latter in columns
_NO_LIMIT = 2**24 - 1


class TablePane(QWidget):
    moved = Signal()

    def __init__(self, grid: Grid, commit: Callable[[Words, Table], None], tasks: Tasks) -> None:
        super().__init__()
        self.table, self._commit = TableEditor(grid, commit), commit
        self.form: TableEditor | None = None
        self._problems: Sequence[Problem] = ()
        self.bar = ArrangeBar(self.table, tasks)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(2, 2, 2, 0)
        self._layout.setSpacing(2)
        self._layout.addWidget(self.bar)
        self._layout.addWidget(self.table, 1)
        self.setFocusProxy(self.table)
        self.table.moved.connect(self._show_row)
        self.table.moved.connect(self.moved)
        self.table.refilled.connect(self._fit)
        self._fit()

    @property
    def editor(self) -> TableEditor:
        """The one that the keys go to."""
        return form if (form := self.form) and (form.is_being_typed or self.focusWidget() is form) else self.table

    def mark(self, problems: Sequence[Problem]) -> None:
        self._problems = problems
        for editor in filter(None, (self.table, self.form)):
            editor.cells.mark(problems)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        table, grid = self.table, self.table.cells.grid
        is_short = grid.length <= _FEW_ROWS and not self.bar.is_in_use
        self.bar.setHidden(grid.is_form or is_short)
        frame = table.horizontalHeader().sizeHint().height() + table.horizontalScrollBar().sizeHint().height() + 4
        needed = frame + sum(map(table.rowHeight, range(min(grid.length, _FEW_ROWS) + _SPARE_ROWS_SHOWN)))
        has_room = self.height() - needed >= _LEAST_FORM_ROWS * table.verticalHeader().defaultSectionSize()
        has_form = is_short and has_room and grid.length > 0 and grid.width >= _WIDE and self.isVisible()
        table.setMaximumHeight(needed if has_form else _NO_LIMIT)
        if has_form and not self.form:
            self.form = TableEditor(replace(grid, form_row=0), self._commit)
            self.form.cells.mark(self._problems)
            self.form.moved.connect(self.moved)
            self._layout.addWidget(self.form, 1)
        if self.form:
            self.form.setVisible(has_form)
            self._show_row()

    def showEvent(self, event: QShowEvent) -> None:
        self._fit()

    def _show_row(self) -> None:
        if form := self.form:
            row = min(self.table.current_row or 0, self.table.cells.grid.length)
            if row != form.cells.grid.form_row:
                form.finish_editing()
            form.show_grid(replace(self.table.cells.grid, order=None, form_row=row))
