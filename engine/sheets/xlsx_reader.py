"""Reads .xlsx and .xlsm files as Excel shows them.

The libraries at hand either drop formats, struck text and hidden rows, or refuse a file for one odd style. So the
sheets are read here, in one pass of expat.
"""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element
from xml.parsers.expat import ExpatError

from engine.base.progress import Progress
from engine.sheets.grid import POINTS_IN_A_CHARACTER, UNSTYLED, Grid, Style
from engine.sheets.number_formats import written_date
from engine.sheets.sheet import MAX_COLUMNS, MAX_ROWS, Sheet, or_else
from engine.sheets.styled_text import Font, Runs
from engine.sheets.xlsx_package import ListedSheet, Package, SheetPart, cell_styles
from engine.sheets.xml_parts import TRUE, Attributes, chunks, parsed, parser_for, read_part, size_of

# Sheets often carry millions of these below their table. One stays if the next cell has no address of its own.
_ONLY_FORMATTED = re.compile(rb'<c r="[^<>]*/>(?=<c r=|</row>)')
_ESCAPE = re.compile(r"_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")
_DIGITS, _ZEROS = "0123456789", ("0", "0.0")


class _Styles(NamedTuple):
    cells: Mapping[str, Style]
    striking: Collection[str]  # of those that conditional formats apply


class _Book(NamedTuple):
    name: str
    strings: list[Runs]
    styles: _Styles
    from_1904: bool
    asks_to_be_calculated: bool


def read_xlsx(package: Package, progress: Progress) -> list[Sheet]:
    archive, root, path = package.archive, parsed(package.archive, package.book), package.part("sharedStrings")

    def strings(source: IO[bytes]) -> list[Runs]:
        (reader := _Strings()).scan(archive.name, source, lambda _: progress.check())
        return reader.found

    book = _Book(
        archive.name,
        or_else(lambda: read_part(archive, path, strings), []) if path else [],
        package.styles(lambda path: _styles(parsed(archive, path)), _Styles({}, ())),
        any(one.get("date1904") in TRUE for one in root.findall("workbookPr")),
        any(one.get("fullCalcOnLoad") in TRUE for one in root.findall("calcPr")),
    )

    def sheet(part: SheetPart, share: Progress) -> Sheet:
        size = archive.size(part.path)
        return read_part(archive, part.path, lambda source: _Cells(book, part).sheet(source, size, share))

    listed = [
        ListedSheet(one.get("name", ""), one.get("id", ""), one.get("state", "").lower() in ("hidden", "veryhidden"))
        for one in root.iter("sheet")
    ]
    return package.sheets(listed, sheet, progress)


def _index(element: Element, key: str) -> int:
    return int(text) if (text := element.get(key, "0").strip()).isdecimal() else 0


def _font(element: Element) -> Font:
    return Font(
        any(one.get("val", "1") in TRUE for one in element.iter("strike")),
        any(one.get("val") == "superscript" for one in element.iter("vertAlign")),
        any(one.get("val") == "subscript" for one in element.iter("vertAlign")),
    )


def _styles(root: Element) -> _Styles:
    styles = cell_styles(
        {_index(one, "numFmtId"): one.get("formatCode") for one in root.findall("numFmts/numFmt")},
        dict(enumerate(map(_font, root.findall("fonts/font")))),
        ((_index(one, "numFmtId"), _index(one, "fontId")) for one in root.findall("cellXfs/xf")),
    )
    striking = {str(index) for index, one in enumerate(root.findall("dxfs/dxf")) if _font(one).struck}
    return _Styles({str(index): style for index, style in styles.items()}, striking)


@lru_cache(maxsize=MAX_COLUMNS)
def _column(written: str) -> int:
    if not re.fullmatch("[A-Z]{1,7}", letters := written.strip("$").upper()):
        raise ValueError(written)
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _position(address: str) -> tuple[int, int]:
    letters = address.rstrip(_DIGITS)
    return int(address[len(letters) :]) - 1, _column(letters)


def _area(written: str) -> tuple[int, int, int, int]:
    first, _, last = written.partition(":")
    if last and not any(map(str.isdigit, written)):  # whole columns
        return 0, _column(first), MAX_ROWS - 1, _column(last)
    return *_position(first), *_position(last or first)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


