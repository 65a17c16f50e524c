"""The parts of an .xlsx or .xlsb file. No fault in a style, or in another sheet, may cost the data."""

import posixpath
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar
from urllib.parse import unquote

from engine.base.progress import Progress
from engine.sheets.archive import Archive
from engine.sheets.grid import Style
from engine.sheets.number_formats import format_of
from engine.sheets.sheet import Sheet, or_else
from engine.sheets.styled_text import Font
from engine.sheets.xml_parts import parsed

_WITHOUT_CELLS = ("chartsheet", "dialogsheet", "xlMacrosheet", "xlIntlMacrosheet")
_Styles = TypeVar("_Styles")


class ListedSheet(NamedTuple):
    name: str
    link: str
    hidden: bool


class SheetPart(NamedTuple):
    name: str
    path: str
    hidden: bool


class _Link(NamedTuple):
    kind: str
    path: str


def cell_styles(
    codes: Mapping[int, str | None], fonts: Mapping[int, Font], formats_and_fonts: Iterable[tuple[int, int]]
) -> dict[int, Style]:
    """By the index that cells give, for those that change what is read."""
    styles = (Style(format_of(one, codes.get(one)), fonts.get(font, Font())) for one, font in formats_and_fonts)
    return {index: style for index, style in enumerate(styles) if style != Style()}


class Package:
    def __init__(self, archive: Archive) -> None:
        self.archive, self._is_unstyled = archive, False
        named = [link.path for link in self._links_of("").values() if link.kind == "officeDocument"]
        self.book = next(path for path in (*named, "xl/workbook.xml", "xl/workbook.bin") if path in archive)
        self.is_binary = self.book.lower().endswith(".bin")
        self._links = self._links_of(self.book)

    def part(self, kind: str) -> str | None:
        named = [link.path for link in self._links.values() if link.kind == kind]
        return next((path for path in (*named, self._usual(kind)) if path in self.archive), None)

    def styles(self, read: Callable[[str], _Styles], none: _Styles) -> _Styles:
        path = self.part("styles")
        styles = or_else(lambda: read(path), None) if path else None
        self._is_unstyled = styles is None and bool(path or any(one.kind == "styles" for one in self._links.values()))
        return none if styles is None else styles

    def sheets(
        self, listed: list[ListedSheet], read: Callable[[SheetPart, Progress], Sheet], progress: Progress
    ) -> list[Sheet]:
        # Among several sheets, a guess could give one tube's rows the name of the other.
        unlinked = _Link("", self._usual("worksheets/sheet1") if len(listed) == 1 else "")
        parts = [
            SheetPart(sheet.name, link.path, sheet.hidden)
            for sheet in listed
            if (link := self._links.get(sheet.link, unlinked)).kind not in _WITHOUT_CELLS
            and (sheet.link or not sheet.hidden)  # a module of macros has no link
        ]

        def sheet_of(part: SheetPart, share: Progress) -> Sheet:
            sheet = or_else(lambda: read(part, share), Sheet(part.name, [], hidden=part.hidden, unreadable=True))
            return replace(sheet, unstyled=True) if self._is_unstyled and sheet.rows else sheet

        sheets, done, total = [], 0, sum(self.archive.size(part.path) for part in parts) or 1
        for part in parts:
            start, done = done, done + self.archive.size(part.path)
            sheets.append(sheet_of(part, progress.part(start / total, done / total)))
        return sheets

    def _usual(self, stem: str) -> str:
        return posixpath.join(posixpath.dirname(self.book), stem + (".bin" if self.is_binary else ".xml"))

    def _links_of(self, path: str) -> dict[str, _Link]:
        """A part's relationships, by their ids."""
        folder, name = posixpath.split(path)
        root = or_else(lambda: parsed(self.archive, posixpath.join(folder, "_rels", name + ".rels")), None)
        return {
            link.get("Id", ""): _Link(link.get("Type", "").rpartition("/")[2], self._target(folder, link.get("Target")))
            for link in (() if root is None else root.iter("Relationship"))
        }

    def _target(self, folder: str, written: str | None) -> str:
        target = (written or "").replace("\\", "/")
        readings = (posixpath.join(base, one) for base in (folder, "") for one in (unquote(target), target))
        return next((path for path in map(posixpath.normpath, readings) if path in self.archive), "")
