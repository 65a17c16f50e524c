"""Positions along a tunnel, such as ZK242+695."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from engine.tables.numbers import parse_number, plain

_CHAINAGE = r"((?:[A-Z左右][A-Z\d]*?)?K|CH\.?|[A-Z]{1,4}(?=\d)|)\s*(\d{1,5}|\d \d{3})\s*\+\s*(\d{1,3}(?:\.\d+)?)"
_HALF_A_KILOMETRE = 500
_ONE = re.compile(_CHAINAGE)
_RANGE = re.compile(r"(.+?)\s*(?:[~〜至到]|-+|\bto\b)\s*(.+)", re.IGNORECASE)


@dataclass(frozen=True)
class Chainage:
    line: str  # the prefix, which tells the tubes apart
    metres: float


@lru_cache(maxsize=2**14)
def parse_chainage(text: str) -> Chainage | None:
    if match := _ONE.fullmatch(plain(text).upper()):
        return Chainage(match[1], 1000 * int(match[2].replace(" ", "")) + float(match[3]))
    metres = parse_number(plain(text).removesuffix("m"))
    return None if metres is None or metres < 0 else Chainage("", metres)


def chainage_in(text: str) -> str | None:
    """The first that a sentence names with its prefix."""
    found = re.search(r"[A-Z]{0,3}K\d{1,5}\+\d{3}(?:\.\d+)?", plain(text).upper())
    return found[0] if found else None


def _completed(start: str, end: str, rising: bool) -> str:
    """An end with no kilometre is in the next one, if the stretch would otherwise run far the wrong way."""
    head, step = start.partition("+")[0], 1 if rising else -1
    first, second = parse_chainage(start), parse_chainage(head + end)
    runs_backward = first and second and step * (first.metres - second.metres) > _HALF_A_KILOMETRE
    kilometre = re.search(r"(\d+)\s*$", head)
    if runs_backward and kilometre and int(kilometre[1]) + step >= 0:
        head = f"{head[: kilometre.start()]}{int(kilometre[1]) + step}"
    return head + end


def mostly_rising(ranges: Iterable[str]) -> bool:
    """By those of a column's ranges that are short enough to leave no doubt."""
    ends = ([parse_chainage(end) for end in split_range(text, None) or ()] for text in ranges)
    lengths = (pair[1].metres - pair[0].metres for pair in ends if pair and pair[0] and pair[1])
    return sum(math.copysign(1, length) for length in lengths if 0 < abs(length) <= _HALF_A_KILOMETRE) >= 0


def split_range(text: str, rising: bool | None = True) -> tuple[str, str] | None:
    """The two ends of ZK12+850～ZK12+900, ZK12+850～+900 or ZK12+850～900.

    With no direction, both are in one kilometre.
    """
    match = _RANGE.fullmatch(plain(text))
    if not match:
        return None
    start, end = match.groups()
    if "+" in start and re.fullmatch(r"\d{3}(?:\.\d+)?", end) and "-" not in plain(text):
        end = "+" + end
    if end.startswith("+"):
        end = start.partition("+")[0] + end if rising is None else _completed(start, end, rising)
    # In ZK242-695 the dash stands for a plus; two numbers are a range only if they are of one form.
    if ("+" in start) != ("+" in end):
        return None
    return (start, end) if parse_chainage(start) and parse_chainage(end) else None
