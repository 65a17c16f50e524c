"""A figure on screen, and as a vector drawing for paper."""

import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPicture,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from engine.base.i18n import T
from engine.presentation.figures import Figure
from gui import pictures
from gui.plots.chart import Chart
from gui.theme import PAPER
from gui.widgets import action, tooltip

_LEAST_HEIGHT, _LEAST_SHARE = 200, 0.65  # of a figure that shrinks to fit


class FigureView(pg.GraphicsLayoutWidget):
    chart: Chart | None = None
    _scale = 1.0

    def __init__(self, figure: Figure, for_paper: bool = False, enlargement: float = 1) -> None:
        super().__init__()
        self.setBackground(PAPER)
        self.figure, self.chart = figure, Chart(figure, self.ci, for_paper, enlargement)
        self.setAccessibleName(str(figure.title))
        self.setFixedHeight(figure.height)

    def fit_height(self, room: int) -> None:
        """It is first made flatter, and then drawn smaller, as far as the display's own enlargement allows."""
        flattest = min(self.figure.height, max(_LEAST_HEIGHT, _LEAST_SHARE * self.figure.height))
        self._scale = min(1, max(room / flattest, pictures.least_scale(self)))
        self.setFixedHeight(round(min(self.figure.height, max(room, self._scale * flattest))))
        self.resizeEvent(None)

    def sizeHint(self) -> QSize:
        return QSize(300, self.figure.height)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        if self.chart:
            self.chart.legend.fit(round(self.width() / self._scale) - 16)
        self.autoPixelRange = self._scale == 1
        self.range = QRectF(0, 0, self.width() / self._scale, self.height() / self._scale)
        super().resizeEvent(event)
        if self.chart and self.figure.to_scale:
            self.ci.layout.activate()
            self.fit_range()

    def fit_range(self) -> None:
        """Chooses what is in sight, whenever the size changes."""
        if self.chart:
            self.chart.show_all()

    def show_all(self) -> None:
        self.fit_range()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        else:
            event.ignore()  # the page scrolls

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()))
        if steps and self.chart and self.chart.draggable:
            self.chart.draggable.setValue(
                self.chart.draggable.value() + steps * self.chart.plot.viewRect().width() / 200
            )
        else:
            event.ignore()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self.chart:
            words = self.chart.words_at(self.mapToScene(event.position().toPoint()))
            QToolTip.showText(event.globalPosition().toPoint(), tooltip(words) or "", self)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = pictures.menu_for(self, self.image)
        menu.addAction(action(menu, T("Show &all (Ctrl+wheel zooms)"), self.show_all))
        menu.popup(event.globalPos())

    def image(self) -> QImage:
        width = round(self.width() / self._scale)
        picture = record(self.figure, width, self.chart, pictures.ENLARGEMENT)
        return pictures.image_of(width, self.figure.height, lambda painter: painter.drawPicture(0, 0, picture))


def record(figure: Figure, width: int, zoomed_as: Chart | None = None, enlargement: float = 1) -> QPicture:
    """A drawing that any thread can replay. It must be made on the window's thread."""
    view = FigureView(figure, for_paper=True, enlargement=enlargement)
    view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    view.resize(width, figure.height)
    view.show()
    if zoomed_as and view.chart:
        view.chart.plot.setRange(zoomed_as.plot.viewRect(), padding=0)
    view.ci.layout.activate()
    view.grab()  # the first painting settles pyqtgraph's layout
    picture = QPicture()
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        view.scene().render(painter, QRectF(view.rect()), QRectF(view.rect()))
    view.hide()
    view.deleteLater()
    return picture
