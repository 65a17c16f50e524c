"""Reads the HTML tables and web archives that monitoring platforms save as .xls."""

import email
import re
from collections.abc import Mapping
from html.parser import HTMLParser
from typing import NamedTuple

from engine.base.i18n import T
from engine.base.problems import FileError
from engine.base.progress import Progress
from engine.sheets.csv_reader import decode
from engine.sheets.html_styles import Look, StyleSheet
from engine.sheets.sheet import MAX_COLUMNS, Merge, Sheet, check_size
from engine.sheets.styled_text import Font, as_read, text_cell
from engine.tables.columns import Cell

_CHUNK, _WIDEST_SPAN = 2**16, 1000
_STRUCK, _UNSHOWN = ("s", "strike", "del"), ("script", "style")
_ROW_GROUPS = ("table", "thead", "tbody", "tfoot")
_NEVER_CLOSED = ("br", "img", "input", "hr", "wbr")


class _Open(NamedTuple):
    tag: str
    font: Font
    hidden: bool


def _span(attributes: Mapping[str, str | None], key: str) -> int:
    return min(max(int(text), 1), _WIDEST_SPAN) if (text := (attributes.get(key) or "").strip()).isdecimal() else 1


class _Tables(HTMLParser):
    """All of a page's tables, one under another."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._rows: list[list[Cell]] = []
        self._merges: list[Merge] = []
        self.sheet = Sheet(name, self._rows, self._merges)  # it grows with those lists
        self._count = 0
        self._covered: dict[int, int] = {}  # by column, the last row that a cell from above reaches
        self._runs: list[tuple[str, Font]] | None = None
        self._open: list[_Open] = []
        self._styles, self._row_font = StyleSheet(), Font()
        self._is_table_hidden = self._is_group_hidden = False
        self._width, self._columns = 1, 0
        self._unshown: list[str] | None = None  # the text of an open script or style

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        look = self._styles.look(tag, attributes)
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()
        if tag == "tr" or (tag == "table" and self._rows):
            self._rows.append([])
            self._row_font = Font(struck=bool(look.struck))
            if look.hidden or self._is_group_hidden:
                self.sheet.concealed.rows.add(len(self._rows) - 1)
        elif tag in ("td", "th") and self._rows:
            self._start_cell(attributes, look.hidden)
        elif tag == "col":
            first, self._columns = self._columns, min(self._columns + _span(attributes, "span"), MAX_COLUMNS)
            self.sheet.concealed.columns.update(range(first, self._columns) if look.hidden else ())
        elif tag in _UNSHOWN:
            self._unshown = []
        if tag in _ROW_GROUPS:
            self._is_group_hidden = look.hidden or (tag != "table" and self._is_table_hidden)
        if tag == "table":
            self._is_table_hidden, self._columns = look.hidden, 0
        if self._runs is not None and tag in ("br", "p", "div"):
            self._runs.append(("\n", Font()))
        if self._runs is not None and tag not in _NEVER_CLOSED:
            is_hidden = bool(self._open) and (look.hidden or self._open[-1].hidden)  # a hidden cell hides its column
            self._open.append(_Open(tag, self._font_of(tag, look), is_hidden))

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()
        elif tag in (names := [one.tag for one in self._open]):
            del self._open[len(names) - 1 - names[::-1].index(tag) :]
        if tag in _UNSHOWN and self._unshown is not None:
            self._styles.add("".join(self._unshown) if tag == "style" else "")
            self._unshown = None

    def handle_data(self, data: str) -> None:
        if self._unshown is not None:
            self._unshown.append(data)
        elif self._runs is not None:
            self._runs.append((re.sub(r"\s+", " ", data), self._open[-1].font if self._open else Font()))
            # Excel hides the end of a clipped text so, and a platform its key for sorting: neither reading is safe.
            if data.strip() and self._open and self._open[-1].hidden:
                self.sheet.concealed.parts.add((len(self._rows) - 1, len(self._rows[-1])))

    def _font_of(self, tag: str, look: Look) -> Font:
        """Excel gives a cell the style of its first run, and then each later run a <font> of its own."""
        around = self._open[-1].font if self._open else self._row_font
        is_reset = tag == "font" and look.struck is False and len(self._open) == 1
        struck = tag in _STRUCK or bool(look.struck) or (around.struck and not is_reset)
        return Font(
            struck, around.raised or look.raised or tag == "sup", around.lowered or look.lowered or tag == "sub"
        )

    def _start_cell(self, attributes: Mapping[str, str | None], is_hidden: bool) -> None:
        row, cells = len(self._rows) - 1, self._rows[-1]
        while self._covered.get(len(cells), -1) >= row:
            cells.append(None)
        if is_hidden:
            self.sheet.concealed.columns.add(len(cells))
        self._runs, self._width, height = [], _span(attributes, "colspan"), _span(attributes, "rowspan")
        if self._width * height > 1:
            self._merges.append(Merge(row, len(cells), row + height - 1, len(cells) + self._width - 1))
            self._covered |= dict.fromkeys(range(len(cells), len(cells) + self._width), row + height - 1)

    def _end_cell(self) -> None:
        if self._runs is None:
            return
        cell, cells = text_cell(as_read(self._runs).strip()), self._rows[-1]
        if cell is None and any(text.strip() for text, _ in self._runs):
            self.sheet.concealed.struck.setdefault(len(self._rows) - 1, []).append(len(cells))
        cells += [cell, *[None] * (self._width - 1)]
        self._runs, self._open, self._count = None, [], self._count + self._width
        check_size(self.sheet.name, len(self._rows), self._count)

    def close(self) -> None:
        super().close()
        self._end_cell()


def _pages(content: bytes, is_archive: bool) -> list[bytes]:
    if not is_archive:
        return [content]
    parts = email.message_from_bytes(content.lstrip(b"\xef\xbb\xbf")).walk()
    payloads = (part.get_payload(decode=True) for part in parts if part.get_content_type() == "text/html")
    return [payload for payload in payloads if isinstance(payload, bytes)]


def read_html(name: str, content: bytes, is_archive: bool, progress: Progress) -> Sheet:
    tables = _Tables(name)
    for text, _ in (decode(name, page) for page in _pages(content, is_archive)):
        for start in range(0, len(text), _CHUNK):
            progress.report(start / len(text))
            tables.feed(text[start : start + _CHUNK])
    tables.close()
    if not any(map(any, tables.sheet.rows)):
        raise FileError(T("{name} is an HTML page with no table in it. Save the table as .xlsx.", name=name))
    return tables.sheet
