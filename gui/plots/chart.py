"""Draws a figure's description with pyqtgraph."""

import html
from itertools import cycle

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem

from engine.base.i18n import Words, joined
from engine.presentation.figures import Area, Axis, Band, Figure, Rule, Series, Style, Values
from engine.tables.numbers import show_number
from gui.plots.legend import Entry, Legend, Title
from gui.theme import FAINT_INK, FAMILY, INK, drawing_font

# Each line differs in its dashes as well as its colour, for greyscale print.
_SEVERITY_LINES = (
    ("#6b7785", (1, 3)),
    ("#2775b6", (1, 1.5)),
    ("#a98200", (5, 2, 1, 2)),
    ("#d9640d", (4, 2)),
    ("#9b1c1c", ()),
)
_OTHER_LINES = ((INK, ()), ("#2775b6", (4, 2)), ("#d9640d", (1, 1.5)), ("#7a4fa3", (5, 2, 1, 2)), ("#6b7785", (8, 3)))
_BAR_FILLS = ("#24507f", "#b9c7d6", "#6f95bd", "#ffffff")
_LONGEST_TICK = 190
_REACH = 24  # how near the mouse must come to a point, in pixels


def _pale(colour: str) -> QColor:
    """Opaque, since some printers turn a page with transparency into a bitmap."""
    return QColor.fromRgbF(*(0.55 + 0.45 * part for part in QColor(colour).getRgbF()[:3]))  # type: ignore[index]


