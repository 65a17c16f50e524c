"""The unit, scales and place by which a drawing's coordinates become the section's."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QLocale, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QGridLayout, QLabel, QWidget

from engine.base.i18n import T, tr
from engine.methods.common.cad.lines import CadLine
from engine.methods.common.cad.profile import Placement
from gui import theme
from gui.widgets import label

_UNITS = {0.001: "mm", 0.01: "cm", 0.1: "dm", 1.0: "m", 1000.0: "km", 0.0254: "in", 0.3048: "ft"}
_FARTHEST = 1e12  # m: a map's coordinates in millimetres, read as metres


class _NumberBox(QDoubleSpinBox):
    def __init__(self, value: float, least: float, most: float, step: float = 1) -> None:
        super().__init__(decimals=3, minimum=least, maximum=most, singleStep=step)
        self.setKeyboardTracking(False)
        self.setLocale(QLocale.c())
        self.setValue(value)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.accept()  # or the dialog would close before the number's effect is seen

    def textFromValue(self, value: float) -> str:
        return f"{value:.3f}".rstrip("0").rstrip(".")


class PlacementForm(QWidget):
    changed = Signal()

    def __init__(self, stated_unit: float | None, earlier: Placement | None) -> None:
        """`earlier` is that of the last line from the same file."""
        super().__init__()
        first = earlier or Placement(stated_unit or 1)
        self.unit, self.level_axis = QComboBox(), QComboBox()
        self.unit.addItems(list(_UNITS.values()))
        self.unit.setCurrentText(_UNITS[first.metres_per_unit])
        self.level_axis.addItems(["Y", "Z"])
        self.scales = [_NumberBox(scale, 0.001, 1e6) for scale in first.scales]
        self.offsets = [_NumberBox(offset, -_FARTHEST, _FARTHEST) for offset in first.offsets]
        self.left_end, self._shown_end = [_NumberBox(0, -_FARTHEST, _FARTHEST) for _ in range(2)], [0.0, 0.0]
        self.tolerance = _NumberBox(first.tolerance, 0.001, 1, 0.01)
        self._numbers = [*self.scales, *self.offsets, self.tolerance]
        stated = (
            T(
                "The file gives its unit as {unit}. That is often just the CAD program's preset.",
                unit=_UNITS[stated_unit],
            )
            if stated_unit
            else T("The file names no unit that is known here. Check it against the size of the line.")
        )
        fields = (
            (tr("Drawing unit"), self.unit),
            (tr("Axis of the level"), self.level_axis),
            (tr("Horizontal scale, 1 to"), self.scales[0]),
            (tr("Vertical scale, 1 to"), self.scales[1]),
            (tr("x of the left end (m)"), self.left_end[0]),
            (tr("Level of the left end (m)"), self.left_end[1]),
            (tr("Add to x (m)"), self.offsets[0]),
            (tr("Add to the level (m)"), self.offsets[1]),
            (tr("Thin a long line within (m)"), self.tolerance),
        )
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(label(stated, colour=theme.screen.faint_ink), 0, 0, 1, 4)
        for place, (title, field) in enumerate(fields):
            caption = QLabel(title)
            caption.setBuddy(field)
            layout.addWidget(caption, 1 + place // 2, place % 2 * 2)
            layout.addWidget(field, 1 + place // 2, place % 2 * 2 + 1)
        for choice in (self.unit, self.level_axis):
            choice.currentIndexChanged.connect(self.changed)
        for box in self._numbers:
            box.valueChanged.connect(self.changed)
        for axis, box in enumerate(self.left_end):
            box.valueChanged.connect(partial(self._move_left_end, axis))

    def _move_left_end(self, axis: int, to: float) -> None:
        """It sets the offset, which then holds for the drawing's other lines too."""
        self.offsets[axis].setValue(self.offsets[axis].value() + to - self._shown_end[axis])

    def show_left_end(self, point: Sequence[float] | None) -> None:
        for axis, box in enumerate(self.left_end):
            box.setEnabled(point is not None)
            with QSignalBlocker(box):
                box.setValue(point[axis] if point else 0)
            self._shown_end[axis] = box.value()

    def suit(self, lines: Sequence[CadLine]) -> None:
        self.level_axis.setEnabled(not all(line.is_flat for line in lines))
        self.level_axis.setCurrentIndex(int(any(line.stands_upright for line in lines)))

    def finish_editing(self) -> None:
        for box in (*self._numbers, *self.left_end):
            box.interpretText()

    @property
    def placement(self) -> Placement:
        return Placement(
            list(_UNITS)[self.unit.currentIndex()],
            (self.scales[0].value(), self.scales[1].value()),
            (self.offsets[0].value(), self.offsets[1].value()),
            self.level_axis.currentIndex() == 1,
            self.tolerance.value(),
        )
