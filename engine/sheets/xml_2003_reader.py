"""Reads XML Spreadsheet 2003, which is often named .xls."""

import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from engine.base.progress import Progress
from engine.sheets.grid import UNSTYLED, Grid, Style
from engine.sheets.number_formats import PERCENTAGE, PLAIN, format_of, written_date
from engine.sheets.sheet import MAX_COLUMNS, Sheet
from engine.sheets.styled_text import Font
from engine.sheets.xml_parts import size_of
from engine.sheets.xml_reader import parse_xml

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_NAMED_FORMAT = re.compile(r"[A-Za-z /]+")  # as General, Fixed or Short Date; a cell's type tells a date


def _get(element: Element | None, key: str, default: str = "") -> str:
    return default if element is None else element.get(_SS + key, element.get(key, default))


def _size(element: Element, key: str) -> float:
    return 0 if _get(element, "Hidden") == "1" else size_of(_get(element, key))


def _style(element: Element, parent: Style) -> Style:
    number_format, font = parent
    if (own := element.find(_SS + "NumberFormat")) is not None:
        code = _get(own, "Format")
        number_format = (
            PERCENTAGE if code == "Percent" else PLAIN if _NAMED_FORMAT.fullmatch(code) else format_of(0, code)
        )
    if (own := element.find(_SS + "Font")) is not None:
        level = _get(own, "VerticalAlign")
        font = Font(_get(own, "StrikeThrough") == "1", level == "Superscript", level == "Subscript")
    return Style(number_format, font)


def _runs(element: Element, font: Font) -> Iterator[tuple[str, Font]]:
    yield element.text or "", font
    for child in element:
        tag = child.tag.rpartition("}")[2]
        yield from _runs(
            child, Font(font.struck or tag == "S", font.raised or tag == "Sup", font.lowered or tag == "Sub")
        )
        yield child.tail or "", font


def _indexed(parent: Element, tag: str, spread: str) -> Iterator[tuple[int, Element]]:
    """Each has the place after the last, unless it gives its own."""
    at = 0
    for element in parent.findall(_SS + tag):
        at = int(_get(element, "Index", str(at + 1))) - 1
        if at < 0:
            raise ValueError(at)
        yield at, element
        at += 1 + int(_get(element, spread, "0"))


def _place(grid: Grid, row: int, column: int, cell: Element, style: Style) -> None:
    data = cell.find(_SS + "Data")
    kind, text = _get(data, "Type"), "" if data is None else "".join(data.itertext()).strip()
    if (formula := _get(cell, "Formula")) and text:
        grid.calculated(row, column, kind == "Number" and text == "0")
    if formula and not text and kind != "String":
        grid.uncalculated(row, column, style, formula)
    elif data is None or not text:
        return
    elif kind == "Number":
        grid.written_number(row, column, text, style)
    elif kind == "Boolean":
        grid.word(row, column, "TRUE" if text == "1" else "FALSE", style)
    elif kind in ("DateTime", "Error"):
        grid.word(row, column, written_date(text) if kind == "DateTime" else text, style)
    else:
        grid.text(row, column, list(_runs(data, style.font)), style)


def _sheet(worksheet: Element, styles: Mapping[str, Style], progress: Progress) -> Sheet:
    grid, table = Grid(_get(worksheet, "Name")), next(iter(worksheet.findall(_SS + "Table")), Element(""))
    column_styles: dict[int, str] = {}
    for at, column in _indexed(table, "Column", "Span"):
        last = min(at + int(_get(column, "Span", "0")), MAX_COLUMNS)
        column_styles |= dict.fromkeys(range(at, last + 1), _get(column, "StyleID"))
        grid.set_width(at, last, _size(column, "Width"))
    for row, line in progress.track(_indexed(table, "Row", "Span"), len(table)):
        grid.set_height(row, _size(line, "Height"))
        for at, cell in _indexed(line, "Cell", "MergeAcross"):
            down, across = (int(_get(cell, key, "0")) for key in ("MergeDown", "MergeAcross"))
            if down or across:
                grid.merge(row, at, row + down, at + across)
            # Excel names a cell's style only where it differs from that of its row or column.
            style = _get(cell, "StyleID") or _get(line, "StyleID") or column_styles.get(at) or _get(table, "StyleID")
            _place(grid, row, at, cell, styles.get(style or "Default", UNSTYLED))
    return grid.sheet(
        any(one.tag.endswith("}Visible") and "Hidden" in (one.text or "") for one in worksheet.findall("*/*"))
    )


def read_xml_2003(name: str, content: bytes, progress: Progress) -> list[Sheet]:
    root, styles = parse_xml(name, content), dict[str, Style]()
    for one in root.iter(_SS + "Style"):
        styles[_get(one, "ID")] = _style(one, styles.get(_get(one, "Parent", "Default"), UNSTYLED))
    return [_sheet(worksheet, styles, progress) for worksheet in root.findall(_SS + "Worksheet")]
