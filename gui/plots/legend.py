"""A figure's title and legend. pyqtgraph's own read their text as HTML, and cannot wrap."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QPainter, QPen

from gui.theme import INK, drawing_font

LINE_HEIGHT = 17
_SAMPLE, _GAP = 24, 12


@dataclass
class Entry:
    name: str
    pen: QPen
    brush: QBrush | None = None  # without one, the sample is a line
    diameter: float = 0  # of a point; without one, the sample is a patch


class Title(pg.GraphicsWidget):
    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = " ".join(text.split())
        self.setFixedHeight(LINE_HEIGHT + 2)

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setFont(font := drawing_font(12, bold=True))
        painter.setPen(QColor(INK))
        text = QFontMetricsF(font).elidedText(self._text, Qt.TextElideMode.ElideMiddle, self.width())
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignHCenter, text)


class Legend(pg.GraphicsWidget):
    def __init__(self, entries: Sequence[Entry]) -> None:
        super().__init__()
        self.entries, self._font = entries, drawing_font(11)

    def _places(self, width: float) -> Iterator[tuple[Entry, str, float, int]]:
        metrics, x, line = QFontMetricsF(self._font), 0.0, 0
        for entry in self.entries:
            name = metrics.elidedText(" ".join(entry.name.split()), Qt.TextElideMode.ElideRight, width - _SAMPLE - 4)
            needed = _SAMPLE + 4 + metrics.horizontalAdvance(name)
            if x and x + needed > width:
                x, line = 0, line + 1
            yield entry, name, x, line
            x += needed + _GAP

    def fit(self, width: float) -> None:
        self.setFixedHeight(LINE_HEIGHT * max((line + 1 for *_, line in self._places(width)), default=0))

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self._font)
        for entry, name, x, line in self._places(self.width()):
            middle = (line + 0.5) * LINE_HEIGHT
            painter.setPen(entry.pen)
            painter.setBrush(entry.brush or QBrush())
            if entry.brush is None:
                painter.drawLine(QPointF(x, middle), QPointF(x + _SAMPLE, middle))
            elif entry.diameter:
                painter.drawEllipse(QPointF(x + _SAMPLE - 6, middle), entry.diameter / 2, entry.diameter / 2)
            else:
                painter.drawRect(QRectF(x + 6, middle - 5, _SAMPLE - 6, 10))
            painter.setPen(QColor(INK))
            painter.drawText(QPointF(x + _SAMPLE + 4, middle + 4), name)
