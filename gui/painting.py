"""Paints a drawing, on any device and from any thread."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from engine.presentation.drawing import Drawing, Label, Shape
from gui.report.text import Face
from gui.theme import drawing_font

_LEADING = 1.2
_MOST_SHRINKING = 2


def paint_drawing(painter: QPainter, drawing: Drawing) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for part in drawing.parts:
        if isinstance(part, Shape):
            _paint_shape(painter, part)
        else:
            _paint_label(painter, part)


def _paint_shape(painter: QPainter, shape: Shape) -> None:
    style = Qt.PenStyle.DashLine if shape.dashed else Qt.PenStyle.SolidLine
    painter.setPen(QPen(QColor(shape.stroke), shape.width, style) if shape.stroke else QPen(Qt.PenStyle.NoPen))
    painter.setBrush(QBrush(QColor(shape.fill)) if shape.fill else QBrush())
    points = [QPointF(*point) for point in shape.points]
    if shape.fill:
        painter.drawPolygon(points)
    else:
        painter.drawPolyline(points)
    if shape.arrow and shape.stroke:
        back = points[-2] - points[-1]
        angle = math.atan2(back.y(), back.x())
        barbs = [points[-1] + QPointF(math.cos(angle + turn), math.sin(angle + turn)) * 8 for turn in (-0.35, 0.35)]
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(shape.stroke))
        painter.drawPolygon([points[-1], *barbs])


def _paint_label(painter: QPainter, label: Label) -> None:
    text, rect = str(label.text), QRectF(*label.rect)
    for size in range(label.size, label.size - _MOST_SHRINKING - 1, -1):
        face, room = Face(size, label.bold), max(1, int(rect.height() / (_LEADING * size)))
        lines = face.wrap(text, rect.width())
        if len(lines) <= room and all(face.width(word) <= rect.width() for word in text.split() if word.isascii()):
            break
    if len(lines) > room:
        lines[room - 1 :] = [face.shortened(" ".join(lines[room - 1 :]), rect.width())]
    painter.setFont(drawing_font(size, label.bold))
    painter.setPen(QColor(label.ink))
    for number, line in enumerate(lines):
        middle = rect.center().y() + (number - (len(lines) - 1) / 2) * _LEADING * size
        painter.drawText(
            QPointF(rect.x() + label.align * (rect.width() - face.width(line)), middle + 0.37 * size), line
        )
