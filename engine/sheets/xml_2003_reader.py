"""Reads XML Spreadsheet 2003, which is often named .xls."""

from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from engine.base.progress import Progress
from engine.sheets.number_formats import PLAIN, format_of
from engine.sheets.sheet import MAX_COLUMNS, Concealed, Formula, Merge, Sheet, check_size, damaged
from engine.sheets.styled_text import Font, as_read, text_cell
from engine.sheets.xlsx_package import Style
from engine.sheets.xml_reader import parse_xml
from engine.tables.columns import Cell

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


def _get(element: Element | None, key: str, default: str = "") -> str:
    return default if element is None else element.get(_SS + key, element.get(key, default))


def _style(element: Element) -> Style:
    code = _get(element.find(_SS + "NumberFormat"), "Format")
    is_named = (
        code.replace(" ", "").replace("/", "").isalpha()
    )  # as General, Fixed or Short Date; the type tells a date
    number_format = format_of(0, "0%") if code == "Percent" else PLAIN if is_named else format_of(0, code)
    return Style(number_format, Font(_get(element.find(_SS + "Font"), "StrikeThrough") == "1"))


def _runs(element: Element, font: Font) -> Iterator[tuple[str, Font]]:
    yield element.text or "", font
    for child in element:
        tag = child.tag.rpartition("}")[2]
        yield from _runs(child, Font(font.struck or tag == "S", font.raised or tag == "Sup"))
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


def _shown(kind: str, text: str, style: Style) -> Cell:
    if kind == "Number" and text:
        return style.format.shown(float(text), False)
    if kind == "DateTime":
        return text.replace("T", " ").partition(".")[0].removesuffix(" 00:00:00").removeprefix("1899-12-31 ")
    return ("TRUE" if text == "1" else "FALSE") if kind == "Boolean" else text_cell(text)


def _sheet(worksheet: Element, styles: Mapping[str, Style], progress: Progress) -> Sheet:
    name, table, count = _get(worksheet, "Name"), next(iter(worksheet.findall(_SS + "Table")), Element("")), 0
    rows, merges, concealed = list[list[Cell]](), list[Merge](), Concealed()
    for at, column in _indexed(table, "Column", "Span"):
        last = min(at + int(_get(column, "Span", "0")) + 1, MAX_COLUMNS)
        concealed.columns.update(range(at, last) if _get(column, "Hidden") == "1" else ())
    for row, line in progress.track(_indexed(table, "Row", "Span"), len(table)):
        check_size(name, row + 1, count)
        rows += ([] for _ in range(row + 1 - len(rows)))
        concealed.rows.update([row] if _get(line, "Hidden") == "1" else [])
        for at, element in (pair for pair in _indexed(line, "Cell", "MergeAcross") if pair[0] < MAX_COLUMNS):
            down, across = (int(_get(element, key, "0")) for key in ("MergeDown", "MergeAcross"))
            merges += [Merge(row, at, row + down, at + across)] if down or across else []
            data, style = element.find(_SS + "Data"), styles.get(_get(element, "StyleID"), Style())
            cell: Cell = Formula(formula) if (formula := _get(element, "Formula")) else None
            if data is not None:
                cell = _shown(_get(data, "Type"), text, style) if (text := as_read(_runs(data, style.font))) else None
                if not text and "".join(data.itertext()):
                    concealed.struck.setdefault(row, []).append(at)
            if cell is not None:
                rows[row] += [None] * (at + 1 - len(rows[row]))
                rows[row][at] = cell
        count += len(rows[row])
    hidden = any(one.tag.endswith("}Visible") and "Hidden" in (one.text or "") for one in worksheet.findall("*/*"))
    return Sheet(name, rows, merges, hidden, concealed=concealed)


def read_xml_2003(name: str, content: bytes, progress: Progress) -> list[Sheet]:
    root = parse_xml(name, content)
    styles = {_get(one, "ID"): _style(one) for one in root.iter(_SS + "Style")}
    try:
        return [_sheet(worksheet, styles, progress) for worksheet in root.findall(_SS + "Worksheet")]
    except ValueError as error:
        raise damaged(name) from error
