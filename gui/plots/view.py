"""A figure on screen, and as a vector drawing for paper."""

import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QContextMenuEvent, QImage, QMouseEvent, QPainter, QPicture, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from engine.figures import Figure
from engine.files.disk import replacing
from engine.i18n import T, tr
from engine.problems import FileError
from gui import dialogs
from gui.plots.chart import Chart
from gui.preferences import Preferences
from gui.theme import PAPER
from gui.widgets import action, popup_menu, tooltip

_IMAGE_SCALE = 3


class FigureView(pg.GraphicsLayoutWidget):
    chart: Chart | None = None

    def __init__(self, figure: Figure, for_paper: bool = False) -> None:
        super().__init__()
        self.setBackground(PAPER)
        self.figure, self.chart = figure, Chart(figure, self.ci, for_paper)
        self.setAccessibleName(str(figure.title))
        self.setFixedHeight(figure.height)

    def sizeHint(self) -> QSize:
        return QSize(300, self.figure.height)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        if self.chart:
            self.chart.legend.fit(self.width() - 16)
        super().resizeEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        else:
            event.ignore()  # the page scrolls

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self.chart:
            words = self.chart.words_at(self.mapToScene(event.position().toPoint()))
            QToolTip.showText(event.globalPosition().toPoint(), tooltip(words) or "", self)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = popup_menu(self.window())
        menu.addAction(action(menu, T("&Copy picture"), self.copy))
        menu.addAction(action(menu, T("&Save picture…"), self.save))
        if self.chart:
            menu.addAction(action(menu, T("Show &all (Ctrl+wheel zooms)"), self.chart.show_all))
        menu.popup(event.globalPos())

    def paint_into(self, painter: QPainter, scale: float = 1) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.scene().render(painter, QRectF(0, 0, scale * self.width(), scale * self.height()), QRectF(self.rect()))
        painter.end()

    def image(self) -> QImage:
        image = QImage(self.size() * _IMAGE_SCALE, QImage.Format.Format_RGB32)
        image.fill(PAPER)
        painter = QPainter(image)
        painter.scale(_IMAGE_SCALE, _IMAGE_SCALE)
        painter.drawPicture(0, 0, record(self.figure, self.width(), self.chart))
        painter.end()
        return image

    def copy(self) -> None:
        QApplication.clipboard().setImage(self.image())

    def save(self) -> None:
        image, window = self.image(), self.window()
        suggestion = Preferences().folder / (tr("Figure") + ".png")
        if path := dialogs.file_to_write(window, T("Save the picture"), suggestion, T("Pictures")):
            try:
                with replacing(path) as draft:
                    if not image.save(str(draft), "PNG"):  # type: ignore[call-overload]
                        raise OSError(path.name)
            except FileError as error:
                dialogs.tell(window, [str(error)])


def record(figure: Figure, width: int, zoomed_as: Chart | None = None) -> QPicture:
    """A drawing that any thread can replay. It must be made on the window's thread."""
    view = FigureView(figure, for_paper=True)
    view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    view.resize(width, figure.height)
    view.show()
    if zoomed_as and view.chart:
        view.chart.plot.setRange(zoomed_as.plot.viewRect(), padding=0)
    view.ci.layout.activate()
    view.grab()  # the first painting settles pyqtgraph's layout
    picture = QPicture()
    view.paint_into(QPainter(picture))
    view.hide()
    view.deleteLater()
    return picture
