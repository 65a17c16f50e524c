"""Cells that hold a value or a range. A range is stored as text, such as 5~28 or <0.1, in the column's unit."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.base.i18n import T, Text
from engine.base.problems import Level
from engine.tables.columns import Cell, Column, Fault, Heading, NumberColumn, date_fault
from engine.tables.numbers import parse_quantity, plain, show_number
from engine.tables.units import show_unit

_NOTHING = re.compile(r"[-/\\?]+|无|不详|不明|未知|未测|n/?a|none|unknown", re.IGNORECASE)
_ROUGHLY = re.compile(r"^(?:约|≈|about\s)\s*|\s*左右$", re.IGNORECASE)
_SEPARATOR = re.compile(r"[~〜至到]|\bto\b|-+")
_OPEN = re.compile(r"([<>]=?|[≤≥]|小于|大于)\s*(.+)")
_SIGNS = {"<=": "≤", ">=": "≥", "小于": "<", "大于": ">"}
_POWER = re.compile(r"\s*[\d.,]+\s*((?:[eE]|[×xX*]\s*10\^?)-\d+.*)")
_NUMBER = r"(-?\d+(?:\.\d+)?(?:e[+-]\d+)?)"
_STORED = re.compile(rf"{_NUMBER}~{_NUMBER}|([<>≤≥]){_NUMBER}")


def says_nothing(text: str) -> bool:
    """无 may mean "none" or "not recorded", so it is as good as a blank."""
    return bool(_NOTHING.fullmatch(plain(text)))


@dataclass(frozen=True)
class RangeColumn(NumberColumn):
    open_ended: bool = True  # it takes a limit alone, such as >200

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        if says_nothing(text):
            return None
        bare = _ROUGHLY.sub("", plain(text))
        if (limit := _OPEN.fullmatch(bare)) and (value := self._value(limit[2], heading)) is not None:
            return _SIGNS.get(limit[1], limit[1]) + show_number(value)
        if (value := self._value(bare, heading)) is not None:
            return value
        for gap in _SEPARATOR.finditer(bare):
            if ends := self._both_ends(bare[: gap.start()], bare[gap.end() :], heading):
                return ends[0] if ends[0] == ends[1] else "~".join(map(show_number, ends))
        return super()._accept_text(text, heading)

    def _value(self, text: str, heading: Heading) -> float | None:
        bare = text.replace("万", "", 1)  # ten thousand
        cell = super()._accept_text(bare, heading) if bare.strip() else None
        return cell * (1 if bare == text else 10_000) if isinstance(cell, float) else None

    def _both_ends(self, first: str, second: str, heading: Heading) -> list[float] | None:
        """A unit or a power of ten after the second end is the first one's too: 5~28 m, 1~3×10⁻⁴."""
        unit = "" if parse_quantity(first)[1] else parse_quantity(second)[1]
        low, high = self._value(f"{first} {unit}", heading), self._value(second, heading)
        if low is not None and high is not None and low > high and (power := _POWER.fullmatch(second)):
            low = self._value(first.strip() + power[1], heading) or low
        return None if low is None or high is None else sorted((low, high))

    def ends(self, cell: Cell) -> tuple[float, float] | None:
        """The least and the greatest value of a cell that can be read."""
        if not isinstance(cell, str):
            return None if cell is None else (cell, cell)
        if not (match := _STORED.fullmatch(cell)):
            return None
        if not (sign := match[3]):
            return min(float(match[1]), float(match[2])), max(float(match[1]), float(match[2]))
        limit = float(match[4])
        margin = 1e-6 * abs(limit) if sign in "<>" else 0  # on a limit, the more severe state would count
        if sign in "<≤":
            return self.valid.low, max(limit - margin, self.valid.low)
        return limit + margin, self.valid.high

    def with_unit(self, cell: Cell) -> str:
        return f"{self.words(cell)} {show_unit(self.unit)}".strip()

    def _fault(self, cell: float | str) -> Fault | None:
        if not (isinstance(cell, str) and (match := _STORED.fullmatch(cell))):
            return super()._fault(cell)
        if match[3] and not self.open_ended:
            return T("“{text}” has only one end. Give both, as in 5~28.", text=cell), Level.ERROR
        faults = [super(RangeColumn, self)._fault(float(end)) for end in match.group(1, 2, 4) if end]
        return max(filter(None, faults), key=lambda fault: fault[1], default=None)

    def _why_unreadable(self, text: str) -> Text:
        numbers, rest = parse_quantity(text, decimal_mark=",.")
        if date_fault(text) or len(numbers) == 2 or (numbers and rest[:1].isalpha()):
            return super()._why_unreadable(text)
        return T("“{text}” is neither a number nor a range such as 5~28. Leave it blank if unknown.", text=text)

    def faults(self, cells: Sequence[Cell]) -> Iterator[tuple[int, Fault]]:
        return Column.faults(self, cells)


def show_ends(low: float, high: float, *, digits: int = 4) -> str:
    if math.isinf(high):
        return f">{show_number(low, digits)}"
    return "~".join(dict.fromkeys(show_number(end, digits) for end in (low, high)))
