"""Lines and boxes of plain text on paper. Lengths are in 96ths of an inch."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontDatabase, QFontMetricsF, QPainter, QPen, QRawFont, QTextLayout, QTextOption

from engine.base.i18n import T
from engine.base.problems import FileError
from engine.reports.paper import PADDING, line_height
from gui.theme import FAMILY, INK, RULE, drawing_font

_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=m?m\b)")


def check_font() -> None:
    """Without its font a report would come out as boxes, or with its lines and pages in other places."""
    font = QRawFont.fromFont(drawing_font(12))
    if not (font.isValid() and FAMILY in QFontDatabase.families() and font.supportsCharacter(ord("隧"))):
        raise FileError(T("The program's font cannot be loaded, so no report can be made. Install TunnelRisk again."))


class Face:
    """A font, which notes every character that it is asked to set."""

    def __init__(self, pixels: int, bold: bool = False) -> None:
        self.pixels, self.bold, self.line_height = pixels, bold, line_height(pixels)
        self.characters: set[str] = set()
        self._metrics = QFontMetricsF(drawing_font(pixels, bold))

    def width(self, text: str) -> float:
        return self._metrics.horizontalAdvance(text)

    def shortened(self, text: str, width: float) -> str:
        return self._metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideMiddle, width)

    def wrap(self, text: str, width: float) -> list[str]:
        self.characters.update(text)
        return [line for part in text.expandtabs(2).splitlines() for line in self._wrap(part, width)] or [""]

    def _wrap(self, text: str, width: float) -> list[str]:
        if self.width(text) <= width:
            return [text]
        layout = QTextLayout(_BEFORE_A_UNIT.sub("\u00a0", text), drawing_font(self.pixels, self.bold))
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.beginLayout()
        units, lines = text.encode("utf-16-le"), []  # Qt counts in these
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            start = 2 * line.textStart()
            lines.append(units[start : start + 2 * line.textLength()].decode("utf-16-le").rstrip())
        layout.endLayout()
        return lines

    def missing(self) -> set[str]:
        """The characters that no font on this machine has."""
        return {c for c in self.characters if c.isprintable() and not self._metrics.inFontUcs4(ord(c))}


@dataclass(frozen=True)
class Box:
    x: float
    width: float
    lines: Sequence[str]
    face: Face
    align: float = 0  # 0 left, 0.5 centre, 1 right
    fill: str | None = None
    ink: str = INK
    framed: bool = False

    @property
    def padding(self) -> int:
        return PADDING if self.framed else 0


@dataclass(frozen=True)
class Strip:
    """Boxes side by side."""

    boxes: Sequence[Box]

    @property
    def line_count(self) -> int:
        return max(len(box.lines) for box in self.boxes)

    @property
    def height(self) -> float:
        return max(len(box.lines) * box.face.line_height + box.padding for box in self.boxes)

    def part(self, start: int, stop: int) -> "Strip":
        return Strip([replace(box, lines=box.lines[start:stop]) for box in self.boxes])

    def paint(self, painter: QPainter) -> None:
        height = self.height
        for box in self.boxes:
            frame = QRectF(box.x, 0, box.width, height)
            if box.fill:
                painter.fillRect(frame, QColor(box.fill))
            if box.framed:
                painter.setPen(QPen(QColor(RULE), 0.6))
                painter.drawRect(frame)
            painter.setPen(QColor(box.ink))
            painter.setFont(font := drawing_font(box.face.pixels, box.face.bold))
            for number, line in enumerate(box.lines):
                spare = box.width - 2 * box.padding - QFontMetricsF(font).horizontalAdvance(line) if box.align else 0
                baseline = box.padding / 2 + (number + 0.76) * box.face.line_height
                painter.drawText(QPointF(box.x + box.padding + box.align * spare, baseline), line)
