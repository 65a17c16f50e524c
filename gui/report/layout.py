"""Flows a report onto A4 pages. It may run in a worker; only `draw_figures` needs the window's thread."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QPicture

from engine.base.i18n import T, Text, Words, current_language, speaking, tr
from engine.base.problems import Level
from engine.base.progress import Progress
from engine.presentation.blocks import Banner, Block, Caution, Chapter, Finding, Heading, Paragraph, ResultTable
from engine.presentation.drawing import Drawing
from engine.presentation.figures import Figure
from engine.reports.report import Report
from gui.painting import paint_drawing
from gui.report.tables import PaperTable
from gui.report.text import PADDING, Box, Face, Strip
from gui.theme import FAINT_INK, HEADER_FILL, INK, LEVEL_FILLS, RULE

DOTS_PER_INCH = 96
PAGE_WIDTH, PAGE_HEIGHT = 794, 1123
LEFT, TOP, WIDTH, HEIGHT = 72, 76, 660, 980
_GAP = 8
_SIGNATURES = 140
_KEPT_WHOLE = 12  # a table of no more rows than this is not split
_Paint = Callable[[QPainter], None]
Drawings = Mapping[int, QPicture]  # by the figure's place among the blocks


def draw_figures(report: Report) -> Drawings:
    from gui.plots.view import record  # loads pyqtgraph

    return {place: record(block, WIDTH) for place, block in enumerate(report.blocks) if isinstance(block, Figure)}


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
        painter.drawImage(QRectF((WIDTH - size.width()) / 2, 0, size.width(), size.height()), image)


class Pages:
    def __init__(self, reports: Sequence[Report], drawings: Drawings, progress: Progress) -> None:
        """Several reports, such as a notice for each face, each start a page. Only the first may have figures."""
        self.report, self.drawings = reports[0], drawings
        self._faces = Face(13), Face(13, True), Face(11), Face(11, True), Face(16, True), Face(22, True), Face(40, True)
        self._body, self._bold, self._small, self._small_bold, self._heading, self._title, self._huge = self._faces
        self._pages: list[list[tuple[float, _Paint]]] = []
        self._y = self._reserved = 0.0
        self._waiting: list[Strip] = []  # headings, which stay with what follows them
        self._chapter_pages: dict[str, int] = {}
        self._owners: list[Report] = []  # of each page
        self._scales: dict[int, float] = {}  # of the pages that had to shrink
        self._height: float = HEIGHT
        for report in reports:
            with speaking(report.language or current_language()):
                (self._add_notice if report.posted else self._add_report)(report, progress)
            self._owners += [report] * (len(self._pages) - len(self._owners))

    def _add_notice(self, report: Report, progress: Progress) -> None:
        """A second page would not be posted, so a long one is printed smaller."""
        self._new_page()
        self._height = math.inf
        self._add(Strip([replace(self._box(report.title, self._title), align=0.5)]))
        for block in report.blocks:
            self._add_block(block, None, progress.part(0, 0))
        self._add_details(report)
        self._add_signatures(report)
        self._scales[len(self._pages) - 1], self._height = min(1, HEIGHT / self._y), HEIGHT

    def _new_page(self) -> None:
        self._pages.append([])
        self._y = 0

    def _add_report(self, report: Report, progress: Progress) -> None:
        self._new_page()
        if report.cover:
            self._y = 120
            self._place(190, partial(_paint_logo, report.logo))
        self._add(Strip([replace(self._box(report.title, self._huge if report.cover else self._title), align=0.5)]))
        self._y += 120 if report.cover else 2 * _GAP
        self._add_details(report)
        if report.cover:
            self._y += 120
            self._add_signatures(report)
            self._add_contents(report)
        for place, block in enumerate(report.blocks):
            if place == len(report.blocks) - 1 and not report.cover:
                self._reserved = _SIGNATURES  # so that nobody signs a page with nothing else on it
            part = progress.part(place / len(report.blocks), (place + 1) / len(report.blocks))
            self._add_block(block, self.drawings.get(place), part)
        if not report.cover:
            self._add_signatures(report)

    def _add_contents(self, report: Report) -> None:
        def paint_line(title: str, painter: QPainter) -> None:  # by then, its page is known
            Strip(
                [self._box(title, self._body), replace(self._box(str(self._chapter_pages[title]), self._body), align=1)]
            ).paint(painter)
            painter.setPen(QPen(QColor(RULE), 0.4))
            painter.drawLine(QLineF(0, 22, WIDTH, 22))

        self._new_page()
        self._add(Strip([self._box(T("Contents"), self._title)]))
        self._y += 2 * _GAP
        for chapter in (block for block in report.blocks if isinstance(block, Chapter)):
            self._place(30, partial(paint_line, str(chapter.text)))
        self._y += 2 * _GAP

    def __len__(self) -> int:
        return len(self._pages)

    def warnings(self) -> list[Text]:
        missing = sorted({character for face in self._faces for character in face.missing()})
        if not missing:
            return []
        codes = ", ".join(f"{character} (U+{ord(character):04X})" for character in missing[:10])
        return [T("No font on this machine has these characters, so they print as boxes: {codes}", codes=codes)]

    def _box(self, words: Words, face: Face, x: float = 0, width: float = WIDTH, framed: bool = False) -> Box:
        return Box(x, width, face.wrap(str(words), width - 2 * PADDING * framed), face, framed=framed)

    def _make_room(self, height: float) -> bool:
        """Starts a new page unless the height fits under the waiting headings, and places those."""
        needed = height + sum(strip.height + _GAP for strip in self._waiting)
        turned = self._y > 0 and self._y + needed + self._reserved > self._height
        if turned:
            self._new_page()
        waiting, self._waiting = self._waiting, []
        for strip in waiting:
            self._y += _GAP / 2
            self._place(strip.height + _GAP / 2, strip.paint)
        return turned

    def _place(self, height: float, paint: _Paint) -> None:
        self._pages[-1].append((self._y, paint))
        self._y += height

    def _add(self, strip: Strip, header: Strip | None = None, paint: _Paint | None = None) -> None:
        """Keeps the strip on one page, unless it is so tall that it has to be cut between lines."""
        parts = (
            [strip.part(start, start + 20) for start in range(0, strip.line_count, 20)] if strip.line_count > 20 else []
        )
        for part in parts or [strip]:
            if self._make_room(part.height) and header:
                self._place(header.height, header.paint)
            self._place(part.height, paint if paint and not parts else part.paint)

    def _add_details(self, report: Report) -> None:
        details, half = report.details, WIDTH / 2
        for pair in (details[start : start + 2] for start in range(0, len(details), 2)):
            boxes = []
            for side, (name, value) in enumerate(pair):
                boxes.append(replace(self._box(name, self._small_bold, side * half, 96, True), fill=HEADER_FILL))
                boxes.append(self._box(value, self._small, side * half + 96, half - 96, True))
            self._add(Strip(boxes))
        self._y += _GAP

    def _add_block(self, block: Block, drawing: QPicture | None, progress: Progress) -> None:
        if isinstance(block, Heading):
            self._waiting.append(Strip([self._box(block.text, self._heading)]))
            return
        if isinstance(block, Chapter):
            if self._chapter_pages or self.report.cover:
                self._new_page()
            self._chapter_pages[str(block.text)] = len(self._pages)
            self._add(Strip([self._box(block.text, self._title)]))
        elif isinstance(block, Banner):
            box = self._box(block.text, self._huge, framed=True)
            self._add(Strip([replace(box, align=0.5, fill=block.severity.colour, ink=block.severity.ink)]))
        elif isinstance(block, Paragraph):
            self._add(Strip([self._box(block.text, self._body)]))
        elif isinstance(block, Caution):
            box = self._box(T("Caution: {text}", text=block.text), self._body, framed=True)
            self._add(Strip([replace(box, fill=LEVEL_FILLS[Level.WARNING])]))
        elif isinstance(block, Finding):
            self._add_finding(block)
        elif isinstance(block, ResultTable):
            self._add_table(block, progress)
        elif isinstance(block, Drawing):
            self._add_drawing(block)
        elif isinstance(block, Figure) and drawing:
            self._make_room(block.height)
            self._place(block.height, partial(replay, drawing))
        self._y += _GAP

    def _add_drawing(self, drawing: Drawing) -> None:
        if drawing.title:
            self._waiting.append(Strip([self._box(drawing.title, self._bold)]))
        scale = min(1, WIDTH / drawing.width, (HEIGHT - 90) / drawing.height)

        def paint(painter: QPainter) -> None:
            painter.translate((WIDTH - scale * drawing.width) / 2, 0)
            painter.scale(scale, scale)
            paint_drawing(painter, drawing)

        self._make_room(scale * drawing.height)
        self._place(scale * drawing.height, paint)

    def _add_finding(self, finding: Finding) -> None:
        fill, ink = (HEADER_FILL, INK) if finding.severity is None else (finding.severity.colour, finding.severity.ink)
        strips = [Strip([replace(self._box(finding.text, self._bold, framed=True), fill=fill, ink=ink)])]
        if finding.advice:
            strips.append(Strip([self._box(T("What to do: {advice}", advice=finding.advice), self._body, framed=True)]))
        self._make_room(min(sum(strip.height for strip in strips), HEIGHT / 2))
        for strip in strips:
            self._add(strip)

    def _add_table(self, table: ResultTable, progress: Progress) -> None:
        paper = PaperTable(table, WIDTH, self._small, self._small_bold)
        if table.title:
            self._waiting.append(Strip([self._box(table.title, self._bold)]))
        opening = range(table.length if table.length <= _KEPT_WHOLE else 3)
        self._make_room(paper.header.height + min(sum(paper.row(row).height for row in opening), HEIGHT / 2))
        self._add(paper.header)

        def paint_row(row: int, painter: QPainter) -> None:
            paper.row(row).paint(painter)  # set again, since keeping 100,000 set rows takes much memory

        for row in progress.track(range(table.length), table.length):
            self._add(paper.row(row), paper.header, partial(paint_row, row))

    def _add_signatures(self, report: Report) -> None:
        width, self._reserved = WIDTH / len(report.signatories), 0

        def strip(face: Face, texts: Sequence[Words]) -> Strip:
            return Strip([self._box(text, face, place * width, width, True) for place, text in enumerate(texts)])

        roles, names = zip(*report.signatories, strict=True)
        lines = [f"{name}\n\n{tr('Signature:')}\n\n{tr('Date:')}" for name in names]
        strips = (
            Strip([replace(box, fill=HEADER_FILL) for box in strip(self._bold, roles).boxes]),
            strip(self._body, lines),
        )
        self._y += _GAP
        self._make_room(sum(part.height for part in strips))
        for part in strips:
            self._add(part)

    def paint(self, painter: QPainter, page: int) -> None:
        """The painter's unit is a 96th of an inch, from the corner of the sheet."""
        report, small = self._owners[page], Face(10)
        place, count = (1, 1) if report.posted else (page + 1, len(self))
        number = T("Page {page} of {pages}", page=place, pages=count).render(report.language or current_language())
        header = [
            Box(0, WIDTH, [small.shortened(str(report.header), 0.6 * WIDTH)], small, ink=FAINT_INK),
            Box(0, WIDTH, [str(report.title)], small, 1, ink=FAINT_INK),
        ]
        footer = [
            Box(0, WIDTH, [text], small, side, ink=FAINT_INK) for side, text in enumerate((str(report.footer), number))
        ]
        painter.setPen(QPen(QColor(RULE), 0.6))
        painter.drawLine(QLineF(LEFT, TOP - 16, LEFT + WIDTH, TOP - 16))
        body = ((y, paint, self._scales.get(page, 1)) for y, paint in self._pages[page])
        for y, paint, scale in [(-32, Strip(header).paint, 1), *body, (HEIGHT + 12, Strip(footer).paint, 1)]:
            painter.save()
            painter.translate(LEFT + (1 - scale) * WIDTH / 2, TOP + scale * y)
            painter.scale(scale, scale)
            paint(painter)
            painter.restore()
