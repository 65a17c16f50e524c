"""Each row's number, and beside it what was found of that row."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRect, QSize, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QToolTip, QWidget

from engine.base.i18n import joined
from engine.methods.common.method import item_at
from engine.presentation.blocks import Field
from engine.presentation.severity import Grade
from gui import theme
from gui.widgets import tooltip

_FIELD_WIDTH = 17  # in characters


class RowHeader(QHeaderView):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self._fields: Sequence[Field] = ()
        self._rows: Sequence[int] = ()
        self.setSectionsClickable(True)
        self.setDefaultSectionSize(self.fontMetrics().height() + 6)

    def pin(self, fields: Sequence[Field], rows: Sequence[int]) -> None:
        """`rows` are those of the fields' items, rising."""
        self._fields, self._rows = fields, rows
        self.headerDataChanged(Qt.Orientation.Vertical, 0, max(self.count() - 1, 0))
        self.geometriesChanged.emit()
        self.viewport().update()

    def forget(self) -> None:
        """The rows may have moved, so no grade may stay. Their room does, or the table would jump at each edit."""
        self.pin(self._fields, ())

    def texts(self, row: int) -> list[str]:
        return [] if (item := item_at(self._rows, row)) is None else [field.text(item) for field in self._fields]

    def _widths(self) -> tuple[int, int]:
        digit = self.fontMetrics().horizontalAdvance("0")
        return digit * len(str(self.count())) + 10, digit * _FIELD_WIDTH

    def sizeHint(self) -> QSize:
        number, field = self._widths()
        return QSize(number + field * len(self._fields), 0)

    def sectionSizeFromContents(self, section: int) -> QSize:
        return QSize(self.sizeHint().width(), self.defaultSectionSize())

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        (number, width), item = self._widths(), item_at(self._rows, section)
        self._paint_cell(painter, QRect(rect.x(), rect.y(), number, rect.height()), str(section + 1), None)
        for at, field in enumerate(self._fields):
            cell = QRect(rect.x() + number + at * width, rect.y(), width, rect.height())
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
            lines = (joined((field.title, text), ": ") for field, text in zip(self._fields, texts, strict=True))
            QToolTip.showText(event.globalPos(), tooltip(joined(lines, "\n")) or "", self)
            return True
        return super().viewportEvent(event)
