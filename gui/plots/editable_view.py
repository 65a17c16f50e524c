"""A figure whose points can be dragged."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QToolTip

from engine.presentation.drawing import Change
from engine.presentation.figures import Figure
from gui.plots.dragging import Dragging
from gui.plots.outlooks import Outlooks
from gui.plots.view import FigureView
from gui.widgets import tooltip

_INTERRUPTIONS = (QEvent.Type.FocusOut, QEvent.Type.Hide, QEvent.Type.EnabledChange)
_SCROLL_BAR = 30  # pixels of width that may come and go without a change of scale
_MARGIN = 10  # pixels around a point that was dropped out of sight


class EditableView(FigureView):
    dragging: Dragging | None = None

    def __init__(self, figure: Figure, change: Callable[[Change], None], outlooks: Outlooks) -> None:
        self._change, self._outlooks = change, outlooks
        self._pressed = False  # on a handle; after Escape the mouse must not go on to pan the figure
        outlooks.meet(figure)
        super().__init__(figure)
        assert self.chart and figure.handles
        self._box = self.chart.plot.getViewBox()
        self.dragging = Dragging(figure.handles, self.chart.plot)
        self.chart.legend.entries = [*self.chart.legend.entries, self.dragging.entry]
        self._box.sigRangeChangedManually.connect(self._keep_zoom)

    def _keep_zoom(self) -> None:
        self._outlooks.keep(self.figure, self._box.viewRect(), self._box.width(), through_edit=False)

    def show_all(self) -> None:
        self._outlooks.forget(self.figure)
        super().show_all()

    def fit_range(self) -> None:
        if not (self.dragging and (outlook := self._outlooks.of(self.figure))):
            super().fit_range()
            return
        rect = outlook.rect
        if abs(self._box.width() - outlook.width) < _SCROLL_BAR:  # the top left corner stays, at the same scale
            size = self._box.size() * (rect.width() / outlook.width)
            rect = QRectF(rect.left(), rect.bottom() - size.height(), size.width(), size.height())
        self._box.setRange(rect, padding=0)

    def _in_scene(self, event: QMouseEvent) -> QPointF:
        return QPointF(self.mapToScene(event.position().toPoint()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        assert self.dragging
        lowest = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if self._pressed and event.button() != Qt.MouseButton.LeftButton:
            return
        self._pressed = event.button() == Qt.MouseButton.LeftButton and self.dragging.begin(
            self._in_scene(event), lowest
        )
        if self._pressed:
            self.setFocus()
            QToolTip.hideText()
        else:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        assert self.dragging
        if self._pressed and event.buttons() & Qt.MouseButton.LeftButton:
            self.dragging.follow(self._in_scene(event))
        elif not event.buttons() and (words := self.dragging.words_at(self._in_scene(event))):
            self.viewport().setCursor(Qt.CursorShape.SizeAllCursor)
            QToolTip.showText(event.globalPosition().toPoint(), tooltip(words) or "", self)
        else:
            self.viewport().unsetCursor()
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        assert self.dragging
        if not self._pressed:
            super().mouseReleaseEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._pressed, point = False, self.dragging.held
            if point and (change := self.dragging.end()):
                self._keep_in_sight(QPointF(*point))
                self._change(change)

    def _keep_in_sight(self, point: QPointF) -> None:
        rect, width = self._box.viewRect(), self._box.width()
        if not rect.contains(point):
            margin = QPointF(1, 1) * (_MARGIN * rect.width() / width)
            rect, width = rect.united(QRectF(point - margin, point + margin)), 0  # at whatever scale holds it
        self._outlooks.keep(self.figure, rect, width, through_edit=True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.dragging and self.dragging.held and event.key() == Qt.Key.Key_Escape:
            self.dragging.cancel()
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not (self.dragging and self.dragging.held):  # or the page would scroll from under the mouse
            super().wheelEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.dragging and self.dragging.held:
            self.dragging.cancel()
        else:
            super().contextMenuEvent(event)

    def event(self, event: QEvent) -> bool:
        if self.dragging and event.type() in _INTERRUPTIONS:
            self.dragging.cancel()
        return bool(super().event(event))
