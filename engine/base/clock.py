"""Today's date, which the command line can set."""

import datetime

_fixed: datetime.date | None = None


def set_today(date: datetime.date | None) -> None:
    global _fixed
    _fixed = date


def is_set() -> bool:
    return _fixed is not None


def today() -> datetime.date:
    return _fixed or datetime.date.today()


def now() -> datetime.datetime:
    """To the minute. A date that was set has no time of day."""
    moment = datetime.datetime.combine(_fixed, datetime.time()) if _fixed else datetime.datetime.now()
    return moment.replace(second=0, microsecond=0)