class Chart:
    def __init__(self, figure: Figure, layout: pg.GraphicsLayout, for_paper: bool, enlargement: float = 1) -> None:
        self.figure, self._for_paper, self._enlargement = figure, for_paper, enlargement
        self._points: list[tuple[Series, Values, Values]] = []
        self._lines, self._fills = cycle(_OTHER_LINES), cycle(_BAR_FILLS)
        self.draggable: pg.InfiniteLine | None = None
        self._stacked: Values | float = 0.0
        layout.setContentsMargins(4, 2, 12, 2)
        layout.setSpacing(0)
        if figure.title:  # in a numbered report, a caption takes its place
            layout.addItem(Title(str(figure.title)), 0, 0)
        self.plot = layout.addPlot(1, 0, enableMenu=False)
        self.plot.hideButtons()
        self._set_axis("bottom", figure.x)
        self._set_axis("left", figure.y)
        self.plot.invertX(figure.x.limits[0] > figure.x.limits[1])
        self.plot.invertY(figure.y.limits[0] > figure.y.limits[1])
        self.plot.setAspectLocked(figure.to_scale)
        self.show_all()
        bands = [*map(self._band, figure.bands), *map(self._area, figure.areas)]
        entries = [*map(self._series, figure.series), *map(self._rule, figure.rules), *bands]
        for tag in figure.tags:
            text = pg.TextItem(str(tag.text), INK, anchor=(0, 0.9))
            text.setFont(drawing_font(10))
            text.setPos(tag.x, tag.y)
            self.plot.addItem(text)
        self.legend = Legend([entry for entry in entries if entry.name])
        layout.addItem(self.legend, 2, 0)

    def _pen(self, colour: str, dashes: tuple[float, ...] = (), width: float = 1) -> QPen:
        """Its width is in the device's pixels, so a picture that will be enlarged needs wider ones."""
        pen: QPen = pg.mkPen(colour, width=width * self._enlargement)
        if dashes:
            pen.setCapStyle(Qt.PenCapStyle.FlatCap)
            pen.setDashPattern([1.5 * dash for dash in dashes])
        return pen

    def show_all(self) -> None:
        self.plot.setRange(xRange=sorted(self.figure.x.limits), yRange=sorted(self.figure.y.limits), padding=0)

    def _set_axis(self, side: str, axis: Axis) -> None:
        item, font = self.plot.getAxis(side), drawing_font(11)
        item.enableAutoSIPrefix(False)
        item.setPen(self._pen(FAINT_INK))
        item.setTextPen(INK)
        item.setStyle(tickFont=font, hideOverlappingLabels=False, tickLength=4, maxTickLevel=0)
        item.setLabel(html.escape(str(axis.label)), **{"color": INK, "font-size": "11px", "font-family": FAMILY})
        item.label.setFont(font)
        metrics, widest = QFontMetricsF(font), 32.0
        if axis.ticks:
            elide = Qt.TextElideMode.ElideMiddle
            ticks = [
                (at, metrics.elidedText(" ".join(str(name).split()), elide, _LONGEST_TICK)) for at, name in axis.ticks
            ]
            item.setTicks([ticks])
            widest = max(metrics.horizontalAdvance(name) for _, name in ticks)
        # Fixed, because pyqtgraph learns the room that its ticks need only by painting them once.
        if side == "left":
            item.setWidth(widest + 28)
        else:
            item.setHeight(36)

    def _band(self, band: Band) -> Entry:
        brush = pg.mkBrush(_pale(band.severity.colour))
        direction = "vertical" if self.figure.sideways else "horizontal"
        region = pg.LinearRegionItem(
            (band.low, band.high), direction, brush, self._pen(FAINT_INK, width=0.5), movable=False
        )
        region.setZValue(-10)
        self.plot.addItem(region)
        return Entry(str(band.name), self._pen(FAINT_INK, width=0.5), brush)

    def _area(self, area: Area) -> Entry:
        path = QPainterPath()
        path.setFillRule(Qt.FillRule.WindingFill)
        for polygon in area.polygons:
            path.addPolygon([QPointF(*corner) for corner in polygon.tolist()])
        item = QGraphicsPathItem(path)
        item.setPen(pg.mkPen(None))
        item.setBrush(brush := pg.mkBrush(area.fill))
        item.setZValue(-5)
        self.plot.addItem(item)
        return Entry(str(area.name), self._pen(FAINT_INK, width=0.5), brush)

    def _rule(self, rule: Rule) -> Entry:
        pen = self._pen("#b3261e", width=2.5) if rule.reading else self._pen(INK, (3, 1), 1.2)
        line = pg.InfiniteLine(rule.value, 90 if rule.upright else 0, pen, movable=bool(rule.reading))
        entry = Entry(str(rule.name), pen)

        def read() -> None:
            entry.name = str(rule.reading(line.value())) if rule.reading else entry.name
            self.legend.fit(self.legend.width())
            self.legend.update()

        if rule.reading:
            self.draggable = line
            line.setCursor(Qt.CursorShape.SizeHorCursor)
            line.sigPositionChanged.connect(read)
        self.plot.addItem(line)
        return entry

    def _series(self, series: Series) -> Entry:
        if series.style in (Style.BARS, Style.STACK):
            return self._bars(series)
        if series.style is Style.HOVER:
            self._points.append((series, series.x, series.y))
            return Entry("", self._pen(INK))
        if series.style is Style.LINE:
            colour, dashes = next(self._lines) if series.severity is None else _SEVERITY_LINES[series.severity]
            pen = self._pen(colour, dashes, 2.2 if series.severity is None else 1.6)
            self.plot.addItem(pg.PlotCurveItem(series.x, series.y, pen=pen, antialias=True))
            self._points.append((series, series.x, series.y))
            return Entry(str(series.name), pen)
        colour = INK if series.severity is None else _SEVERITY_LINES[series.severity][0]
        small = 0.5 if len(series.x) > 150 else 1
        size, pen, brush = {
            Style.DROPS: (3.0, pg.mkPen(None), pg.mkBrush(_pale(colour))),
            Style.POINTS: (7 * small, pg.mkPen(None), pg.mkBrush(colour)),
            Style.RINGS: (11 * small, self._pen(colour), pg.mkBrush(None)),
        }[series.style]
        # Cached symbols are bitmaps.
        options = {"size": size, "pen": pen, "brush": brush, "useCache": not self._for_paper, "antialias": True}
        self.plot.addItem(pg.ScatterPlotItem(series.x, series.y, **options))
        if series.style is not Style.DROPS:
            self._points.append((series, series.x, series.y))
        return Entry(str(series.name), pen, brush, size)

    def _bars(self, series: Series) -> Entry:
        sideways = self.figure.sideways
        places, lengths = (series.y, series.x) if sideways else (series.x, series.y)
        start: Values | float = 0.0
        thickness = 0.72
        if series.style is Style.STACK:
            start, self._stacked = self._stacked, self._stacked + lengths
        else:
            beside = [id(other) for other in self.figure.series if other.style is Style.BARS]
            thickness /= len(beside)
            places = places + thickness * (beside.index(id(series)) - (len(beside) - 1) / 2)
        pen = self._pen(FAINT_INK, width=0.6)
        brush = pg.mkBrush(next(self._fills) if series.severity is None else series.severity.colour)
        keys = ("y", "height", "x0", "width") if sideways else ("x", "width", "y0", "height")
        shape = dict(zip(keys, (places, thickness, start, lengths), strict=True))
        self.plot.addItem(pg.BarGraphItem(pen=pen, brush=brush, **shape))
        for share in np.linspace(0, 1, 21):  # so that the whole length of a bar answers to the mouse
            along = start + share * lengths
            self._points.append((series, along, places) if sideways else (series, places, along))
        return Entry(str(series.name), pen, brush)

    def words_at(self, scene_position: QPointF) -> Words:
        """What the point nearest to the mouse stands for."""
        box = self.plot.getViewBox()
        at, (x_size, y_size) = box.mapSceneToView(scene_position), box.viewPixelSize()
        nearest, words = float(_REACH), joined(())
        for series, x, y in self._points:
            distances = np.hypot((x - at.x()) / x_size, (y - at.y()) / y_size)
            if len(distances) and distances[index := int(distances.argmin())] < nearest:
                nearest, words = distances[index], joined((series.name, self._tip(series, index)), ": ")
        return words

    def _tip(self, series: Series, index: int) -> Words:
        if series.tips:
            return series.tips[index]
        places = ((self.figure.x, series.x[index]), (self.figure.y, series.y[index]))
        return joined(
            (joined((axis.label, dict(axis.ticks).get(value) or show_number(value, 3)), " ") for axis, value in places),
            "; ",
        )
