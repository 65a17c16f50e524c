"""A table whose first columns stay in sight while the others scroll under them."""

from itertools import accumulate

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QPersistentModelIndex, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QStyle, QStyleOptionViewItem, QTableView

from gui import theme
from gui.editor.model import Index
from gui.headers import WrappingHeader

_MOST_OF_WIDTH = 0.6


class _Header(WrappingHeader):
    def __init__(self, view: "FrozenView") -> None:
        super().__init__(view)
        self._view = view

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            for section in range(self._view.band()[0]):
                rect = QRect(self.sectionPosition(section), 0, self.sectionSize(section), self.height())
                self.paintSection(painter, rect, section)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (x := int(event.position().x())) < self._view.band()[1]:
            self._view.selectColumn(self.logicalIndexAt(x - self.offset()))
        else:
            super().mousePressEvent(event)


class FrozenView(QTableView):
    frozen = 0  # how many columns, if there is room for them

    def __init__(self) -> None:
        super().__init__()
        self._anchor = QPersistentModelIndex()
        theme.rule_grid(self)
        self.setHorizontalHeader(_Header(self))
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)

    @property
    def _scrolled(self) -> int:
        return self.horizontalScrollBar().value()

    def band(self) -> tuple[int, int]:
        """The count and the width of the columns that now lie over the others."""
        edges = accumulate(map(self.columnWidth, range(self.frozen if self._scrolled else 0)))
        fitting = [edge for edge in edges if edge <= _MOST_OF_WIDTH * self.viewport().width()]
        return len(fitting), max(fitting, default=0)

    def visualRect(self, index: Index) -> QRect:
        rect = super().visualRect(index)
        return rect.translated(self._scrolled, 0) if 0 <= index.column() < self.band()[0] else rect

    def indexAt(self, point: QPoint) -> QModelIndex:
        return super().indexAt(point - QPoint(self._scrolled, 0) if 0 <= point.x() < self.band()[1] else point)

    def scrollTo(
        self, index: Index, hint: QAbstractItemView.ScrollHint = QAbstractItemView.ScrollHint.EnsureVisible
    ) -> None:
        before, is_frozen = self._scrolled, index.column() < self.band()[0]
        super().scrollTo(index, hint)
        covered = max(self.band()[1] - self.columnViewportPosition(index.column()), 0)
        self.horizontalScrollBar().setValue(before if is_frozen else self._scrolled - covered)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:
            self.viewport().update()
            self.horizontalHeader().viewport().update()
            self.updateEditorGeometries()

    def setSelection(self, rect: QRect, command: QItemSelectionModel.SelectionFlag) -> None:
        """Qt finds where a selection began by its pixels, which may by now lie under a frozen column."""
        end, count = self.indexAt(rect.bottomRight()), self.band()[0]
        if not command & QItemSelectionModel.SelectionFlag.Current:
            self._anchor = QPersistentModelIndex(end)
        if not (count and self._anchor.isValid()):
            super().setSelection(rect, command)
        elif end.isValid():
            rows, columns = sorted((self._anchor.row(), end.row())), sorted((self._anchor.column(), end.column()))
            if end.column() < count <= self._anchor.column():
                self.horizontalScrollBar().setValue(0)  # to show the columns between, which it takes in too
            self.selectionModel().select(QItemSelection(*map(self.model().index, rows, columns)), command)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        ranges = self.selectionModel().selection()
        if ranges.count() == 1 and ranges.at(0).width() == ranges.at(0).height() == 1:
            self._anchor = QPersistentModelIndex(self.model().index(ranges.at(0).top(), ranges.at(0).left()))
        if self._scrolled:
            self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        count, width = self.band()
        if count:
            with QPainter(self.viewport()) as painter:
                painter.fillRect(0, 0, width, self.height(), self.palette().base())
                last = self.rowAt(self.viewport().height())
                for row in range(max(self.rowAt(0), 0), last + 1 if last >= 0 else self.model().rowCount()):
                    for column in range(count):
                        self._paint_cell(painter, self.model().index(row, column))
                painter.setPen(QColor(theme.screen.rule))
                painter.drawLine(width - 1, 0, width - 1, self.height())

    def _paint_cell(self, painter: QPainter, index: QModelIndex) -> None:
        option = QStyleOptionViewItem()
        self.initViewItemOption(option)
        option.rect = rect = self.visualRect(index)
        if self.selectionModel().isSelected(index):
            option.state |= QStyle.StateFlag.State_Selected
        if self.hasFocus() and index == self.currentIndex():
            option.state |= QStyle.StateFlag.State_HasFocus
        self.itemDelegate().paint(painter, option, index)
        painter.setPen(self.palette().midlight().color().darker(125))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(rect.adjusted(-1, -1, 0, 0))
