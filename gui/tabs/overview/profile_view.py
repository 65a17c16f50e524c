"""The profile, which zooms and pans along the tubes."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QScrollBar, QVBoxLayout, QWidget

from engine.base.i18n import T
from engine.presentation.blocks import Block
from engine.reports.profile import MARGINS, WHOLE, Zoom
from gui.results.blocks import BlockList
from gui.results.drawing_view import LEAST_SCALE
from gui.tasks import Tasks
from gui.widgets import button

_STEPS = 100_000  # of the scroll bar, over the whole length
_LEAST_SHARE = 1 / 256
_FRAME = 46  # the page's margins and its scroll bar

Draw = Callable[[float, Zoom], Block]  # for a width


class ProfileView(QWidget):
    jump_asked = Signal(object)

    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._tasks, self.zoom = tasks, WHOLE
        self._draw: Draw | None = None
        self.picture, self.pan = BlockList(), QScrollBar(Qt.Orientation.Horizontal)
        self.pan.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        bar, layout = QHBoxLayout(), QVBoxLayout(self)
        for name, factor in ((T("Zoom in"), 0.5), (T("Zoom out"), 2)):
            bar.addWidget(button(name, partial(self.zoom_by, factor)))
        bar.addWidget(button(T("Whole length"), self.show_whole_length))
        bar.addWidget(self.pan, 1)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.picture, 1)
        layout.addLayout(bar)
        self.setFocusProxy(self.pan)
        self.zoom_by(1)
        self.picture.viewport().installEventFilter(self)
        self.picture.change_asked.connect(self.jump_asked)
        self.pan.valueChanged.connect(self._pan_to)

    @property
    def drawing_width(self) -> float:
        """More than there is, so that it is shown a little smaller and more of its bands are in view."""
        return max(self.window().width() - _FRAME, 400) / LEAST_SCALE

    def show_profile(self, first: Block, draw: Draw | None = None) -> None:
        self._tasks.cancel(self)
        self._draw = draw
        self.picture.show_blocks([first])

    def zoom_by(self, factor: float, around: float = 0.5) -> None:
        """What lies at `around`, as a share of the view, stays where it is."""
        start, end = self.zoom
        share = min(max((end - start) * factor, _LEAST_SHARE), 1)
        start = min(max(start + around * (end - start - share), 0), 1 - share)
        self.pan.blockSignals(True)
        self.pan.setRange(0, round((1 - share) * _STEPS))
        self.pan.setPageStep(round(share * _STEPS))
        self.pan.setSingleStep(round(share * _STEPS / 10))
        self.pan.setValue(round(start * _STEPS))
        self.pan.blockSignals(False)
        self._redraw(Zoom(start, start + share))

    def show_whole_length(self) -> None:
        self.zoom_by(1 / _LEAST_SHARE)

    def _pan_to(self, value: int) -> None:
        self._redraw(Zoom(value / _STEPS, value / _STEPS + self.zoom.end - self.zoom.start))

    def _redraw(self, zoom: Zoom) -> None:
        self.zoom, width = zoom, self.drawing_width
        if draw := self._draw:
            self._tasks.start(self, T("Preparing the page"), lambda _: [draw(width, zoom)], self.picture.show_blocks)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QWheelEvent):
            return False
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            around = (event.position().x() / LEAST_SCALE - MARGINS[0]) / (self.drawing_width - sum(MARGINS))
            self.zoom_by(0.5 ** (event.angleDelta().y() / 240), min(max(around, 0), 1))
            return True
        is_sideways = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier or event.angleDelta().x())
        return is_sideways and QApplication.sendEvent(self.pan, event)
