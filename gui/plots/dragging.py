"""The handles on a figure, and the drag of one of them."""

from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt

from engine.base.i18n import T, Words, joined
from engine.presentation.drawing import Change, Point
from engine.presentation.handles import HandleLine, Handles
from engine.tables.numbers import show_number
from gui.plots.legend import Entry
from gui.theme import INK, PAPER, drawing_font

_REACH, _COINCIDING = 9, 1.5  # in pixels
_SIZE, _CROWDED_SIZE, _CROWD = 7, 4, 60
_HELD = "#1c5fa8"


def _coordinates(point: Point) -> str:
    return f"({show_number(point[0], 10)}, {show_number(point[1], 10)})"


class _Marks:
    """A line's handles. A hairline joins them, since the figure hides what lies above the ground."""

    def __init__(self, line: HandleLine, plot: pg.PlotItem) -> None:
        self.line = line
        size = _CROWDED_SIZE if len(line.points) > _CROWD else _SIZE
        self._curve = pg.PlotCurveItem(antialias=True)
        self._dots = pg.ScatterPlotItem(size=size, pen=pg.mkPen(INK), brush=pg.mkBrush(PAPER), antialias=True)
        self._dots.setZValue(20)
        for item in (self._curve, self._dots):
            plot.addItem(item, ignoreBounds=True)
        self.draw()

    def draw(self, moved: tuple[int, Point] | None = None) -> None:
        points = np.array(self.line.points)
        if moved:
            points[moved[0]] = moved[1]
        resting = pg.mkPen(INK, width=0.7, style=Qt.PenStyle.DotLine)
        self._curve.setData(*points.T, pen=pg.mkPen(_HELD, width=2.5) if moved else resting)
        self._curve.setZValue(10 if moved else -1)
        self._dots.setData(*points.T)


@dataclass
class _Drag:
    marks: _Marks
    index: int
    pressed_at: QPointF  # in the figure's units
    point: Point


class Dragging:
    """Positions are the scene's."""

    def __init__(self, handles: Handles, plot: pg.PlotItem) -> None:
        self._box, self._marks = plot.getViewBox(), [_Marks(line, plot) for line in handles.lines]
        self._drag: _Drag | None = None
        self.reading = pg.TextItem("", INK, border=pg.mkPen(_HELD), fill=pg.mkBrush(PAPER))
        self.reading.setFont(drawing_font(12))
        self.reading.setZValue(30)
        self.reading.hide()
        plot.addItem(self.reading, ignoreBounds=True)
        self.entry = Entry(str(T("drag to move")), pg.mkPen(INK), pg.mkBrush(PAPER), _SIZE)

    @property
    def held(self) -> Point | None:
        return self._drag.point if self._drag else None

    def _under(self, position: QPointF) -> list[tuple[_Marks, int]]:
        """The nearest handle, and those of other lines that lie on it."""
        if not self._box.sceneBoundingRect().adjusted(-2, -2, 2, 2).contains(position):
            return []
        at, near = self._box.mapSceneToView(position), []
        for marks in self._marks:
            distances = np.hypot(*((np.array(marks.line.points) - (at.x(), at.y())) / self._box.viewPixelSize()).T)
            near.append((distances.min(), marks, int(distances.argmin())))
        reach = min(min(distance for distance, *_ in near) + _COINCIDING, _REACH)
        return [(marks, index) for distance, marks, index in near if distance <= reach]

    def words_at(self, position: QPointF) -> Words:
        if not (under := self._under(position)):
            return ""
        (marks, index), *beneath = under
        hint = T("Hold Shift to drag “{line}” instead.", line=beneath[-1][0].line.name) if beneath else ""
        return joined((joined((marks.line.name, _coordinates(marks.line.points[index])), ": "), hint), "\n")

    def begin(self, position: QPointF, lowest: bool) -> bool:
        if under := self._under(position):
            marks, index = under[-1 if lowest else 0]
            self._drag = _Drag(marks, index, self._box.mapSceneToView(position), marks.line.points[index])
            self.follow(position)
        return bool(under)

    def follow(self, position: QPointF) -> None:
        if drag := self._drag:
            shift, line = self._box.mapSceneToView(position) - drag.pressed_at, drag.marks.line
            drag.point = line.dragged(drag.index, (shift.x(), shift.y()), max(self._box.viewPixelSize()))
            drag.marks.draw((drag.index, drag.point))
            self._read(str(joined((line.name, _coordinates(drag.point)), ": ")), drag.point)

    def _read(self, text: str, point: Point) -> None:
        """On the side of the point that has more room, and in sight even if the point is not."""
        view = self._box.viewRect()
        x, y = min(max(point[0], view.left()), view.right()), min(max(point[1], view.top()), view.bottom())
        self.reading.setText(text)
        self.reading.setAnchor((1.08 if x > view.center().x() else -0.08, -0.5 if y > view.center().y() else 1.5))
        self.reading.setPos(x, y)
        self.reading.setVisible(True)  # show() would leave it scaled as the figure is

    def cancel(self) -> None:
        if self._drag:
            self._drag.marks.draw()
        self._drag = None
        self.reading.hide()

    def end(self) -> Change | None:
        """The line stays where it was dropped, until the figure is made anew."""
        drag = self._drag
        if drag is None or drag.point == drag.marks.line.points[drag.index]:
            self.cancel()
            return None
        self._drag = None
        self.reading.hide()
        return drag.marks.line.move(drag.index, drag.point)
