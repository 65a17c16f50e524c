"""The kinds of column that read a slope's shape as sites write it: 1:0.75, 1:0.5~1:1, 三级."""

import math
import re
from dataclasses import dataclass

from engine.base.i18n import T, Text
from engine.tables.columns import Cell, Heading, NumberColumn
from engine.tables.numbers import plain, show_number
from engine.tables.ranges import RangeColumn, says_nothing

_RUN = r"(\d+(?:\.\d+)?)"
_RATIO = re.compile(rf"0?1\s*[:∶]\s*{_RUN}(?:\s*(?:[~〜至到-]+|to)\s*(?:1\s*[:∶]\s*)?{_RUN})?")
# Excel takes 1:2 for hours and minutes, and 1:0.75 for minutes and seconds.
_TIME = re.compile(r"(?:(?:1899|190[04])-\d\d-\d\d )?(?:0?1:(\d\d):00|0?0:01:(\d\d\.\d+))")
_NUMERALS = "一二三四五六七八九十"
ONE_ROW = T("Give a slope one row, with its total height, number of faces and bench width.")


def angle_of(run: float) -> float:
    return round(math.degrees(math.atan2(1, run)), 4)


@dataclass(frozen=True)
class GradientColumn(RangeColumn):
    open_ended: bool = False

    def _of_run(self, run: float) -> float:
        return run

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        if not (match := _TIME.fullmatch(plain(text)) or _RATIO.fullmatch(plain(text))):
            return super()._accept_text(text, heading)
        ends = sorted({self._of_run(float(run)) for run in match.groups() if run})
        return ends[0] if len(ends) == 1 else "~".join(map(show_number, ends))

    def _why_unreadable(self, text: str) -> Text:
        if re.search("[:∶]", plain(text)):
            return T("“{text}” is not a gradient. Write it as 1:0.75, in a cell formatted as text.", text=text)
        return super()._why_unreadable(text)


@dataclass(frozen=True)
class AngleColumn(GradientColumn):
    """It takes a gradient such as 1:0.75 too."""

    def _of_run(self, run: float) -> float:
        return angle_of(run)


@dataclass(frozen=True)
class FacesColumn(NumberColumn):
    def _accept_text(self, text: str, heading: Heading) -> Cell:
        count = plain(text).removesuffix("级").strip().replace("两", "二")
        if len(count) == 1 and count in _NUMERALS:
            return _NUMERALS.index(count) + 1.0
        if says_nothing(text):
            return None
        return float(count) if count.isdecimal() else super()._accept_text(text, heading)

    def _why_unreadable(self, text: str) -> Text:
        return T("“{text}” is not a count. {advice}", text=text, advice=ONE_ROW)
