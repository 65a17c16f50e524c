"""Positions along a tunnel, such as ZK242+695."""

import re
from dataclasses import dataclass

from engine.tables.numbers import parse_number, plain

_CHAINAGE = r"((?:[A-Z左右][A-Z\d]*?)?K|CH\.?|[A-Z]{1,4}(?=\d)|)\s*(\d{1,5}|\d \d{3})\s*\+\s*(\d{1,3}(?:\.\d+)?)"
_ONE = re.compile(_CHAINAGE)
_RANGE = re.compile(r"(.+?)\s*(?:[~〜至到]|-+|\bto\b)\s*(.+)", re.IGNORECASE)


@dataclass(frozen=True)
class Chainage:
    line: str  # the prefix, which tells the tubes apart
    metres: float


def parse_chainage(text: str) -> Chainage | None:
    if match := _ONE.fullmatch(plain(text).upper()):
        return Chainage(match[1], 1000 * int(match[2].replace(" ", "")) + float(match[3]))
    metres = parse_number(plain(text).removesuffix("m"))
    return None if metres is None or metres < 0 else Chainage("", metres)


def split_range(text: str) -> tuple[str, str] | None:
    """The two ends of ZK12+850～ZK12+900, or of ZK12+850～+900."""
    match = _RANGE.fullmatch(plain(text))
    if not match:
        return None
    start, end = match.groups()
    if end.startswith("+"):
        end = start.partition("+")[0] + end
    # In ZK242-695 the dash stands for a plus; two numbers are a range only if they are of one form.
    if ("+" in start) != ("+" in end):
        return None
    return (start, end) if parse_chainage(start) and parse_chainage(end) else None
