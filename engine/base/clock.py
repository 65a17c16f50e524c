"""Today's date, which the command line can set."""

import datetime

_fixed: datetime.date | None = None


def set_today(date: datetime.date | None) -> None:
    global _fixed
    _fixed = date


def today() -> datetime.date:
    return _fixed or datetime.date.today()
