"""Rock classes Ⅰ to Ⅵ as sites write them. They are stored as IV, or as IV~V, and count from 0."""

import re
from dataclasses import dataclass

from engine.base.i18n import T, Words
from engine.base.problems import Level
from engine.tables.columns import Cell, Column, Fault, Heading, date_fault, spreadsheet_fault
from engine.tables.numbers import plain
from engine.tables.ranges import says_nothing

CLASSES = ("I", "II", "III", "IV", "V", "VI")
_SHOWN = "ⅠⅡⅢⅣⅤⅥ"
_INDEX = {name: index for names in (CLASSES, "123456", "一二三四五六") for index, name in enumerate(names)}
# A sub-class or a remark may follow the numeral: Ⅳb, Ⅳ2, Ⅴ级加强, Ⅴ(浅埋).
# 类 is not taken: that older scale runs the other way.
_ONE = re.compile(
    r"(?:(?:ROCK )?(?:CLASS|GRADE)\s*)?(?:(VI|IV|V|I{1,3})(?:[1-3A-D]|-[1-3A-D])?|([1-6一二三四五六])(?:[.,]0+)?)\s*"
    r"级?(?:围岩)?(?:加强|浅埋|深埋|偏压|一般|偏强|偏好)*(?:\([^IV\d]*\))?"
)
_IN_PLACES = re.compile(r"(.+?)\s*\(?(?:局部|夹|LOCALLY)为?\s*(.+?)\)?")
_BETWEEN = re.compile(r"\s*(?:[~〜至到或、,/;]|-+|\bOR\b|\bTO\b)\s*")


def _classes(text: str) -> list[int]:
    if mixed := _IN_PLACES.fullmatch(text):
        parts = [_classes(part.strip(" ,")) for part in mixed.groups()]
        return [*parts[0], *parts[1]] if all(parts) else []
    if (bare := re.sub(r"偏[弱差]$", "", text)) != text:  # on the way to the next class
        return [*found, min(max(found) + 1, len(CLASSES) - 1)] if (found := _classes(bare)) else []
    whole = _ONE.fullmatch(text)
    matches = [whole] if whole else [_ONE.fullmatch(part) for part in _BETWEEN.split(text)]
    return [_INDEX[match[1] or match[2]] for match in matches if match] if all(matches) else []


def class_ends(cell: Cell) -> tuple[int, int] | None:
    """The best and the worst class of a stored cell."""
    names = str(cell).split("~")
    if not {*names} <= {*CLASSES}:
        return None
    indices = [_INDEX[name] for name in names]
    return min(indices), max(indices)


def show_classes(best: float, worst: float) -> str:
    return "～".join(dict.fromkeys((_SHOWN[int(best)], _SHOWN[int(worst)])))


@dataclass(frozen=True)
class ClassColumn(Column):
    def options(self) -> list[str]:
        return list(_SHOWN)

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        if says_nothing(text):
            return None
        found = _classes(plain(text).upper())
        return "~".join(dict.fromkeys((CLASSES[min(found)], CLASSES[max(found)]))) if found else text

    def words(self, cell: Cell) -> Words:
        return show_classes(*ends) if (ends := class_ends(cell)) else super().words(cell)

    def _fault(self, cell: float | str) -> Fault | None:
        if class_ends(cell):
            return None
        unknown = T("“{text}” is not a rock class. Write Ⅰ to Ⅵ, or a range such as Ⅳ～Ⅴ.", text=cell)
        return spreadsheet_fault(str(cell)) or date_fault(str(cell)) or unknown, Level.ERROR
