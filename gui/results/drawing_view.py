"""A diagram on screen."""

import math
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QImage, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from engine.presentation.drawing import Change, Drawing, Jump, Label, Rect, Spot
from gui import pictures
from gui.painting import paint_drawing
from gui.theme import PAPER
from gui.widgets import tooltip

_TITLE_HEIGHT = 22


class DrawingView(QAbstractScrollArea):
    def __init__(self, drawing: Drawing, change: Callable[[Change | Jump], None]) -> None:
        super().__init__()
        self._change, self._scale, self._room = change, 1.0, math.inf
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setMouseTracking(True)
        self.horizontalScrollBar().setSingleStep(30)
        self.show_drawing(drawing)

    def show_drawing(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.setAccessibleName(str(drawing.title))
        fitting = min(self.width() / drawing.width, (self._room - self._origin.y() - 2) / max(drawing.height, 1))
        self._scale = min(1, max(fitting, pictures.least_scale(self)))  # beyond that it scrolls
        hidden = max(0, round(self._scale * drawing.width) - self.width())
        self.horizontalScrollBar().setRange(0, hidden)
        self.horizontalScrollBar().setPageStep(self.width())
        bar = self.horizontalScrollBar().sizeHint().height() if hidden else 0
        self.setFixedHeight(round(self._scale * drawing.height + self._origin.y()) + bar + 2)
        self.viewport().update()

    def fit_height(self, room: int) -> None:
        self._room = room
        self.show_drawing(self.drawing)

    def sizeHint(self) -> QSize:
        return QSize(300, self.height())

    @property
    def _origin(self) -> QPointF:
        margin = max(0, (self.width() - self._scale * self.drawing.width) / 2)
        return QPointF(margin - self.horizontalScrollBar().value(), _TITLE_HEIGHT if self.drawing.title else 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_drawing(self.drawing)

    def paintEvent(self, event: QPaintEvent) -> None:
        title = Label(Rect(0, 0, self.width(), _TITLE_HEIGHT), self.drawing.title, 12, bold=True)
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(PAPER))
            paint_drawing(painter, Drawing("", 0, 0, [title]))
            painter.translate(self._origin)
            painter.scale(self._scale, self._scale)
            paint_drawing(painter, self.drawing)

    def position_of(self, spot: Spot) -> QPointF:
        return QPointF(*spot.rect.point(0.5, 0.5)) * self._scale + self._origin

    def _spot_at(self, position: QPointF) -> Spot | None:
        point = (position - self._origin) / self._scale
        return next((spot for spot in reversed(self.drawing.spots) if QRectF(*spot.rect).contains(point)), None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        spot, shapes = self._spot_at(event.position()), Qt.CursorShape
        self.viewport().setCursor(shapes.PointingHandCursor if spot and spot.click else shapes.ArrowCursor)
        QToolTip.showText(event.globalPosition().toPoint(), (spot and tooltip(spot.tip)) or "", self)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        spot = self._spot_at(event.position()) if event.button() == Qt.MouseButton.LeftButton else None
        if spot and isinstance(spot.click, Change | Jump):
            self._change(spot.click)
        elif spot and callable(spot.click):
            self.show_drawing(spot.click())

    def image(self) -> QImage:
        return pictures.image_of(self.drawing.width, self.drawing.height, lambda p: paint_drawing(p, self.drawing))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        pictures.menu_for(self, self.image).popup(event.globalPos())
