"""The styles of an OpenDocument spreadsheet (ODF 1.3 part 3, chapter 16). Data styles become Excel's format codes."""

import math
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from engine.sheets.grid import UNSTYLED, Style
from engine.sheets.number_formats import PLAIN, NumberFormat, format_of
from engine.sheets.styled_text import Font

_DIGITS = ("number", "scientific-number", "fraction")
_MOST_DIGITS = 30
_POINTS = {"pt": 1, "pc": 12, "px": 0.75, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}
_LENGTH = re.compile(rf"(\d+(?:\.\d*)?|\.\d+)({'|'.join(_POINTS)})")


def _count(element: Element, key: str) -> int:
    return min(int(text), _MOST_DIGITS) if (text := element.get(key, "")).isdecimal() else 0


def _quoted(text: str) -> str:
    return "".join(f"\\{character}" for character in text)


def _digits(element: Element) -> str:
    signs = {_count(one, "position"): one.text or "" for one in element.findall("embedded-text")}
    least = _count(element, "min-integer-digits")
    places = range(max(least - 1, *signs, 0), -1, -1)
    code = "".join(("0" if place < least else "#") + _quoted(signs.get(place, "")) for place in places)
    factor = re.fullmatch(r"1((?:000)*)(?:\.0*)?", element.get("display-factor", "1"))
    return code + "," * (len(factor[1]) // 3 if factor else 0)


def _section(style: Element) -> str:
    if style.tag in ("date-style", "time-style"):
        return "[h]" if style.get("truncate-on-overflow") == "false" else "d"
    code = "%" if style.tag == "percentage-style" else ""
    for part in style:
        if part.tag in _DIGITS:
            code += _digits(part)
        elif part.tag in ("text", "currency-symbol"):
            code += _quoted((part.text or "").replace("%", "" if style.tag == "percentage-style" else "%", 1))
        elif part.tag == "text-content":
            code += "@"
        elif part.tag == "boolean":
            code += "General"
        elif part.tag == "text-properties" and "color" in part.attrib:
            code += "[Red]"  # only that it has a colour matters
    return code or '""'


class Styles:
    def __init__(self) -> None:
        self._styles: dict[tuple[str, str], Element] = {}
        self._data_styles: dict[str, Element] = {}
        self._cells: dict[str, Style] = {}
        self._striking: dict[str, bool] = {}

    def add(self, root: Element) -> None:
        self._cells.clear()
        self._striking.clear()
        for element in root.iter():
            if element.tag == "style":
                self._styles[element.get("family", ""), element.get("name", "")] = element
            elif element.tag.endswith("-style") and "name" in element.attrib:
                self._data_styles[element.attrib["name"]] = element

    def cell(self, name: str) -> Style:
        if name not in self._cells:
            data = next((one.get("data-style-name") for one in self._line("table-cell", name, "data-style-name")), "")
            style = Style(self._format(data or ""), self.font("table-cell", name, Font()))
            self._cells[name] = UNSTYLED if style == UNSTYLED else style
        return self._cells[name]

    def font(self, family: str, name: str, around: Font) -> Font:
        struck, raised, lowered = around
        for own in reversed([own for one in self._line(family, name) for own in one.findall("text-properties")]):
            # LibreOffice gives a struck part of a cell only the second of these.
            if line := {own.get("text-line-through-style"), own.get("text-line-through-type")} - {None}:
                struck = "none" not in line
            if position := own.get("text-position"):
                raised = bool(re.match(r"super|\+?[0.]*[1-9]", position))
                lowered = bool(re.match(r"sub|-[0.]*[1-9]", position))
        return Font(struck, raised, lowered)

    def may_strike(self, name: str) -> bool:
        """By a condition."""
        if name not in self._striking:
            maps = (one for own in self._line("table-cell", name) for one in own.findall("map"))
            self._striking[name] = any(self.cell(one.get("apply-style-name", "")).font.struck for one in maps)
        return self._striking[name]

    def hides_table(self, name: str) -> bool:
        return any(one.find("table-properties[@display='false']") is not None for one in self._line("table", name))

    def size(self, family: str, name: str, key: str) -> float:
        """Of a row or a column, in points."""
        lengths = (own.get(key, "") for one in self._line(family, name) for own in one.findall(f"{family}-properties"))
        return next((float(one[1]) * _POINTS[one[2]] for one in map(_LENGTH.fullmatch, lengths) if one), math.inf)

    def _line(self, family: str, name: str, having: str = "name") -> Iterator[Element]:
        """A style and then its ancestors."""
        seen = set()
        while name not in seen and (style := self._styles.get((family, name))) is not None:
            seen.add(name)
            if having in style.attrib:
                yield style
            name = style.get("parent-style-name", "")

    def _format(self, name: str) -> NumberFormat:
        if (style := self._data_styles.get(name)) is None:
            return PLAIN
        if style.tag == "boolean-style":
            return format_of(0, '[=0]"FALSE";"TRUE"')
        sections = [
            f"[{one.get('condition', '').removeprefix('value()').replace('!=', '<>')}]{_section(mapped)}"
            for one in style.findall("map")
            if (mapped := self._data_styles.get(one.get("apply-style-name", ""))) is not None
        ][:3]
        if style.tag == "text-style" and (sections or style.find("text-content") is None):
            sections += ["General"] * (3 - len(sections))  # the fourth is the one for text
            return format_of(0, ";".join([*sections, _section(style)]))
        return format_of(0, ";".join([*sections[:2], _section(style)]))
