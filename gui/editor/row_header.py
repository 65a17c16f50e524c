"""Each row's number, and beside it what was found of that row."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from PySide6.QtCore import QEvent, QRect, QSize, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QToolTip, QWidget

from engine.base.i18n import joined
from engine.methods.common.method import item_at
from engine.presentation.blocks import Field
from engine.presentation.severity import Grade
from gui import theme
from gui.editor.model import GridModel
from gui.headers import paint_title
from gui.widgets import tooltip

_WIDEST, _SAMPLE_ROWS = 20, 40  # in characters


class _Titles(QWidget):
    """Over the table's corner, which a click still reaches."""

    def __init__(self, header: "RowHeader", parent: QWidget) -> None:
        super().__init__(parent)
        self._header = header
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            titles = ["", *(str(field.title) for field in self._header.fields)]
            for title, cell in zip(titles, self._header.cells_in(self.rect()), strict=True):
                paint_title(painter, cell, title)


class RowHeader(QHeaderView):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self.fields: Sequence[Field] = ()
        self._rows: Sequence[int] = ()
        self._widths: Sequence[int] = ()
        self.titles = _Titles(self, parent)
        self.setSectionsClickable(True)
        self.setDefaultSectionSize(self.fontMetrics().height() + 6)

    def pin(self, fields: Sequence[Field], rows: Sequence[int]) -> None:
        """`rows` are those of the fields' items, rising."""
        measure, sample = self.fontMetrics().horizontalAdvance, range(0, len(rows), len(rows) // _SAMPLE_ROWS + 1)
        texts = ([*str(field.title).split(), *map(field.text, sample)] for field in fields)
        self.fields, self._rows = fields, rows
        self._widths = [min(max(map(measure, own), default=0) + 10, _WIDEST * measure("0")) for own in texts]
        self.headerDataChanged(Qt.Orientation.Vertical, 0, max(self.count() - 1, 0))
        self.geometriesChanged.emit()
        self.viewport().update()
        self.titles.update()

    def forget(self) -> None:
        """The rows may have moved, so no grade may stay. Their room does, or the table would jump at each edit."""
        self._rows = ()
        self.viewport().update()

    def _table_row(self, section: int) -> int:
        model = self.model()
        return model.grid.table_row(section) if isinstance(model, GridModel) else section

    def texts(self, section: int) -> list[str]:
        item = item_at(self._rows, self._table_row(section)) if section >= 0 else None
        return [] if item is None else [field.text(item) for field in self.fields]

    def _number_width(self) -> int:
        return self.fontMetrics().horizontalAdvance(str(self._table_row(self.count()))) + 10

    def cells_in(self, rect: QRect) -> list[QRect]:
        edges = accumulate([self._number_width(), *self._widths], initial=rect.x())
        return [QRect(left, rect.y(), right - left, rect.height()) for left, right in pairwise(edges)]

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Move, QEvent.Type.Resize):
            self.titles.setGeometry(self.x(), self.x(), self.width(), self.y() - self.x())  # x is the frame's width
        return super().event(event)

    def sizeHint(self) -> QSize:
        return QSize(self._number_width() + sum(self._widths), 0)

    def sectionSizeFromContents(self, section: int) -> QSize:
        return QSize(self.sizeHint().width(), self.defaultSectionSize())

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        row, (number, *cells) = self._table_row(section), self.cells_in(rect)
        self._paint_cell(painter, number, str(row + 1), None)
        item = item_at(self._rows, row)
        for field, cell in zip(self.fields, cells, strict=True):
            text, value = ("", None) if item is None else (field.text(item), field.value(item))
            self._paint_cell(painter, cell, text, value if isinstance(value, Grade) else None)

    def _paint_cell(self, painter: QPainter, rect: QRect, text: str, grade: Grade | None) -> None:
        painter.fillRect(rect, QColor(grade.severity.colour if grade else theme.screen.header_fill))
        painter.setPen(QColor(theme.screen.rule))
        painter.drawPolyline([rect.topRight(), rect.bottomRight(), rect.bottomLeft()])
        painter.setPen(QColor(grade.severity.ink if grade else theme.screen.ink))
        shown = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, rect.width() - 6)
        painter.drawText(rect.adjusted(4, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, shown)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (texts := self.texts(self.logicalIndexAt(event.pos()))):
            lines = (joined((field.title, text), ": ") for field, text in zip(self.fields, texts, strict=True))
            QToolTip.showText(event.globalPos(), tooltip(joined(lines, "\n")) or "", self)
            return True
        return super().viewportEvent(event)
