"""Reads .ods files as they are shown (ODF 1.3 part 3, chapter 9).

A number is taken from its stored value and its data style, since the text beside it is rounded.
"""

import re
from bisect import bisect_right
from dataclasses import dataclass, field
from typing import IO

from engine.base.progress import Progress
from engine.sheets.archive import Archive
from engine.sheets.grid import Grid, Style
from engine.sheets.number_formats import DATE, ELAPSED, PERCENTAGE, PLAIN, written_date
from engine.sheets.ods_styles import Styles
from engine.sheets.sheet import MAX_COLUMNS, Sheet, check_size, foreign, locked, or_else
from engine.sheets.styled_text import Font
from engine.sheets.xml_parts import Attributes, Tree, chunks, local, parsed, parser_for, read_part
from engine.sheets.xml_reader import MAX_DEPTH

_MANIFEST = "META-INF/manifest.xml"
_HIDDEN = ("collapse", "filter")
_GROUPS = {f"table-{kind}" for part in ("row", "column") for kind in (f"{part}s", f"header-{part}s", f"{part}-group")}
_PATH = (("document", "body"), ("body", "spreadsheet"))
_CONTENTS = frozenset(("formula", "value", "string-value", "date-value", "time-value", "boolean-value"))
_UNSHOWN_IN_TEXT = ("annotation", "ruby-text", "note", "frame", "custom-shape")
_NUMBERS = ("float", "percentage", "currency")
_ERROR = re.compile(r"#(?:[A-Z/_0]+[!?]|N/A)|(?:Err|错误)\s*[:：]\s*\d+")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d*)?)S)?")
_MOST_SPACES = 1000


def read_ods(archive: Archive, progress: Progress) -> list[Sheet]:
    if _MANIFEST in archive and b"encryption-data" in archive.read(_MANIFEST):
        raise locked(archive.name)
    if "mimetype" in archive and b"spreadsheet" not in archive.read("mimetype"):
        raise foreign(archive.name, "OpenDocument")
    styles = Styles()
    named = or_else(lambda: parsed(archive, "styles.xml"), None)
    if named is not None:
        styles.add(named)

    def read(source: IO[bytes]) -> list[Sheet]:
        content = _Content(archive.name, styles, named is None and "styles.xml" in archive, progress)
        parser = parser_for(archive.name, content, content.text)
        for chunk in chunks(source):
            progress.report(min(source.tell() / archive.size("content.xml"), 1))
            parser.Parse(chunk)
        parser.Parse(b"", True)
        return content.sheets

    return read_part(archive, "content.xml", read)


def _count(attributes: Attributes, key: str) -> int:
    return max(int(attributes.get(key) or 1), 1)


def _days(duration: str) -> float | None:
    if not (parts := _DURATION.fullmatch(duration)):
        return None
    days = sum(
        float(part or 0) / in_a_day for part, in_a_day in zip(parts.groups()[1:], (1, 24, 1440, 86_400), strict=True)
    )
    return -days if parts[1] else days


