"""A table header whose titles wrap, so that a long name does not make a wide column."""

import re
from collections.abc import Iterable

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QHeaderView, QWidget

from gui import theme

_FLAGS = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
_PADDING = 3
_WIDEST = 170


def paint_title(painter: QPainter, rect: QRect, title: str) -> None:
    painter.fillRect(rect, QColor(theme.screen.header_fill))
    painter.setPen(QColor(theme.screen.rule))
    painter.drawPolyline([rect.topRight(), rect.bottomRight(), rect.bottomLeft()])
    painter.setPen(QColor(theme.screen.ink))
    painter.drawText(rect.adjusted(_PADDING, 0, -_PADDING, 0), _FLAGS, title)


class WrappingHeader(QHeaderView):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.setSectionsClickable(True)
        self._is_being_fitted = False
        self.sectionResized.connect(self._refit)

    def set_widths(self, widths: Iterable[int]) -> None:
        """All at once, since each change of one has every title measured again."""
        self._is_being_fitted = True
        for section, width in enumerate(widths):
            self.resizeSection(section, width)
        self._is_being_fitted = False
        self._refit(0)

    def _refit(self, section: int) -> None:
        if not self._is_being_fitted:
            self.headerDataChanged(Qt.Orientation.Horizontal, section, section)
            self.geometriesChanged.emit()

    def _title(self, section: int) -> str:
        # A word joiner keeps a unit such as L/s/m on one line.
        return str(self.model().headerData(section, Qt.Orientation.Horizontal) or "").replace("/", "/\u2060")

    def narrowest(self, section: int) -> int:
        """The least width that breaks no word."""
        words = re.findall(r"[\u2e80-\uffef]{1,6}|[^\s\u2e80-\uffef]+", self._title(section))
        return min(max(map(self.fontMetrics().horizontalAdvance, words), default=0) + 2 * _PADDING + 4, _WIDEST)

    def for_two_lines(self, section: int) -> int:
        """Room for the title in about two lines, so that the header does not crowd out the rows."""
        longer_line = round(0.75 * self.fontMetrics().horizontalAdvance(self._title(section))) + 2 * _PADDING
        return max(self.narrowest(section), min(longer_line, _WIDEST))

    def sectionSizeFromContents(self, section: int) -> QSize:
        room = QRect(0, 0, self.sectionSize(section) - 2 * _PADDING, 0)
        height = self.fontMetrics().boundingRect(room, _FLAGS, self._title(section)).height()
        return QSize(self.narrowest(section), min(height, 4 * self.fontMetrics().height()) + 2 * _PADDING)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        paint_title(painter, rect, self._title(section))
        if self.isSortIndicatorShown() and self.sortIndicatorSection() == section:
            arrow = "▲" if self.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder else "▼"
            painter.setPen(QColor(theme.screen.rule))
            painter.drawText(rect, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, arrow)
