"""A result table on screen."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QApplication, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from engine.presentation.blocks import ResultTable
from engine.presentation.severity import Grade
from engine.tables.grid import block_to_text
from gui import theme
from gui.editor.model import NUMBER_ALIGNMENT, ROOT, Index, Role
from gui.headers import WrappingHeader
from gui.widgets import make_current, tooltip

# Qt asks for these at every painting of every cell.
_UNUSED_ROLES = frozenset(map(int, (Role.FontRole, Role.CheckStateRole, Role.DecorationRole, Role.SizeHintRole)))
_SAMPLE_ROWS = 40
_WIDEST = 260
_MAX_SHOWN_ROWS = 22


class ResultModel(QAbstractTableModel):
    def __init__(self, table: ResultTable) -> None:
        super().__init__()
        self.table = table
        self.items: Sequence[int] = range(table.length)  # in the order shown
        self.kept: set[int] | None = None  # by a filter

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.fields)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in _UNUSED_ROLES:
            return None
        field, item = self.table.fields[index.column()], self.items[index.row()]
        if role == Role.DisplayRole:
            return field.text(item)
        if role == Role.ToolTipRole:
            return tooltip(field.text(item))
        if role == Role.TextAlignmentRole:
            return NUMBER_ALIGNMENT if isinstance(field.value(item), float | int) else None
        if role in (Role.BackgroundRole, Role.ForegroundRole) and isinstance(grade := field.value(item), Grade):
            return QColor(grade.severity.colour if role == Role.BackgroundRole else grade.severity.ink)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return str(self.table.fields[section].title)
        return None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """A column with no order of its own gives that of the input."""
        keys = self.table.fields[column].order if 0 <= column < len(self.table.fields) else None
        items = range(self.table.length) if keys is None else np.argsort(keys, kind="stable").tolist()
        items = items if self.kept is None else [item for item in items if item in self.kept]
        self.show(self.table, items if order == Qt.SortOrder.AscendingOrder else items[::-1])

    def show(self, table: ResultTable, items: Sequence[int]) -> None:
        self.beginResetModel()
        self.table, self.items = table, items
        self.endResetModel()


class GradeDelegate(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        """Keeps a grade's colour in the selected row."""
        super().initStyleOption(option, index)
        if fill := index.data(Role.BackgroundRole):
            option.palette.setColor(QPalette.ColorRole.Highlight, fill)
            option.palette.setColor(QPalette.ColorRole.HighlightedText, index.data(Role.ForegroundRole))


class ResultView(QTableView):
    def __init__(self, rows: ResultModel) -> None:
        super().__init__()
        self.rows = rows
        self.rows.setParent(self)
        theme.rule_grid(self)
        self._header = WrappingHeader(self)
        self.setHorizontalHeader(self._header)
        self.setModel(self.rows)
        self.setItemDelegate(GradeDelegate(self))
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)

    def fit_columns(self) -> None:
        """Shares out the width: spare room goes to all columns, and a shortage is taken from the widest."""
        table, measure = self.rows.table, self.fontMetrics().horizontalAdvance
        sample = range(0, table.length, table.length // _SAMPLE_ROWS + 1)
        texts = [max((measure(field.text(row)) for row in sample), default=0) + 14 for field in table.fields]
        least = [max(self._header.for_two_lines(index), min(text, 150)) for index, text in enumerate(texts)]
        wanted = [
            max(low, min(text, _WIDEST), min(measure(str(field.title)) + 24, 130))
            for low, text, field in zip(least, texts, table.fields, strict=True)
        ]
        room = self.viewport().width()
        share = np.clip((room - sum(least)) / max(sum(wanted) - sum(least), 1), 0, 1)
        widths = (low + share * (high - low) for low, high in zip(least, wanted, strict=True))
        self._header.set_widths(int(width * max(1, room / sum(wanted))) for width in widths)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit_columns()

    def copy(self) -> None:
        """Copies the whole table, with its header."""
        fields = self.rows.table.fields
        rows = ([field.text(item) for field in fields] for item in self.rows.items)
        QApplication.clipboard().setText(block_to_text([[str(field.title) for field in fields], *rows]))


class InlineTable(ResultView):
    """As tall as its rows, for a page that scrolls as a whole."""

    def fit_columns(self) -> None:
        super().fit_columns()
        length = self.rows.table.length
        if length <= _MAX_SHOWN_ROWS:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            self.resizeRowsToContents()
        height = self._header.sizeHint().height() + sum(map(self.rowHeight, range(min(length, _MAX_SHOWN_ROWS))))
        too_wide = self._header.length() > self.viewport().width()
        self.setFixedHeight(height + 2 * self.frameWidth() + too_wide * self.horizontalScrollBar().sizeHint().height())


class Overview(ResultView):
    """The items of a result, not the Overview tab. One is always chosen, even if a filter hides it."""

    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__(ResultModel(ResultTable("", [], 0)))
        self.item = 0
        self.setMinimumHeight(4 * self.verticalHeader().defaultSectionSize() + 8)
        self.setWordWrap(False)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self._header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self._header.sortIndicatorChanged.connect(self._reselect)

    def show_table(self, table: ResultTable, item: int) -> None:
        self.rows.kept = None
        self.rows.show(table, range(table.length))
        self.rows.sort(self._header.sortIndicatorSection(), self._header.sortIndicatorOrder())
        self._put_pinned_first()
        self.fit_columns()
        self.item = item
        self._reselect()

    def _put_pinned_first(self) -> None:
        """Next to the name, so that a mild grade is never in sight without its decision."""
        fields = self.rows.table.fields
        for place, column in enumerate(sorted(range(len(fields)), key=lambda at: (at > 0, not fields[at].pinned))):
            self._header.moveSection(self._header.visualIndex(column), place)

    def keep_only(self, items: set[int] | None) -> None:
        if items != self.rows.kept:
            self.rows.kept = items
            self.rows.sort(self._header.sortIndicatorSection(), self._header.sortIndicatorOrder())
            self._reselect()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scrollTo(self.currentIndex())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.sortByColumn(self.currentIndex().column(), Qt.SortOrder.AscendingOrder)
        else:
            super().keyPressEvent(event)

    def _reselect(self) -> None:
        self.select(self.item)

    def select(self, item: int) -> None:
        if item in self.rows.items:
            make_current(self, self.rows.index(self.rows.items.index(item), 0))
        elif item < self.rows.table.length and item != self.item:  # the filter hides it
            self.selectionModel().clear()
            self.item = item
            self.chosen.emit(item)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid() and self.rows.items[current.row()] != self.item:
            self.item = self.rows.items[current.row()]
            self.chosen.emit(self.item)