@dataclass
class _Cell:
    column: int
    attributes: Attributes
    style_name: str | None
    runs: list[tuple[str, Font | None]] = field(default_factory=list)
    paragraphs: int = 0

    def place(self, grid: Grid, row: int, column: int, style: Style) -> None:
        kind, formula = self.attributes.get("value-type"), self.attributes.get("formula")
        shown = "".join(text for text, _ in self.runs)
        if formula and (shown.strip() or kind in _NUMBERS) and not self._lacks_result():
            grid.calculated(row, column, self._number() == 0 and not _ERROR.fullmatch(shown.strip()))
        if kind == "error" or (formula and _ERROR.fullmatch(shown.strip())):  # the stored value is then 0 or empty
            grid.word(row, column, shown.strip() or "#N/A", style)
        elif formula and self._lacks_result():
            grid.uncalculated(row, column, style, re.sub(r"^\w+:(?==)", "", formula))
        elif formula and shown in ("TRUE", "FALSE"):  # LibreOffice stores these as numbers, and with no data style
            grid.word(row, column, shown, style)
        elif kind in _NUMBERS and (number := self._number()) is not None:
            is_bare = kind == "percentage" and style.format == PLAIN
            grid.number(row, column, number, style._replace(format=PERCENTAGE) if is_bare else style)
        elif kind == "date" and (date := self.attributes.get("date-value")):
            grid.word(row, column, written_date(date), style)
        elif kind == "time" and (days := _days(self.attributes.get("time-value", ""))) is not None:
            grid.number(row, column, days, style if style.format == ELAPSED else style._replace(format=DATE))
        elif kind == "boolean" and (truth := self.attributes.get("boolean-value")):
            grid.word(row, column, "TRUE" if truth.lower() in ("true", "1") else "FALSE", style)
        elif (stored := self.attributes.get("string-value")) and stored != shown:
            self._place_formatted(grid, row, column, stored, style)
        else:
            grid.text(row, column, self.runs, style)

    def _place_formatted(self, grid: Grid, row: int, column: int, stored: str, style: Style) -> None:
        """The paragraphs show the stored text with its format already added."""
        if any(font not in (None, style.font) for _, font in self.runs):
            grid.text(row, column, self.runs, style._replace(format=PLAIN))
        else:
            grid.text(row, column, [(stored, None)], style)

    def _number(self) -> float | None:
        try:
            return float(self.attributes.get("value", ""))
        except ValueError:
            return None

    def _lacks_result(self) -> bool:
        """A program that calculates writes the result as a paragraph too. Others store 0 or nothing."""
        if (
            any(self.attributes.get(f"{kind}-value") for kind in ("string", "date", "time", "boolean"))
            or self._number()
        ):
            return False
        is_empty_number = self.attributes.get("value-type") in _NUMBERS and self._number() is None and not self.runs
        return not self.paragraphs or is_empty_number


class _Table:
    def __init__(self, name: str, hidden: bool) -> None:
        self.grid, self.hidden = Grid(name), hidden
        self.row = self.column = 0
        self.row_attributes: Attributes = {}
        self.cells: list[_Cell] = []
        self._column_ends: list[int] = []
        self._column_styles: list[str] = []

    def add_columns(self, attributes: Attributes, width: float) -> None:
        first = self._column_ends[-1] if self._column_ends else 0
        self._column_ends.append(end := first + _count(attributes, "number-columns-repeated"))
        self._column_styles.append(attributes.get("default-cell-style-name", "Default"))
        self.grid.set_width(first, end - 1, width)

    def style_name(self, cell: _Cell, column: int) -> str:
        if own := cell.style_name or self.row_attributes.get("default-cell-style-name"):
            return own
        at = bisect_right(self._column_ends, column)
        return self._column_styles[at] if at < len(self._column_styles) else "Default"


