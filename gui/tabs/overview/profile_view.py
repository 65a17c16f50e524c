"""The profile, which zooms and pans along the tubes."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QScrollBar, QVBoxLayout, QWidget

from engine.base.i18n import T
from engine.presentation.blocks import Block
from engine.presentation.drawing import Drawing
from engine.reports.profile import MARGINS, WHOLE, Zoom
from gui.pictures import least_scale
from gui.results.blocks import BlockList
from gui.tasks import Tasks
from gui.widgets import button

_STEPS = 100_000  # of the scroll bar, over the whole length
_LEAST_SHARE = 1 / 256
_FRAME = 20  # room for the page's scroll bar

Draw = Callable[[float, Zoom], Block]  # for a width


class ProfileView(QWidget):
    jump_asked = Signal(object)

    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._tasks, self.zoom = tasks, WHOLE
        self._draw: Draw | None = None
        self.picture, self.pan = BlockList(on_paper=False, folds=True), QScrollBar(Qt.Orientation.Horizontal)
        self.pan.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.buttons, self._scale = QWidget(), 1.0
        bar, layout = QHBoxLayout(self.buttons), QVBoxLayout(self)
        bar.setContentsMargins(0, 0, 0, 0)
        for name, factor in ((T("Zoom in"), 0.5), (T("Zoom out"), 2)):
            bar.addWidget(button(name, partial(self.zoom_by, factor)))
        bar.addWidget(button(T("Whole length"), self.show_whole_length))
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.picture, 1)
        layout.addWidget(self.pan)
        self.setFocusProxy(self.picture)
        self.zoom_by(1)
        self.picture.viewport().installEventFilter(self)
        self.picture.change_asked.connect(self.jump_asked)
        self.pan.valueChanged.connect(self._pan_to)

    @property
    def drawing_width(self) -> float:
        """It is to fill the width once it has shrunk to the height."""
        return max(self.width() - _FRAME, 400) / self._scale

    def show_profile(self, first: Block, draw: Draw | None = None) -> None:
        self._tasks.cancel(self)
        self._draw = draw
        self.picture.show_blocks([first])
        self._fit()

    def _fit(self) -> None:
        if self._draw and isinstance(shown := self.picture.blocks[0], Drawing):
            self._scale = min(1, max((self.picture.height() - 2) / shown.height, least_scale(self)))
            if abs(shown.width - self.drawing_width) > 1:
                self._redraw(self.zoom)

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
        self.pan.setVisible(share < 1)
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
        if isinstance(event, QResizeEvent):
            self._fit()
        if not isinstance(event, QWheelEvent):
            return False
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            around = (event.position().x() / self._scale - MARGINS[0]) / (self.drawing_width - sum(MARGINS))
            self.zoom_by(0.5 ** (event.angleDelta().y() / 240), min(max(around, 0), 1))
            return True
        is_sideways = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier or event.angleDelta().x())
        return is_sideways and QApplication.sendEvent(self.pan, event)
