"""The report on screen. Qt's own preview paints every page before it opens; this one, those in view."""

from bisect import bisect_right
from collections.abc import Callable, Mapping
from functools import partial
from itertools import accumulate

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QComboBox, QDialog, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from engine.base.i18n import tr
from engine.reports.paper import PORTRAIT
from gui.report.layout import Pages
from gui.theme import PAPER
from gui.widgets import button

_BETWEEN = 16
_ZOOMS = (50, 75, 100, 125, 150, 200)


class _Sheets(QAbstractScrollArea):
    def __init__(self, pages: Pages) -> None:
        super().__init__()
        self._pages, self._zoom = pages, 1.0
        sheets = [*map(pages.sheet, range(len(pages)))]
        self._tops = list(accumulate((one.height + _BETWEEN for one in sheets), initial=0))
        self.widest = max(one.width for one in sheets)
        self.verticalScrollBar().setSingleStep(40)

    def zoom(self, percent: int) -> None:
        self._zoom = percent / 100
        seen = self.viewport().size() / self._zoom
        self.verticalScrollBar().setRange(0, self._tops[-1] - seen.height())
        self.verticalScrollBar().setPageStep(seen.height())
        self.horizontalScrollBar().setRange(0, self.widest - seen.width())
        self.horizontalScrollBar().setPageStep(seen.width())
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.zoom(round(100 * self._zoom))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End):
            self.verticalScrollBar().setValue(self.verticalScrollBar().maximum() * (event.key() == Qt.Key.Key_End))
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        seen, top = self.viewport().size() / self._zoom, self.verticalScrollBar().value()
        first, last = (bisect_right(self._tops, y) - 1 for y in (top, top + seen.height()))
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor("#7d848c"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for page in range(first, min(last + 1, len(self._pages))):
                sheet = self._pages.sheet(page)
                left = max(0, (seen.width() - sheet.width) // 2) - self.horizontalScrollBar().value()
                painter.resetTransform()
                painter.scale(self._zoom, self._zoom)
                painter.translate(left, self._tops[page] - top + _BETWEEN / 2)
                painter.fillRect(QRectF(0, 0, sheet.width, sheet.height), QColor(PAPER))
                self._pages.paint(painter, page)


class Preview(QDialog):
    """Each command tells whether it started its work, at which the preview closes."""

    def __init__(self, pages: Pages, parent: QWidget, commands: Mapping[str, Callable[[], bool]]) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Report preview"))
        sheets, zoom = _Sheets(pages), QComboBox()
        self.resize(min(sheets.widest + 80, max(parent.width(), PORTRAIT.width)), parent.height() - 40)
        zoom.addItems([f"{percent}%" for percent in _ZOOMS])
        zoom.setCurrentIndex(_ZOOMS.index(100))
        zoom.currentIndexChanged.connect(lambda index: sheets.zoom(_ZOOMS[index]))
        bar = QHBoxLayout()
        bar.addWidget(zoom)
        bar.addWidget(QLabel(tr("A4 pages: {count}", count=len(pages))), 1)
        for name, start in commands.items():
            bar.addWidget(button(name, partial(self._close_after, start)))
        bar.addWidget(button(tr("Close"), self.reject))
        layout = QVBoxLayout(self)
        layout.addLayout(bar)
        layout.addWidget(sheets)
        sheets.setFocus()

    def _close_after(self, start: Callable[[], bool]) -> None:
        if start():
            self.accept()
