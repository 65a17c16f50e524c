"""The parts of an .xlsx file around its sheets. No fault in a style may cost the data."""

import posixpath
import zipfile
from collections.abc import Iterator
from typing import IO, NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from engine.base.problems import FileError
from engine.sheets.number_formats import PLAIN, NumberFormat, format_of
from engine.sheets.styled_text import Font
from engine.sheets.xml_reader import parse_xml

TRUE = ("1", "true")


class Style(NamedTuple):
    format: NumberFormat = PLAIN
    font: Font = Font()


class SheetPart(NamedTuple):
    name: str
    path: str
    hidden: bool


def _local(name: str) -> str:
    """Without its namespace, which differs between Transitional and Strict files."""
    return name.rpartition("}")[2]


def _within(parent: Element, *path: str) -> Iterator[Element]:
    for child in (child for child in parent if _local(child.tag) == path[0]):
        yield from _within(child, *path[1:]) if path[1:] else (child,)


def _index(element: Element, key: str) -> int:
    return int(text) if (text := element.get(key, "0")).isdecimal() else 0


def _font(element: Element) -> Font:
    return Font(
        any(one.get("val", "1") in TRUE for one in _within(element, "strike")),
        any(one.get("val") == "superscript" for one in _within(element, "vertAlign")),
    )


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._entries = {entry.filename.replace("\\", "/").lstrip("/").lower(): entry for entry in archive.infolist()}
        path = next((path for kind, path in self._links("").values() if kind == "officeDocument"), "xl/workbook.xml")
        book, links = self._parsed(path), self._links(path)
        self._by_kind = dict(links.values())
        self.from_1904 = any(one.get("date1904") in TRUE for one in _within(book, "workbookPr"))
        self.asks_to_be_calculated = any(one.get("fullCalcOnLoad") in TRUE for one in _within(book, "calcPr"))
        self.sheets = list[SheetPart]()
        for sheet in _within(book, "sheets", "sheet"):
            kind, target = links[next(value for key, value in sheet.items() if _local(key) == "id")]
            if kind == "worksheet":
                self.sheets.append(SheetPart(sheet.get("name", ""), target, sheet.get("state", "visible") != "visible"))

    def size(self, path: str) -> int:
        return self._entries[path.lower()].file_size

    def open(self, path: str) -> IO[bytes]:
        return self._archive.open(self._entries[path.lower()])

    def part(self, kind: str) -> str | None:
        path = self._by_kind.get(kind, f"xl/{kind}.xml")
        return path if path.lower() in self._entries else None

    def _parsed(self, path: str) -> Element:
        with self.open(path) as source:
            return parse_xml(path, source.read())

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """A part's relationships by their ids: each one's kind and target."""
        folder, name = posixpath.split(path)
        if (own := posixpath.join(folder, "_rels", name + ".rels")).lower() not in self._entries:
            return {}
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, unquote(link.get("Target", "")).replace("\\", "/"))).lstrip(
                    "/"
                ),
            )
            for link in self._parsed(own)
        }

    def styles(self) -> dict[str, Style]:
        """By the index that cells give, for those that change what is read."""
        try:
            root = self._parsed(path) if (path := self.part("styles")) else Element("")
        except FileError:
            return {}
        codes = {_index(one, "numFmtId"): one.get("formatCode") for one in _within(root, "numFmts", "numFmt")}
        fonts, styles = dict(enumerate(map(_font, _within(root, "fonts", "font")))), {}
        for index, one in enumerate(_within(root, "cellXfs", "xf")):
            number = _index(one, "numFmtId")
            if (
                style := Style(format_of(number, codes.get(number)), fonts.get(_index(one, "fontId"), Font()))
            ) != Style():
                styles[str(index)] = style
        return styles
