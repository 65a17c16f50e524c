"""Reads the HTML tables and web archives that monitoring platforms save as .xls."""

import email
import re
from collections.abc import Mapping
from html.parser import HTMLParser

from engine.base.i18n import T
from engine.base.problems import FileError
from engine.base.progress import Progress
from engine.sheets.csv_reader import decode
from engine.sheets.sheet import Concealed, Merge, Sheet, check_size
from engine.sheets.styled_text import Font, as_read, text_cell
from engine.tables.columns import Cell

_CHUNK, _WIDEST_SPAN = 2**16, 1000
_STRUCK, _UNSHOWN = ("s", "strike", "del"), ("script", "style")


def _span(attributes: Mapping[str, str | None], key: str) -> int:
    return min(max(int(text), 1), _WIDEST_SPAN) if (text := (attributes.get(key) or "").strip()).isdecimal() else 1


class _Tables(HTMLParser):
    """All of a page's tables, one under another."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.sheet = Sheet(name, rows := list[list[Cell]](), merges := list[Merge](), concealed=Concealed())
        self._rows, self._merges, self._count = rows, merges, 0
        self._covered: dict[int, int] = {}  # by column, the last row that a cell from above reaches
        self._runs: list[tuple[str, Font]] | None = None
        self._open: list[tuple[str, Font]] = []
        self._width, self._is_unshown = 1, False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        style = re.sub(r"\s", "", attributes.get("style") or "").lower()
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()
        if tag == "tr" or (tag == "table" and self._rows):
            self._rows.append([])
            self.sheet.concealed.rows.update([len(self._rows) - 1] if "display:none" in style else [])
        elif tag in ("td", "th") and self._rows:
            self._start_cell(attributes)
        self._is_unshown |= tag in _UNSHOWN
        if self._runs is not None and tag in ("br", "p", "div"):
            self._runs.append(("\n", Font()))
        elif self._runs is not None:
            font = self._open[-1][1] if self._open else Font()
            struck = font.struck or tag in _STRUCK or "line-through" in style
            self._open.append((tag, Font(struck, font.raised or tag == "sup")))

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()
        elif tag in (names := [name for name, _ in self._open]):
            del self._open[len(names) - 1 - names[::-1].index(tag) :]
        self._is_unshown &= tag not in _UNSHOWN

    def handle_data(self, data: str) -> None:
        if self._runs is not None and not self._is_unshown:
            self._runs.append((re.sub(r"\s+", " ", data), self._open[-1][1] if self._open else Font()))

    def _start_cell(self, attributes: Mapping[str, str | None]) -> None:
        row, cells = len(self._rows) - 1, self._rows[-1]
        while self._covered.get(len(cells), -1) >= row:
            cells.append(None)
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
