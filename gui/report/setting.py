"""Sets a report's blocks in type, as pieces that can be put onto pages."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QPicture

from engine.base.i18n import T, Words
from engine.base.problems import Level
from engine.base.progress import Progress
from engine.presentation import blocks as kinds
from engine.presentation.drawing import WIDTH, Drawing
from engine.presentation.figures import Figure
from engine.reports import paper
from engine.reports.paper import GAP, PADDING, Sheet
from engine.reports.report import Report
from gui.painting import paint_drawing
from gui.report.paging import Piece
from gui.report.tables import PaperTable
from gui.report.text import Box, Face, Strip
from gui.theme import HEADER_FILL, INK, LEVEL_FILLS, RULE

_MOST_LINES = 20  # of a piece; a taller strip is cut between lines
_KEPT_WHOLE, _KEPT_AT_AN_END = 0.3, 3  # a table's share of a page; its rows
_LABEL_WIDTH, _LOGO_HEIGHT = 110, 190


def replay(picture: QPicture, painter: QPainter) -> None:
    # Qt scales a picture by the ratio of the resolutions, which the page's own scale has already seen to.
    scale = picture.logicalDpiX() / painter.device().logicalDpiX()
    painter.scale(scale, scale)
    painter.drawPicture(0, 0, picture)


def _paint_logo(png: bytes, painter: QPainter) -> None:
    image = QImage.fromData(png)
    size = QSizeF(image.size()).scaled(300, 130, Qt.AspectRatioMode.KeepAspectRatio)
    if not image.isNull():
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(QRectF((WIDTH - size.width()) / 2, 60, size.width(), size.height()), image)


def spaced(pieces: list[Piece], before: float = 0, after: float = GAP, stays: bool = False) -> list[Piece]:
    pieces[0].before, pieces[-1].after, pieces[-1].stays_with_next = before, after, stays
    return pieces


def _stacked(pieces: Sequence[Piece]) -> Piece:
    def paint(painter: QPainter) -> None:
        for piece in pieces:
            piece.paint(painter)
            painter.translate(0, piece.height + piece.after)

    return Piece(sum(one.height + one.after for one in pieces), paint)


class Setter:
    def __init__(self) -> None:
        self.faces: list[Face] = []
        self.face = cache(self._new_face)
        self.sheet: Sheet = paper.PORTRAIT
        self.body = paper.BODY
        self.widths: Sequence[float] = ()  # of the last table's columns

    def _new_face(self, size: int, bold: bool = False) -> Face:
        self.faces.append(Face(size, bold))
        return self.faces[-1]

    def _box(self, words: Words, face: Face, x: float = 0, width: float = 0, framed: bool = False) -> Box:
        width = width or self.sheet.room
        return Box(x, width, face.wrap(str(words), width - 2 * PADDING * framed), face, framed=framed)

    def _strip(self, *boxes: Box, paint: Callable[[QPainter], None] | None = None) -> list[Piece]:
        if (strip := Strip(boxes)).line_count <= _MOST_LINES:
            return [Piece(strip.height, paint or strip.paint)]
        parts = (strip.part(start, start + _MOST_LINES) for start in range(0, strip.line_count, _MOST_LINES))
        return [Piece(part.height, part.paint) for part in parts]

    def line(self, words: Words, size: int, bold: bool = False, align: float = 0) -> list[Piece]:
        return self._strip(replace(self._box(words, self.face(size, bold)), align=align))

    def _framed(
        self, words: Words, face: Face, fill: str | None = None, ink: str = INK, align: float = 0
    ) -> list[Piece]:
        return self._strip(replace(self._box(words, face, framed=True), fill=fill, ink=ink, align=align))

    def logo(self, report: Report) -> Piece:
        return Piece(_LOGO_HEIGHT + 60, partial(_paint_logo, report.logo))

    def details(self, report: Report) -> list[Piece]:
        half, pieces = self.sheet.room / 2, list[Piece]()
        for pair in (report.details[start : start + 2] for start in range(0, len(report.details), 2)):
            boxes = []
            for side, (name, value) in enumerate(pair):
                label = self._box(name, self.face(paper.CAPTION, True), side * half, _LABEL_WIDTH, True)
                own = self._box(value, self.face(paper.CAPTION), side * half + _LABEL_WIDTH, half - _LABEL_WIDTH, True)
                boxes += [replace(label, fill=HEADER_FILL), own]
            pieces += self._strip(*boxes)
        return spaced(pieces, GAP)

    def signatures(self, report: Report) -> list[Piece]:
        width = self.sheet.room / len(report.signatories)

        def row(texts: Sequence[Words], face: Face, fill: str | None) -> list[Piece]:
            boxes = (self._box(text, face, place * width, width, True) for place, text in enumerate(texts))
            return self._strip(*(replace(box, fill=fill) for box in boxes))

        roles, names = zip(*report.signatories, strict=True)
        heads = spaced(row(roles, self.face(self.body, True), HEADER_FILL), GAP, 0, stays=True)
        return [*heads, *row([*map(paper.to_sign, names)], self.face(self.body), None)]

    def entry_of_contents(self, heading: kinds.Chapter | kinds.Heading, page: Callable[[], int]) -> Piece:
        """By the time that it is painted, its page is known."""
        is_chapter, room = isinstance(heading, kinds.Chapter), self.sheet.room
        face, indent = self.face(paper.CAPTION, is_chapter), 0 if is_chapter else 24
        box = self._box(heading.text, face, indent, room - indent - 40)

        def paint(painter: QPainter) -> None:
            Strip([box, replace(self._box(str(page()), face), align=1)]).paint(painter)
            painter.setPen(QPen(QColor(RULE), 0.8, Qt.PenStyle.DotLine))
            y = (len(box.lines) - 0.25) * face.line_height
            painter.drawLine(QLineF(indent + face.width(box.lines[-1]) + 6, y, room - 24, y))

        return Piece(len(box.lines) * face.line_height, paint)

    def block(self, block: kinds.Block, figure: QPicture | None, progress: Progress) -> list[Piece]:
        body, bold = self.face(self.body), self.face(self.body, True)
        if isinstance(block, kinds.Chapter):
            return spaced(self.line(block.text, paper.CHAPTER, True), 2 * GAP, stays=True)
        if isinstance(block, kinds.Heading):
            return spaced(
                self.line(block.text, self.body if block.minor else paper.HEADING, True), GAP / 2, GAP / 2, True
            )
        if isinstance(block, kinds.Caption):
            return spaced(self.line(block.text, paper.CAPTION, True, 0.5))
        if isinstance(block, kinds.Banner):
            return spaced(self._framed(block.text, self.face(40, True), block.severity.colour, block.severity.ink, 0.5))
        if isinstance(block, kinds.Paragraph):
            return spaced(self.line(block.text, self.body))
        if isinstance(block, kinds.Caution):
            return spaced(self._framed(T("Caution: {text}", text=block.text), body, LEVEL_FILLS[Level.WARNING]))
        if isinstance(block, kinds.Opinion):
            head = spaced(self._framed(block.text, bold, HEADER_FILL), GAP, 0, stays=True)
            return [*head, *spaced(self._framed(paper.to_give_an_opinion(block.name), body))]
        if isinstance(block, kinds.Finding):
            colours = (HEADER_FILL, INK) if block.severity is None else (block.severity.colour, block.severity.ink)
            advice = self._framed(T("What to do: {advice}", advice=block.advice), body) if block.advice else []
            return spaced([*spaced(self._framed(block.text, bold, *colours), 0, 0, stays=True), *advice])
        if isinstance(block, kinds.ResultTable):
            return spaced([*self._title(block.title), *self._table(block, progress)])
        if isinstance(block, Drawing):
            return spaced([*self._title(block.title), self._drawing(block)], 0, GAP / 2)
        if isinstance(block, Figure) and figure:
            return [Piece(block.height, partial(replay, figure), after=GAP / 2, shrinks=True)]
        return []

    def _title(self, title: Words) -> list[Piece]:
        return spaced(self.line(title, paper.CAPTION, True, 0.5), 0, GAP / 2, stays=True) if title else []

    def _drawing(self, drawing: Drawing) -> Piece:
        scale, room = paper.scale_of(drawing), self.sheet.room

        def paint(painter: QPainter) -> None:
            painter.translate((room - scale * drawing.width) / 2, 0)
            painter.scale(scale, scale)
            paint_drawing(painter, drawing)

        return Piece(scale * drawing.height, paint, shrinks=True)

    def _table(self, table: kinds.ResultTable, progress: Progress) -> Iterator[Piece]:
        size = paper.type_for(table, self.sheet.room)
        sheet = PaperTable(table, self.sheet.room, self.face(size), self.face(size, True))
        first, rows, self.widths = Piece(sheet.header.height, sheet.header.paint), list[Piece](), sheet.widths
        header = _stacked([*self._title(paper.continued(table.title)), first])

        def paint_row(row: int, painter: QPainter) -> None:
            sheet.row(row).paint(painter)  # set again, since keeping 100,000 set rows takes much memory

        for row in progress.track(range(table.length), table.length):
            for piece in self._strip(*sheet.row(row).boxes, paint=partial(paint_row, row)):
                piece.row, piece.header = row, header
                rows.append(piece)
        is_short = sum(one.height for one in rows) < _KEPT_WHOLE * self.sheet.depth
        for piece in rows if is_short else [*rows[: _KEPT_AT_AN_END - 1], *rows[-_KEPT_AT_AN_END:]]:
            piece.stays_with_next = is_short or piece.height < _KEPT_WHOLE * self.sheet.depth / 2
        yield replace(first, stays_with_next=True)
        yield from rows
