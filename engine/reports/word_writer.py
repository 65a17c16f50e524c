"""Writes a report as a Word document that can be edited."""

import io
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from engine.base.disk import replacing
from engine.base.i18n import T, Words, joined, tr
from engine.base.progress import Progress
from engine.presentation.blocks import Block, Caution, Chapter, Finding, Heading, Paragraph, ResultTable
from engine.presentation.column_widths import column_widths
from engine.presentation.drawing import PAGE_HEIGHT, PALE, WIDTH, Drawing
from engine.presentation.figures import Figure
from engine.presentation.severity import Grade
from engine.reports.report import Report
from engine.tables.columns import storable

_TEXT_WIDTH = 174  # mm
_CELL_SLACK = 9  # pixels
_CAUTION_FILL = "#fff3c4"


def _rough_width(text: str) -> float:
    """In a table's type. The reader's own fonts are not known."""
    return sum(
        11.5 if ord(c) > 0x2E7F else 3.3 if c in "iljtfr I.,:()" else 8 if c.isupper() or c in "mw%" else 6.4
        for c in text
    )


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


def _write(paragraph: Any, words: Words, bold: bool = False, ink: str | None = None, size: float | None = None) -> None:
    run = paragraph.add_run(storable(str(words)))
    run.bold, run.font.size = bold or None, size and Pt(size)
    if ink:
        run.font.color.rgb = RGBColor.from_string(ink[1:])


def _field(paragraph: Any, code: str, text: str) -> None:
    """Word works its value out; `text` stands in until then."""
    instruction = _element("instrText")
    instruction.text = code
    for part in (_element("fldChar", fldCharType="begin"), instruction, _element("fldChar", fldCharType="separate")):
        paragraph.add_run()._r.append(part)
    paragraph.add_run(text)
    paragraph.add_run()._r.append(_element("fldChar", fldCharType="end"))