class _Strings:
    """The shared strings. A sheet's own strings are written in the same way."""

    def __init__(self) -> None:
        self.found: list[Runs] = []
        self._text: list[str] = []
        self._runs: list[tuple[str, Font | None]] = []
        self._font: Font | None = None
        self._is_phonetic = False

    def scan(self, name: str, source: IO[bytes], goes_on: Callable[[int], bool | None]) -> None:
        parser = parser_for(name, self, self._text.append)
        for chunk in chunks(source):
            if goes_on(source.tell()) is False:
                return
            parser.Parse(_ONLY_FORMATTED.sub(b"", chunk))
        parser.Parse(b"", True)

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "t":
            self._text.clear()
        elif tag == "rPr":
            self._font = Font()
        elif tag == "strike" and self._font:
            self._font = self._font._replace(struck=attributes.get("val", "1") in TRUE)
        elif tag == "vertAlign" and self._font:
            self._font = Font(
                self._font.struck, *(attributes.get("val") == one for one in ("superscript", "subscript"))
            )
        elif tag == "rPh":
            self._is_phonetic = True
        elif ":" in tag:
            self.start(tag.partition(":")[2], attributes)

    def end(self, tag: str) -> None:
        if tag == "t" and not self._is_phonetic:
            self._runs.append((_unescaped("".join(self._text)), self._font))
            self._font = None
        elif tag == "rPh":
            self._is_phonetic = False
        elif tag == "si":
            self.found.append(self._runs)
            self._runs = []
        elif ":" in tag:
            self.end(tag.partition(":")[2])


class _Cells(_Strings):
    def __init__(self, book: _Book, part: SheetPart) -> None:
        super().__init__()
        self._book, self._part, self._grid = book, part, Grid(part.name, book.from_1904)
        self._row = self._at = -1
        self._row_digits, self._has_all_cells = "", False
        self._cell: Attributes = {}
        self._conditional: list[str] = []
        self._value: str | None = None
        self._formula: str | None = None

    def sheet(self, source: IO[bytes], size: int, progress: Progress) -> Sheet:
        def goes_on(position: int) -> bool:
            progress.report(min(position / size, 1))
            return not self._grid.is_output

        try:
            self.scan(self._book.name, source, goes_on)
        except ExpatError:
            if not self._has_all_cells:
                raise
            return self._grid.sheet(self._part.hidden, unstyled=True)  # its merges may be lost
        return self._grid.sheet(self._part.hidden)

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            if address := attributes.get("r"):
                letters = address.rstrip(_DIGITS)
                self._at = _column(letters)
                if (digits := address[len(letters) :]) != self._row_digits and digits:
                    self._row, self._row_digits = int(digits) - 1, digits
            else:
                self._at += 1
            self._cell, self._value, self._formula = attributes, None, None
        elif tag in ("v", "f"):
            self._text.clear()
        elif tag == "row":
            self._row_digits, self._at = attributes.get("r", ""), -1
            self._row = int(float(self._row_digits)) - 1 if self._row_digits else self._row + 1
            self._grid.set_height(self._row, 0 if attributes.get("hidden") in TRUE else size_of(attributes.get("ht")))
        elif tag == "mergeCell":
            with suppress(ValueError):  # one that names no cells merges none
                self._grid.merge(*_area(attributes.get("ref", "")))
        elif tag == "conditionalFormatting":
            self._conditional = attributes.get("sqref", "").split()
        elif tag == "cfRule" and attributes.get("dxfId") in self._book.styles.striking:
            for area in self._conditional:
                with suppress(ValueError):
                    self._grid.may_be_struck(*_area(area))
        elif tag == "col":
            width = 0 if attributes.get("hidden") in TRUE else size_of(attributes.get("width")) * POINTS_IN_A_CHARACTER
            with suppress(ValueError, OverflowError):
                first = attributes.get("min", "")
                self._grid.set_width(int(float(first)) - 1, int(float(attributes.get("max", first))) - 1, width)
        else:
            super().start(tag, attributes)

    def end(self, tag: str) -> None:
        if tag == "v":
            self._value = "".join(self._text)
        elif tag == "c":
            self._end_cell()
        elif tag == "f":
            self._formula = "".join(self._text)
        elif tag == "sheetData":
            self._has_all_cells = True
        elif tag != "row":
            super().end(tag)

    def _end_cell(self) -> None:
        kind, value, grid = self._cell.get("t", "n"), self._value, self._grid
        style = self._book.styles.cells.get(self._cell.get("s", "0"), UNSTYLED)
        lacks_result = self._formula is not None and self._lacks_result(kind, value)
        if self._formula is not None and value and not lacks_result:
            grid.calculated(self._row, self._at, kind == "n" and value in _ZEROS)
        if self._runs:
            grid.text(self._row, self._at, self._runs, style)
            self._runs = []
        elif lacks_result:
            grid.uncalculated(self._row, self._at, style, self._formula or "")
        elif not value:
            return
        elif kind == "n":
            grid.written_number(self._row, self._at, value, style)
        elif kind == "s":
            if (index := int(value)) < 0:
                raise IndexError(index)
            grid.text(self._row, self._at, self._book.strings[index], style)
        elif kind == "b":
            grid.word(self._row, self._at, "TRUE" if value.lower() in TRUE else "FALSE", style)
        elif kind in ("d", "e"):
            grid.word(self._row, self._at, written_date(value) if kind == "d" else value, style)
        else:
            grid.text(self._row, self._at, [(_unescaped(value), None)], style)

    def _lacks_result(self, kind: str, value: str | None) -> bool:
        """Programs that cannot calculate store 0, and ask Excel to do it when the file is opened."""
        if kind == "str":
            return value is None
        return not value or (value in _ZEROS and kind == "n" and self._book.asks_to_be_calculated)
