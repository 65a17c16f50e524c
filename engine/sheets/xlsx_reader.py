"""Reads .xlsx and .xlsm files as Excel shows them.

The libraries at hand either drop formats, struck text and hidden rows, or refuse a file for one odd style. So the
sheets are read here, in one pass of expat.
"""

import io
import re
import zipfile
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import IO, NoReturn
from xml.parsers import expat

from engine.base.disk import too_large
from engine.base.problems import FileError
from engine.base.progress import Cancelled, Progress
from engine.sheets.sheet import MAX_COLUMNS, Concealed, Formula, Merge, Sheet, check_size, damaged, is_output_mark
from engine.sheets.styled_text import Font, as_read, text_cell
from engine.sheets.xlsx_package import TRUE, Package, SheetPart, Style
from engine.tables.columns import Cell

MAX_UNPACKED_BYTES = 1024 * 2**20
_CHUNK = 2**16
_ONLY_FORMATTED = re.compile(rb'<c r="[^<>]*/>')  # sheets often carry millions of these below their table
_ESCAPE = re.compile(r"_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")
_DIGITS = "0123456789"
_Attributes = Mapping[str, str]
_Runs = Sequence[tuple[str, Font | None]]  # with no font of its own, a run has the cell's


def read_xlsx(name: str, content: bytes, progress: Progress) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise too_large(name, MAX_UNPACKED_BYTES)
            return _read_package(Package(archive), progress)
    except (Cancelled, FileError):
        raise
    except Exception as error:  # a damaged file makes zipfile and the XML parser raise almost anything
        raise damaged(name) from error


def _read_package(package: Package, progress: Progress) -> list[Sheet]:
    strings, styles = _Strings(), package.styles()
    if path := package.part("sharedStrings"):
        with package.open(path) as source:
            strings.scan(source, lambda _: progress.check())
    sheets, done, total = [], 0, sum(package.size(part.path) for part in package.sheets) or 1
    for part in package.sheets:
        share = progress.part(done / total, (done := done + package.size(part.path)) / total)
        sheets.append(_Cells(package, part, strings.found, styles).sheet(share))
    return sheets


@lru_cache(maxsize=MAX_COLUMNS)
def _column(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters.upper()))) - 1


def _position(address: str) -> tuple[int, int]:
    letters = address.rstrip(_DIGITS)
    return int(address[len(letters) :]) - 1, _column(letters)


def _refuse(*_: object) -> NoReturn:
    raise ValueError("a document type, which could define entities")


class _Strings:
    """The shared strings. A sheet's own strings are written in the same way."""

    def __init__(self) -> None:
        self.found: list[_Runs] = []
        self._text: list[str] = []
        self._runs: list[tuple[str, Font | None]] = []
        self._font: Font | None = None
        self._is_phonetic = False

    def scan(self, source: IO[bytes], goes_on: Callable[[int], bool | None]) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text, parser.StartDoctypeDeclHandler = True, _refuse
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler = self._text.append
        while (chunk := source.read(_CHUNK)) and goes_on(source.tell()) is not False:
            parser.Parse(_ONLY_FORMATTED.sub(b"", chunk))
        if not chunk:
            parser.Parse(b"", True)

    def start(self, tag: str, attributes: _Attributes) -> None:
        if tag == "t":
            self._text.clear()
        elif tag == "rPr":
            self._font = Font()
        elif tag == "strike" and self._font:
            self._font = self._font._replace(struck=attributes.get("val", "1") in TRUE)
        elif tag == "vertAlign" and self._font:
            self._font = self._font._replace(raised=attributes.get("val") == "superscript")
        elif tag == "rPh":
            self._is_phonetic = True
        elif ":" in tag:
            self.start(tag.partition(":")[2], attributes)

    def end(self, tag: str) -> None:
        if tag == "t" and not self._is_phonetic:
            self._runs.append((_ESCAPE.sub(lambda code: chr(int(code[1], 16)), "".join(self._text)), self._font))
            self._font = None
        elif tag == "rPh":
            self._is_phonetic = False
        elif tag == "si":
            self.found.append(self._runs)
            self._runs = []
        elif ":" in tag:
            self.end(tag.partition(":")[2])


