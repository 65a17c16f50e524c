"""Dates as people type them. They are stored as ISO text, which sorts by time."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from engine.base.i18n import T
from engine.base.problems import Level
from engine.tables.columns import Cell, Column, Fault, Heading, spreadsheet_fault
from engine.tables.numbers import plain

_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_TIME = re.compile(r"(?:[\sT,]+|(?<=[日号]))(\d{1,2})[:时点](\d{2})(?:[:分][\d.]*秒?)?\s*([ap]m)?$", re.IGNORECASE)
_EXCEL_EPOCH = datetime.datetime(1899, 12, 30)
_YEARS = range(1950, 2150)


def _days(text: str) -> list[tuple[int, int, int]]:
    """The (year, month, day) that the text may mean."""
    if match := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        return [(int(match[1]), int(match[2]), int(match[3]))]
    parts = re.findall(r"\d+|[a-z]+", re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", text.lower()))
    numbers = [int(part) for part in parts if part.isdecimal() and len(part) < 5]
    words = [part for part in parts if part.isalpha()]
    if len(parts) != 3 or len(numbers) + len(words) != 3 or re.search(r"[^\da-zA-Z\s/.,年月日号-]", text):
        return []
    if len(words) == 1 and len(words[0]) >= 3:
        months = [number for number, name in enumerate(_MONTHS, 1) if name.startswith(words[0])]
        return [(max(numbers), month, min(numbers)) for month in months]
    if words:
        return []
    first, second, third = numbers
    return [(first, second, third)] if first in _YEARS else [(third, second, first), (third, first, second)]


def parse_dates(text: str) -> list[datetime.datetime]:
    """None, one, or for 03/04/2026 two readings."""
    text, hour, minute = plain(text), 0, 0
    if re.fullmatch(r"[2-7]\d{4}(?:\.\d+)?", text):  # a day's number, in a cell that lost its date format
        return [_EXCEL_EPOCH + datetime.timedelta(minutes=round(float(text) * 1440))]
    if time := _TIME.search(text):
        text, hour, minute = text[: time.start()], int(time[1]), int(time[2])
        hour = hour % 12 + 12 * (time[3].lower() == "pm") if time[3] else hour
    readings = set()
    for year, month, day in _days(text):
        try:
            readings.add(datetime.datetime(year, month, day, hour, minute))
        except ValueError:
            continue
    return sorted(reading for reading in readings if reading.year in _YEARS)


WITHOUT_YEAR = re.compile(r"\d\d?月\d\d?[日号]")


def show_date(moment: datetime.datetime) -> str:
    return moment.isoformat(" ", "minutes").removesuffix(" 00:00")


@lru_cache(maxsize=2**14)
def date_of(cell: Cell) -> datetime.datetime | None:
    readings = parse_dates(str(cell)) if cell else []
    return readings[0] if len(readings) == 1 else None


def _leading_number(text: str) -> int | None:
    """Of a date that is all numbers and ends with its year."""
    match = re.match(r"(\d\d?)\D{1,2}\d\d?\D{1,2}\d{4}", plain(text))
    return int(match[1]) if match else None


def find_day_first(cells: Iterable[Cell]) -> bool | None:
    """What a column's plain dates show, if they agree: 14/05/2026 tells that 03/05/2026 is in May."""
    texts = (cell for cell in {*cells} if isinstance(cell, str) and _leading_number(cell))
    clear = ((_leading_number(text), date) for text in texts if (date := date_of(text)) and date.day != date.month)
    orders = {number == date.day for number, date in clear}
    return orders.pop() if len(orders) == 1 else None


@dataclass(frozen=True)
class DateColumn(Column):
    def _accept_text(self, text: str, heading: Heading) -> Cell:
        readings = parse_dates(text)
        if len(readings) == 2 and heading.day_first is not None:
            readings = [one for one in readings if (one.day == _leading_number(text)) == heading.day_first]
        moment = readings[0] if len(readings) == 1 else None
        return show_date(moment) if moment else text

    def _fault(self, cell: float | str) -> Fault | None:
        text, readings = str(cell), parse_dates(str(cell))
        if len(readings) == 2:
            first, second = map(show_date, readings)
            doubt = T(
                "“{text}” may mean {first} or {second}. Type the one meant.", text=text, first=first, second=second
            )
            return doubt, Level.WARNING
        if WITHOUT_YEAR.fullmatch(plain(text)):
            return T("“{text}” has no year. Write it as 2026-05-12.", text=text), Level.WARNING
        unknown = spreadsheet_fault(text) or T("“{text}” is not a date. Write it as 2026-05-12.", text=text)
        return None if readings else (unknown, Level.WARNING)