class _Writer:
    def __init__(self, report: Report) -> None:
        self.document: Any = docx.Document()
        properties, section = self.document.core_properties, self.document.sections[0]
        properties.title, properties.author, properties.comments = str(report.title), "TunnelRisk", ""
        section.page_width, section.page_height = Mm(210), Mm(297)
        section.left_margin = section.right_margin = Mm((210 - _TEXT_WIDTH) / 2)
        normal = self.document.styles["Normal"]
        normal.font.name, normal.font.size, normal.paragraph_format.space_after = "Arial", Pt(10), Pt(4)
        normal.element.rPr.rFonts.set(qn("w:eastAsia"), "Microsoft YaHei")
        _write(section.header.paragraphs[0], joined((report.header, report.title), " · "), size=8)
        footer = section.footer.paragraphs[0]
        before, between, after = tr("Page {page} of {pages}", page="\0", pages="\0").split("\0")
        for text, code in ((f"{report.footer} · {before}", "PAGE"), (between, "NUMPAGES")):
            _write(footer, text)
            _field(footer, code, "1")
        _write(footer, after)

    def _row(
        self,
        table: Any,
        texts: Sequence[Words | Grade],
        header: bool = False,
        fill: str | None = None,
        ink: str | None = None,
    ) -> None:
        row = table.add_row()
        row._tr.get_or_add_trPr().extend([_element("cantSplit"), *([_element("tblHeader")] if header else [])])
        for cell, text in zip(row.cells, texts, strict=True):
            own_fill, own_ink = (text.severity.colour, text.severity.ink) if isinstance(text, Grade) else (fill, ink)
            _write(
                cell.paragraphs[0],
                text.label if isinstance(text, Grade) else text,
                header,
                own_ink,
                8.5 if len(texts) > 1 else None,
            )
            cell.paragraphs[0].paragraph_format.space_after = Pt(1)
            if own_fill:
                cell._tc.get_or_add_tcPr().append(_element("shd", val="clear", fill=own_fill[1:]))

    def _table(self, shares: Sequence[float]) -> Any:
        table = self.document.add_table(0, len(shares), "Table Grid")
        table.autofit, margins = False, _element("tblCellMar")
        margins.extend(_element(side, w="50", type="dxa") for side in ("left", "right"))
        table._tbl.tblPr.insert_element_before(margins, "w:tblLook")
        for column, share in zip(table.columns, shares, strict=True):
            column.width = Mm(_TEXT_WIDTH * share / sum(shares))
        self.document.add_paragraph().paragraph_format.space_after = Pt(0)
        return table

    def opening(self, report: Report) -> None:
        if report.cover and report.logo:
            self.document.add_picture(io.BytesIO(report.logo), height=Mm(22))
        self.document.add_heading(str(report.title), 0)
        table = self._table((1, 3))
        for name, value in report.details:
            self._row(table, (name, value))
        if report.cover:
            self.signatures(report)
            contents = self.document.add_paragraph()
            contents.paragraph_format.page_break_before = True
            _write(contents, T("Contents"), bold=True, size=14)
            titles = "\n".join(str(block.text) for block in report.blocks if isinstance(block, Chapter))
            _field(self.document.add_paragraph(), 'TOC \\o "1-1" \\h', titles)

    def signatures(self, report: Report) -> None:
        table = self._table([1] * len(report.signatories))
        self._row(table, [role for role, _ in report.signatories], True, PALE)
        self._row(table, [f"{name}\n\n{tr('Signature:')}\n\n{tr('Date:')}" for _, name in report.signatories])

    def block(self, block: Block, picture: Callable[[], bytes], progress: Progress) -> None:
        if isinstance(block, Chapter | Heading):
            heading = self.document.add_heading(storable(str(block.text)), 1 if isinstance(block, Chapter) else 2)
            heading.paragraph_format.page_break_before = isinstance(block, Chapter)
        elif isinstance(block, Paragraph):
            _write(self.document.add_paragraph(), block.text)
        elif isinstance(block, Caution):
            self._row(self._table([1]), [T("Caution: {text}", text=block.text)], fill=_CAUTION_FILL)
        elif isinstance(block, Finding):
            table = self._table([1])
            self._row(
                table,
                [block.text],
                True,
                *((PALE, None) if block.severity is None else (block.severity.colour, block.severity.ink)),
            )
            if block.advice:
                self._row(table, [T("What to do: {advice}", advice=block.advice)])
        elif isinstance(block, ResultTable):
            self._caption(block.title)
            self._result_table(block, progress)
        elif isinstance(block, Figure | Drawing):
            self._caption(block.title if isinstance(block, Drawing) else "")
            share = (
                1
                if isinstance(block, Figure)
                else block.width * min(1, WIDTH / block.width, PAGE_HEIGHT / block.height) / WIDTH
            )
            self.document.add_picture(io.BytesIO(picture()), width=Mm(_TEXT_WIDTH * share))
            self.document.paragraphs[-1].alignment = WD_ALIGN_PARAGRAPH.CENTER

    def _caption(self, title: Words) -> None:
        if title:
            _write(paragraph := self.document.add_paragraph(), title, bold=True)
            paragraph.paragraph_format.keep_with_next = True

    def _result_table(self, block: ResultTable, progress: Progress) -> None:
        table = self._table(
            column_widths(block, WIDTH, _rough_width, lambda text: 1.1 * _rough_width(text), _CELL_SLACK)
        )
        self._row(table, [field.title for field in block.fields], True, PALE)
        for row in progress.track(range(block.length), block.length):
            self._row(table, [value if isinstance(value := f.value(row), Grade) else f.text(row) for f in block.fields])


def write_word(report: Report, picture_at: Callable[[int], bytes], path: Path, progress: Progress) -> None:
    """`picture_at` gives a PNG of the figure or drawing at a place among the blocks."""
    writer, count = _Writer(report), len(report.blocks)
    writer.opening(report)
    for place, block in enumerate(report.blocks):
        writer.block(block, lambda place=place: picture_at(place), progress.part(place / count, (place + 1) / count))  # type: ignore[misc]
    if not report.cover:
        writer.signatures(report)
    with replacing(path) as draft:
        writer.document.save(str(draft))