class _Content:
    def __init__(self, name: str, styles: Styles, is_unstyled: bool, progress: Progress) -> None:
        self.sheets: list[Sheet] = []
        self._name, self._styles, self._is_unstyled, self._progress = name, styles, is_unstyled, progress
        self._table, self._cell = _Table("", False), _Cell(0, {}, None)
        self._open = [""]  # what each open element is read as
        self._fonts: list[Font] = []  # of the open paragraph and its spans
        self._tree: Tree | None = None
        self._repeated = 0  # over all sheets, since a few bytes can ask for any number of cells

    def start(self, written: str, prefixed: Attributes) -> None:
        if len(self._open) > MAX_DEPTH:
            raise OverflowError(written)
        tag, within = local(written), self._open[-1]
        if tag == "automatic-styles" and within == "document":
            self._tree = Tree()
        if self._tree:
            self._tree.start(written, prefixed)
        elif within == "unshown":
            self._open.append(within)
        else:
            self._open.append(self._enter(within, tag, {local(key): value for key, value in prefixed.items()}))

    def end(self, written: str) -> None:
        if self._tree:
            self._tree.end(written)
            if not self._tree.depth:
                self._styles.add(self._tree.builder.close())
                self._tree = None
        elif (left := self._open.pop()) == "text":
            self._fonts.pop()
        elif left == "row":
            self._end_row()
        elif left == "table":
            self.sheets.append(self._table.grid.sheet(self._table.hidden, self._is_unstyled))

    def text(self, text: str) -> None:
        if self._tree:
            self._tree.builder.data(text)
        elif self._fonts and self._open[-1] == "text":
            self._add(text)

    def _enter(self, within: str, tag: str, attributes: Attributes) -> str:
        """What an element is read as. Comments, drawings, links and tracked changes hold text and tables too."""
        table = self._table
        if within == "row" and tag in ("table-cell", "covered-table-cell"):
            return self._start_cell(attributes, is_covered=tag != "table-cell")
        if (within == "cell" and tag in ("p", "h")) or (within == "text" and tag not in _UNSHOWN_IN_TEXT):
            return self._start_text(within, tag, attributes)
        if within == "cell" and tag in ("list", "list-item"):
            return "cell"
        if within in ("table", "group"):
            if tag == "table-row" and not table.grid.is_output:
                table.row_attributes, table.cells, table.column = attributes, [], 0
                return "row"
            if tag == "table-column":
                try:
                    table.add_columns(attributes, self._size(attributes, "table-column", "column-width"))
                except ValueError:  # the later columns' styles have lost their places
                    self._is_unstyled = True
            return "group" if tag in _GROUPS else "unshown"
        if within == "spreadsheet" and tag == "table":
            hidden = self._styles.hides_table(attributes.get("style-name", ""))
            self._table = _Table(attributes.get("name", ""), hidden)
            return "table"
        if within == "body" and tag != "spreadsheet":
            raise foreign(self._name, "OpenDocument")
        if not within:
            return "document"
        return tag if (within, tag) in _PATH else "unshown"

    def _size(self, attributes: Attributes, family: str, key: str) -> float:
        is_hidden = attributes.get("visibility") in _HIDDEN
        return 0 if is_hidden else self._styles.size(family, attributes.get("style-name", ""), key)

    def _start_cell(self, attributes: Attributes, is_covered: bool) -> str:
        table = self._table
        self._cell = _Cell(table.column, attributes, attributes.get("style-name"))
        table.column += _count(attributes, "number-columns-repeated")
        if is_covered or self._cell.column >= MAX_COLUMNS:
            return "unshown"
        table.cells.append(self._cell)
        return "cell"

    def _start_text(self, within: str, tag: str, attributes: Attributes) -> str:
        cell = self._cell
        font = self._fonts[-1] if self._fonts else self._styles.cell(self._table.style_name(cell, cell.column)).font
        if name := attributes.get("style-name"):
            font = self._styles.font("paragraph" if within == "cell" else "text", name, font)
        self._fonts.append(font)
        if within == "cell":
            cell.runs += [("\n", Font())] * bool(cell.paragraphs)
            cell.paragraphs += 1
        elif tag == "s":
            self._add(" " * min(_count(attributes, "c"), _MOST_SPACES))
        elif tag in ("tab", "line-break"):
            self._add("\t" if tag == "tab" else "\n")
        return "text"

    def _add(self, text: str) -> None:
        """Without a font of its own, a repeated cell can take that of each of its columns."""
        cell, font = self._cell, self._fonts[-1]
        is_the_cells = font == self._styles.cell(self._table.style_name(cell, cell.column)).font
        cell.runs.append((text, None if is_the_cells else font))

    def _end_row(self) -> None:
        table, height = self._table, _count(self._table.row_attributes, "number-rows-repeated")
        rows, table.row = range(table.row, table.row + height), table.row + height
        filled = [cell for cell in table.cells if cell.runs or not _CONTENTS.isdisjoint(cell.attributes)]
        spans = [(cell, span) for cell in table.cells if (span := _span(cell.attributes)) != (1, 1)]
        if not filled:
            rows = rows[:1] if spans else rows[:0]
        elif height > 1 or any("number-columns-repeated" in cell.attributes for cell in filled):
            self._repeated += height * _columns(filled[-1]).stop
            check_size(table.grid.name, rows.stop, self._repeated)
        for row in rows:
            if row > rows.start:
                self._progress.check()
            table.grid.set_height(row, self._size(table.row_attributes, "table-row", "row-height"))
            for cell, (down, across) in spans:
                table.grid.merge(row, cell.column, row + down - 1, cell.column + across - 1)
            for cell in filled:
                for column in _columns(cell):
                    name = table.style_name(cell, column)
                    cell.place(table.grid, row, column, self._styles.cell(name))
                    if self._styles.may_strike(name):
                        table.grid.may_be_struck(row, column, row, column)


def _span(attributes: Attributes) -> tuple[int, int]:
    down, across = (attributes.get(f"number-{kind}-spanned", "") for kind in ("rows", "columns"))
    return max(int(down), 1) if down.isdecimal() else 1, max(int(across), 1) if across.isdecimal() else 1


def _columns(cell: _Cell) -> range:
    return range(cell.column, min(cell.column + _count(cell.attributes, "number-columns-repeated"), MAX_COLUMNS))
