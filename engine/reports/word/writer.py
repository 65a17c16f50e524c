"""Turns a report's blocks into paragraphs and tables."""

import io
from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_ALIGN_PARAGRAPH

from engine.base.disk import replacing
from engine.base.i18n import T, Words, joined, tr
from engine.base.progress import Progress
from engine.presentation import blocks as kinds
from engine.presentation.blocks import ResultTable
from engine.presentation.drawing import PALE, WIDTH, Drawing
from engine.presentation.figures import Figure
from engine.presentation.severity import Grade
from engine.reports import paper
from engine.reports.paper import Pagination, Sheet
from engine.reports.report import Report
from engine.reports.word import markup
from engine.reports.word.markup import AFTER_SHADING, dots, element, write
from engine.reports.word.styles import BOXED, PICTURE, SPACER, TOC_HEADING, blank_document, table_style
from engine.tables.columns import storable

_CAUTION_FILL = "#fff3c4"
_SLACK = 24  # by which a page is deeper than the PDF's
_LEFT, _CENTRE, _RIGHT = WD_ALIGN_PARAGRAPH.LEFT, WD_ALIGN_PARAGRAPH.CENTER, WD_ALIGN_PARAGRAPH.RIGHT


class _Writer:
    def __init__(self, report: Report, pagination: Pagination, picture_at: Callable[[int], bytes]) -> None:
        self._report, self._pagination, self._picture_at = report, pagination, picture_at
        self.document = blank_document(str(report.title), report.signatories[0][1])
        self._style_ids = {style.name: style.style_id for style in self.document.styles}
        self._turns_page, self._sheet = False, paper.PORTRAIT
        self._lay(section := self.document.sections[0], paper.PORTRAIT)
        section.different_first_page_header_footer = report.cover
        write(section.header.paragraphs[0], joined((report.header, report.title), " · "))
        footer = section.footer.paragraphs[0]
        before, between, after = tr("Page {page} of {pages}", page="\0", pages="\0").split("\0")
        for text, code in ((f"{report.footer} · {before}", "PAGE"), (between, "NUMPAGES")):
            write(footer, text)
            markup.field(footer, code, "1")
        write(footer, after)

    def _lay(self, section: Any, sheet: Sheet) -> None:
        self._sheet = sheet
        section.orientation = WD_ORIENT.LANDSCAPE if sheet.width > sheet.height else WD_ORIENT.PORTRAIT
        section.page_width, section.page_height = dots(sheet.width), dots(sheet.height)
        section.left_margin, section.right_margin = dots(paper.LEFT), dots(paper.RIGHT)
        section.top_margin, section.bottom_margin = dots(paper.TOP - _SLACK / 2), dots(paper.BOTTOM - _SLACK / 2)
        section.header_distance, section.footer_distance = dots(36), dots(30)

    def _paragraph(self, style: str, words: Words = "", bold: bool = False, ink: str | None = None) -> Any:
        paragraph = self.document.add_paragraph()
        paragraph._p.style = self._style_ids[style]  # by name, python-docx would search the styles each time
        paragraph.paragraph_format.page_break_before = self._turns_page or None
        self._turns_page = False
        if words:
            write(paragraph, words, bold, ink)
        return paragraph

    def _boxed(self, words: Words, fill: str | None = None, ink: str | None = None, bold: bool = False) -> Any:
        paragraph = self._paragraph(BOXED, words, bold, ink)
        if fill:
            paragraph._p.pPr.insert_element_before(markup.shading(fill), *AFTER_SHADING)
        return paragraph

    def _table(self, widths: Sequence[float]) -> Any:
        if self._turns_page:
            self._paragraph(SPACER)
        table = self.document.add_table(0, len(widths), "Table Grid")
        table.autofit, margins = False, element("tblCellMar")
        sides = (("top", "20"), ("left", "50"), ("bottom", "20"), ("right", "50"))
        margins.extend(element(side, w=width, type="dxa") for side, width in sides)
        table._tbl.tblPr.insert_element_before(margins, "w:tblLook")
        for column, width in zip(table.columns, widths, strict=True):
            column.width = dots(self._sheet.room * width / sum(widths))
        self._paragraph(SPACER)
        return table

    def _row(
        self, table: Any, size: int, texts: Sequence[Words | Grade], aligns: Sequence[Any] = (), heads: bool = False
    ) -> None:
        row = table.add_row()
        row._tr.get_or_add_trPr().extend([element("cantSplit"), *([element("tblHeader")] if heads else [])])
        for at, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
            fill, ink = (text.severity.colour, text.severity.ink) if isinstance(text, Grade) else (heads and PALE, None)
            paragraph = cell.paragraphs[0]
            paragraph._p.style = self._style_ids[table_style(size)]
            if aligns and aligns[at] is not _LEFT:
                paragraph.alignment = aligns[at]
            write(paragraph, text.label if isinstance(text, Grade) else text, heads, ink)
            if fill:
                cell._tc.get_or_add_tcPr().append(markup.shading(fill))

    def _to_sign(self, roles: Sequence[Words], texts: Sequence[str]) -> None:
        table = self._table([1] * len(roles))
        self._row(table, paper.BODY, roles, heads=True)
        self._row(table, paper.BODY, texts)

    def signatures(self) -> None:
        roles, names = zip(*self._report.signatories, strict=True)
        self._to_sign(roles, [*map(paper.to_sign, names)])

    def opening(self) -> None:
        report = self._report
        if report.cover and report.logo:
            self._paragraph(PICTURE).add_run().add_picture(io.BytesIO(report.logo), height=dots(90))
        title = self._paragraph("Title", report.title).paragraph_format
        title.space_before, title.space_after = (dots(170), dots(140)) if report.cover else (None, None)
        table = self._table((1, 3))
        for detail in report.details:
            self._row(table, paper.BODY, detail)
        if report.cover:
            self._paragraph(SPACER).paragraph_format.space_after = dots(110)
            self.signatures()
            self._turns_page = True
            if report.revisions:
                self._result_table(report.revisions, (1, 1.4, 4, 1.4), (), Progress())
            self._contents()

    def _contents(self) -> None:
        paragraph = self._paragraph(TOC_HEADING, paper.CONTENTS)
        entries = paper.contents(self._report.blocks)
        for number, (place, heading) in enumerate(entries.items()):
            paragraph = self._paragraph("toc 1" if isinstance(heading, kinds.Chapter) else "toc 2")
            if not number:
                markup.open_field(paragraph, 'TOC \\o "1-2" \\h \\z')
            first = len(paragraph.runs)
            write(paragraph, f"{heading.text}\t")
            markup.field(paragraph, f"PAGEREF {markup.bookmark_name(place)} \\h", str(self._pagination.pages[place]))
            markup.link(paragraph, paragraph.runs[first:], place)
        if entries:
            markup.close_field(paragraph)

    def _heading(self, block: kinds.Chapter | kinds.Heading, place: int) -> None:
        if isinstance(block, kinds.Chapter) and block.new_page:
            sheet = paper.LANDSCAPE if block.landscape else paper.PORTRAIT
            self._turns_page = True
            if sheet is not self._sheet:
                self._lay(section := self.document.add_section(), sheet)
                section.different_first_page_header_footer = False
                self.document.paragraphs[-1].style, self._turns_page = SPACER, False
        level = 1 if isinstance(block, kinds.Chapter) else 3 if block.minor else 2
        markup.bookmark(self._paragraph(f"Heading {level}", str(block.text) or " "), place)

    def _picture(self, block: Figure | Drawing, place: int) -> None:
        if isinstance(block, Drawing) and block.title:
            self._paragraph("Caption", block.title)
        width = WIDTH if isinstance(block, Figure) else block.width * paper.scale_of(block)
        picture, scale = io.BytesIO(self._picture_at(place)), self._pagination.scales.get(place, 1)
        inline = self._paragraph(PICTURE).add_run().add_picture(picture, width=dots(width * scale))._inline
        inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
        captions = (one.text for one in self._report.blocks[place + 1 : place + 2] if isinstance(one, kinds.Caption))
        inline.docPr.set("descr", storable(str(next(captions, block.title))))

    def _finding(self, block: kinds.Finding) -> None:
        fill, ink = (PALE, None) if block.severity is None else (block.severity.colour, block.severity.ink)
        self._boxed(block.text, fill, ink, bold=True).paragraph_format.keep_with_next = bool(block.advice)
        if block.advice:
            self._boxed(T("What to do: {advice}", advice=block.advice))
        self._paragraph(SPACER)  # or the next box would join this one

    def _result_table(
        self, block: ResultTable, widths: Sequence[float], turns: Sequence[int], progress: Progress
    ) -> None:
        """It goes on as another table on each new page, since only Word turns a page inside one."""
        size, centred = paper.type_for(block, self._sheet.room), [_CENTRE] * len(block.fields)
        if block.title:
            self._paragraph("Caption", block.title)
        for start, stop in pairwise([0, *turns, block.length]):
            self._turns_page |= start > 0
            if start and block.title:
                self._paragraph("Caption", paper.continued(block.title))
            self._row(table := self._table(widths), size, [one.title for one in block.fields], centred, heads=True)
            for row in range(start, stop):
                progress.report(row / block.length)
                values = [one.value(row) for one in block.fields]
                texts = [
                    v if isinstance(v, Grade) else one.text(row) for v, one in zip(values, block.fields, strict=True)
                ]
                self._row(
                    table,
                    size,
                    texts,
                    centred if block.even else [_RIGHT if isinstance(v, float | int) else _LEFT for v in values],
                )

    def block(self, block: kinds.Block, place: int, progress: Progress) -> None:
        follows_pdf = self._report.cover  # only a list of contents needs it
        self._turns_page = follows_pdf and place in self._pagination.starts_page
        if isinstance(block, kinds.Chapter | kinds.Heading):
            self._heading(block, place)
        elif isinstance(block, kinds.Caption):
            self._paragraph("Caption", block.text).paragraph_format.keep_with_next = False
        elif isinstance(block, kinds.Paragraph):
            self._paragraph("Normal", block.text)
        elif isinstance(block, kinds.Caution):
            self._boxed(T("Caution: {text}", text=block.text), _CAUTION_FILL)
            self._paragraph(SPACER)
        elif isinstance(block, kinds.Finding):
            self._finding(block)
        elif isinstance(block, kinds.Opinion):
            self._to_sign([block.text], [paper.to_give_an_opinion(block.name)])
        elif isinstance(block, ResultTable):
            turns = sorted(set(self._pagination.turns.get(place, ())) - {0}) if follows_pdf else ()
            self._result_table(block, self._pagination.widths[place], turns, progress)
        elif isinstance(block, Figure | Drawing):
            self._picture(block, place)


def write_word(
    report: Report, pagination: Pagination, picture_at: Callable[[int], bytes], path: Path, progress: Progress
) -> None:
    """`picture_at` gives a PNG of the figure or drawing at a place among the blocks."""
    writer, count = _Writer(report, pagination, picture_at), len(report.blocks)
    writer.opening()
    for place, block in enumerate(report.blocks):
        writer.block(block, place, progress.part(place / count, (place + 1) / count))
    if not report.cover:
        writer.signatures()
    with replacing(path) as draft:
        writer.document.save(str(draft))
