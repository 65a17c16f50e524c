"""Puts a report onto A4 pages. It may run in a worker; only `draw_figures` needs the window's thread."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QLineF
from PySide6.QtGui import QColor, QPainter, QPen, QPicture

from engine.base.i18n import T, Text, current_language, speaking
from engine.base.progress import Progress
from engine.presentation.blocks import Block, Caption, Chapter, Heading, Opinion, Paragraph, ResultTable
from engine.presentation.drawing import WIDTH
from engine.presentation.figures import Figure
from engine.reports import paper
from engine.reports.paper import GAP, LEFT, PORTRAIT, TOP, Pagination, Sheet
from engine.reports.report import Report
from gui.report.paging import Piece, Placed, paginate
from gui.report.setting import Setter, spaced
from gui.report.text import Box, Face, Strip, check_font
from gui.theme import FAINT_INK, RULE

DOTS_PER_INCH = 96
Drawings = Mapping[int, QPicture]  # by the figure's place among the blocks


def draw_figures(report: Report, enlargement: float = 1) -> Drawings:
    from gui.plots.view import record  # loads pyqtgraph

    return {
        place: record(block, WIDTH, None, enlargement)
        for place, block in enumerate(report.blocks)
        if isinstance(block, Figure)
    }


def _stays_with_the_last(blocks: Sequence[Block], place: int) -> bool:
    """A caption with its picture, and a heading's opening line with the table that it introduces."""
    match blocks[max(place - 2, 0) : place + 1]:
        case [*_, Caption() | Opinion()] | [Chapter() | Heading(), Paragraph(), ResultTable()]:
            return True
    return False


@dataclass(frozen=True)
class _Page:
    report: Report
    sheet: Sheet
    placed: Sequence[Placed]
    scale: float = 1


class Pages:
    def __init__(self, reports: Sequence[Report], drawings: Drawings, progress: Progress) -> None:
        """Several reports, such as a notice for each face, each start a page. Only the first may have figures."""
        check_font()
        self.report, self.drawings, self.pagination = reports[0], drawings, Pagination()
        self._setter, self._pages = Setter(), list[_Page]()
        for report in reports:
            with speaking(report.language or current_language()):
                (self._add_notice if report.posted else self._add_report)(report, progress)

    def __len__(self) -> int:
        return len(self._pages)

    def sheet(self, page: int) -> Sheet:
        return self._pages[page].sheet

    def fill(self, page: int) -> float:
        """The share of its depth that is used."""
        return self._pages[page].placed[-1].bottom / self.sheet(page).depth

    def _add_notice(self, report: Report, progress: Progress) -> None:
        """A second page would not be posted, so a long one is printed smaller."""
        setter = self._setter
        setter.body = paper.NOTICE_BODY
        pieces = setter.line(report.title, paper.TITLE, True, 0.5)
        pieces += [piece for block in report.blocks for piece in setter.block(block, None, progress.part(0, 0))]
        (placed,) = paginate([*pieces, *setter.details(report), *setter.signatures(report)], math.inf)
        self._pages.append(_Page(report, PORTRAIT, placed, min(1, PORTRAIT.depth / placed[-1].bottom)))

    def _add_pages(self, report: Report, pieces: Sequence[Piece]) -> None:
        sheet, found = self._setter.sheet, self.pagination
        for placed in paginate(pieces, sheet.depth) if pieces else ():
            self._pages.append(_Page(report, sheet, placed))
            own = [one for one in placed if one.piece.block is not None]
            for one in own:
                block = one.piece.block or 0
                if one is own[0] and block not in found.pages:
                    found.starts_page.add(block)
                elif one is own[0] and one.piece.row is not None:
                    found.turns.setdefault(block, []).append(one.piece.row)
                found.pages.setdefault(block, len(self))
                if one.piece.shrinks:
                    found.scales[block] = one.scale

    def _add_front(self, report: Report) -> None:
        setter = self._setter
        title = spaced(setter.line(report.title, paper.COVER, True, 0.5), 0, 140)
        self._add_pages(
            report, [setter.logo(report), *title, *spaced(setter.details(report), 0, 200), *setter.signatures(report)]
        )
        pieces = setter.block(report.revisions, None, Progress()) if report.revisions else []
        pieces += spaced(setter.line(paper.CONTENTS, paper.CHAPTER, True), GAP, stays=True)
        for place, heading in paper.contents(report.blocks).items():
            pieces.append(setter.entry_of_contents(heading, partial(self.pagination.pages.__getitem__, place)))
        self._add_pages(report, pieces)

    def _add_report(self, report: Report, progress: Progress) -> None:
        setter, pieces, count = self._setter, list[Piece](), len(report.blocks)
        if report.cover:
            self._add_front(report)
        else:
            pieces += [*setter.line(report.title, paper.TITLE, True, 0.5), *setter.details(report)]
        for place, block in enumerate(report.blocks):
            if isinstance(block, Chapter) and block.new_page:
                self._add_pages(report, pieces)
                pieces, setter.sheet = [], paper.LANDSCAPE if block.landscape else PORTRAIT
            if pieces and _stays_with_the_last(report.blocks, place):
                pieces[-1].stays_with_next = True
            for piece in setter.block(
                block, self.drawings.get(place), progress.part(place / count, (place + 1) / count)
            ):
                piece.block = place
                pieces.append(piece)
            if isinstance(block, ResultTable):
                self.pagination.widths[place] = setter.widths
        if not report.cover:
            pieces[-1].stays_with_next = True  # so that nobody signs a page with nothing else on it
            pieces += setter.signatures(report)
        self._add_pages(report, pieces)

    def warnings(self) -> list[Text]:
        missing = sorted({character for face in self._setter.faces for character in face.missing()})
        if not missing:
            return []
        codes = ", ".join(f"{character} (U+{ord(character):04X})" for character in missing[:10])
        return [T("No font on this machine has these characters, so they print as boxes: {codes}", codes=codes)]

    def _margins(self, number: int) -> tuple[Strip, Strip]:
        page, small = self._pages[number], Face(paper.MARGINAL)
        report, room = page.report, page.sheet.room
        place, count = (1, 1) if report.posted else (number + 1, len(self))
        counted = T("Page {page} of {pages}", page=place, pages=count).render(report.language or current_language())
        texts = (small.shortened(str(report.header), 0.6 * room), str(report.title)), (str(report.footer), counted)
        header, footer = (
            Strip([Box(0, room, [text], small, side, ink=FAINT_INK) for side, text in enumerate(pair)])
            for pair in texts
        )
        return header, footer

    def paint(self, painter: QPainter, number: int) -> None:
        """The painter's unit is a 96th of an inch, from the corner of the sheet."""
        page, (header, footer) = self._pages[number], self._margins(number)
        room = page.sheet.room
        is_cover = page.report.cover and not number
        if not is_cover:
            painter.setPen(QPen(QColor(RULE), 0.6))
            painter.drawLine(QLineF(LEFT, TOP - 16, LEFT + room, TOP - 16))
        head = [] if is_cover else [(-32, header.paint, 1)]
        body = [(page.scale * one.y, one.piece.paint, page.scale * one.scale) for one in page.placed]
        foot = [(page.sheet.depth + 12, footer.paint, 1)]
        for y, paint, scale in [*head, *body, *foot]:
            painter.save()
            painter.translate(LEFT + (1 - scale) * room / 2, TOP + y)
            painter.scale(scale, scale)
            paint(painter)
            painter.restore()