class _Cells(_Strings):
    def __init__(self, package: Package, part: SheetPart, strings: list[_Runs], styles: Mapping[str, Style]) -> None:
        super().__init__()
        self._package, self._part, self._strings, self._styles = package, part, strings, styles
        self._rows: list[Sequence[Cell]] = []
        self._cells: list[Cell] = []
        self._merges: list[Merge] = []
        self._concealed = Concealed()
        self._row = self._at = -1
        self._count, self._is_hidden = 0, False
        self._cell: _Attributes = {}
        self._value: str | None = None
        self._formula: str | None = None

    def sheet(self, progress: Progress) -> Sheet:
        size = self._package.size(self._part.path)

        def is_input() -> bool:
            return not (self._rows and self._rows[0] and is_output_mark(self._rows[0][0]))

        def goes_on(position: int) -> bool:
            progress.report(position / size)
            return is_input()

        with self._package.open(self._part.path) as source:
            self.scan(source, goes_on)
        if not is_input():
            return Sheet(self._part.name, [])
        return Sheet(self._part.name, self._rows, self._merges, self._part.hidden, concealed=self._concealed)

    def start(self, tag: str, attributes: _Attributes) -> None:
        if tag == "c":
            address = attributes.get("r")
            self._at = _column(address.rstrip(_DIGITS)) if address else self._at + 1
            self._cell, self._value, self._formula = attributes, None, None
        elif tag in ("v", "f"):
            self._text.clear()
        elif tag == "row":
            self._row = int(float(attributes["r"])) - 1 if "r" in attributes else self._row + 1
            self._at, self._is_hidden = -1, attributes.get("hidden") in TRUE
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self._merges.append(Merge(*_position(first), *_position(last or first)))
        elif tag == "col" and attributes.get("hidden") in TRUE:
            last_column = min(int(attributes["max"]), MAX_COLUMNS)
            self._concealed.columns.update(range(max(int(attributes["min"]) - 1, 0), last_column))
        else:
            super().start(tag, attributes)

    def end(self, tag: str) -> None:
        if tag == "v":
            self._value = "".join(self._text)
        elif tag == "c":
            if (cell := self._shown()) is not None and self._at < MAX_COLUMNS:
                self._cells += [None] * (self._at + 1 - len(self._cells))
                self._cells[self._at] = cell
        elif tag == "f":
            self._formula = "".join(self._text)
        elif tag == "row":
            self._end_row()
        else:
            super().end(tag)

    def _end_row(self) -> None:
        if not self._cells:
            return
        if self._row < 0:
            raise ValueError(self._row)
        self._count += len(self._cells)
        check_size(self._part.name, self._row + 1, self._count)
        self._rows += [()] * (self._row + 1 - len(self._rows))
        self._rows[self._row], self._cells = self._cells, []
        if self._is_hidden:
            self._concealed.rows.add(self._row)

    def _shown(self) -> Cell:
        kind, value, style = self._cell.get("t", "n"), self._value, self._styles.get(self._cell.get("s", "0"))
        runs, self._runs = self._strings[int(value)] if kind == "s" and value else self._runs, []
        if self._formula is not None and not runs and self._lacks_result(kind, value):
            return Formula(f"={self._formula or '…'}")
        font = style.font if style else Font()
        if not runs and not value:
            return None
        if runs:
            text = as_read((text, own or font) for text, own in runs)
            return self._struck() if not text and any(text for text, _ in runs) else text_cell(text)
        assert value
        if font.struck:
            return self._struck()
        if kind == "n":
            return style.format.shown(float(value), self._package.from_1904) if style else float(value)
        if kind == "d":
            return value.removesuffix("Z").replace("T", " ").partition(".")[0].removesuffix(" 00:00:00")
        return ("TRUE" if value in TRUE else "FALSE") if kind == "b" else text_cell(value)

    def _lacks_result(self, kind: str, value: str | None) -> bool:
        """Programs that cannot calculate store 0, and ask Excel to do it when the file is opened."""
        if kind == "str":
            return value is None
        return not value or (value == "0" and kind == "n" and self._package.asks_to_be_calculated)

    def _struck(self) -> Cell:
        self._concealed.struck.setdefault(self._row, []).append(self._at)
        return None
