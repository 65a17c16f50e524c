"""Sorts and filters the rows that an editor shows, and says how many it hides."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QToolButton, QWidget

from engine.base.i18n import T, tr
from engine.base.progress import Progress
from engine.methods.common.method import item_at
from engine.presentation.blocks import Field
from engine.tables.arranging import SortKey, in_order, matching, sort_key
from engine.tables.grid import Grid
from gui.editor.view import TableEditor
from gui.filtering import FilterLine
from gui.tasks import Tasks

_AGAIN_MS = 300


def _found_key(field: Field, rows: Sequence[int], row: int) -> SortKey:
    """A row with no result may be the worst of all."""
    item = item_at(rows, row)
    return sort_key(float("-inf") if item is None or field.order is None else float(field.order[item]))


class ArrangeBar(QWidget):
    def __init__(self, editor: TableEditor, tasks: Tasks) -> None:
        super().__init__()
        self._editor, self._tasks = editor, tasks
        self._found: Sequence[Field] = ()
        self._rows: Sequence[int] = ()
        self._awaits_found = False
        self.filter, self.sort_by, self.reverse = FilterLine(), QComboBox(maxVisibleItems=20), QToolButton()
        self.sort_by.setAccessibleName(tr("Order of the rows"))
        self.sort_by.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.sort_by.setMinimumContentsLength(18)
        self.reverse.setText(tr("Reverse"))
        self.reverse.setCheckable(True)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.filter, 1)
        for widget in (self.filter.count, self.sort_by, self.reverse):
            layout.addWidget(widget)
        self._follow_editor()
        editor.refilled.connect(self._follow_editor)
        editor.order_lost.connect(
            self._arrange, Qt.ConnectionType.QueuedConnection
        )  # once the old grades are forgotten
        editor.all_rows_wanted.connect(self.clear)
        for changed in (self.filter.textChanged, self.sort_by.currentIndexChanged, self.reverse.toggled):
            changed.connect(self._arrange)

    @property
    def is_in_use(self) -> bool:
        return bool(self.filter.text() or self.sort_by.currentIndex() > 0 or self.reverse.isChecked())

    def show_found(self, fields: Sequence[Field], rows: Sequence[int]) -> None:
        """What a method found of the rows, which they can be sorted by too."""
        self._found, self._rows = [field for field in fields if field.pinned or field.order is not None], rows
        self._list_orders()
        self._pin()
        if self._awaits_found and rows:
            self._arrange()

    def forget_found(self) -> None:
        self._rows = ()
        self._editor.row_header.forget()

    @property
    def _chosen_field(self) -> Field | None:
        return self._found[at] if 0 <= (at := self.sort_by.currentIndex() - 1) < len(self._found) else None

    def _pin(self) -> None:
        chosen = self._chosen_field
        self._editor.row_header.pin([field for field in self._found if field.pinned or field is chosen], self._rows)

    def _list_orders(self) -> None:
        box, columns = self.sort_by, self._editor.cells.grid.columns
        titles = [*(field.title for field in self._found), *(column.title for column in columns)]
        names = [tr("As listed"), *(tr("Sort: {name}", name=title) for title in titles)]
        if names != [*map(box.itemText, range(box.count()))]:
            with QSignalBlocker(box):
                chosen = box.currentText()
                box.clear()
                box.addItems(names)
                box.setCurrentIndex(max(box.findText(chosen), 0))

    def clear(self) -> None:
        with QSignalBlocker(self.filter), QSignalBlocker(self.sort_by), QSignalBlocker(self.reverse):
            self.filter.clear()
            self.sort_by.setCurrentIndex(0)
            self.reverse.setChecked(False)
        self._arrange()

    def _follow_editor(self) -> None:
        self._list_orders()
        self.filter.show_hidden(self._editor.cells.grid.length - self._editor.cells.grid.height)

    def _key(self, grid: Grid) -> Callable[[int], SortKey]:
        if field := self._chosen_field:
            return partial(_found_key, field, self._rows)
        at = self.sort_by.currentIndex() - 1 - len(self._found)
        return (lambda row: sort_key(float(row))) if at < 0 else partial(grid.sort_key, column=grid.columns[at])

    @property
    def _is_busy(self) -> bool:
        """The row that is being entered must not move."""
        return self._editor.has_form_open or self._editor.is_being_typed

    def _arrange(self) -> None:
        if self._is_busy and self.is_in_use:
            QTimer.singleShot(_AGAIN_MS, self, self._arrange)
            return
        self._awaits_found = self.is_in_use and bool(self._found) and not self._rows
        if self._rows:
            self._pin()
        if not self.is_in_use:
            self._tasks.cancel(self)
            self._editor.arrange(None)
            return
        grid, words, falling = self._editor.cells.grid, self.filter.text(), self.reverse.isChecked()
        key, fields, rows = self._key(grid), self._editor.row_header.fields, self._rows

        def text_of(row: int) -> str:
            found = () if (item := item_at(rows, row)) is None else (field.text(item) for field in fields)
            return "|".join([*found, *(str(column.words(grid.stored(row, column))) for column in grid.columns)])

        def work(progress: Progress) -> list[int]:
            kept = matching(grid.length, text_of, words, progress.part(0, 0.5))
            return in_order(kept, key, falling, progress.part(0.5, 1))

        self._tasks.start(self, T("Filtering"), work, partial(self._show, grid))

    def _show(self, grid: Grid, order: Sequence[int]) -> None:
        now = self._editor.cells.grid
        if now.table is grid.table and now.spec is grid.spec and not self._is_busy:
            self._editor.arrange(order)
        else:
            self._arrange()
