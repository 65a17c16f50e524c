"""What a number format adds to a stored value: a date, a percentage, a chainage, a prefix or a unit."""

import datetime
import re
from dataclasses import dataclass
from functools import lru_cache

from engine.tables.columns import Cell, Percentage
from engine.tables.numbers import show_number

# ECMA-376 part 1, 18.8.30. Files give no code for these; those from 27 up are the East Asian and Thai ones.
_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82)}
_BUILT_IN_PERCENTAGES = {9, 10, 67, 68}
_TOKEN = re.compile(r'"[^"]*"?|[\\!_*].|\[[^\]]*\]|general|g/通用格式|e[+-]|.', re.IGNORECASE | re.DOTALL)
_DIGITS = re.compile(r"[0#?.,/]|general|g/通用格式|e[+-]", re.IGNORECASE)
_COUNTING_WORDS = ("", "分", "个", "次", "人", "年", "条", "处")  # after a score or a count, they change nothing
_LAST_DAY = 2_900_000  # short of the year 9999 from either epoch


@dataclass(frozen=True, slots=True)
class NumberFormat:
    """The digits are never rounded to those that are shown."""

    is_date: bool = False
    is_percentage: bool = False
    is_chainage: bool = False
    before: str = ""
    after: str = ""
    scale: float = 1

    def shown(self, value: float, from_1904: bool) -> Cell:
        if self.is_date and 0 <= value <= _LAST_DAY:
            return _date(value, from_1904)
        if self.is_percentage:
            return Percentage(value)
        if self.is_chainage and value >= 0:
            kilometres, metres = divmod(round(value, 3), 1000)
            return f"{self.before}{kilometres:.0f}+" + f"{metres:07.3f}".rstrip("0").rstrip(".")
        value /= self.scale
        return f"{self.before}{show_number(value)}{self.after}" if self.before or self.after else value


PLAIN = NumberFormat()


def _date(days: float, from_1904: bool) -> str:
    start = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30 if days >= 60 else 31)
    if days < 1:  # with its fraction of a second, since this is what Excel makes of a gradient such as 1:0.75
        return str((start + datetime.timedelta(milliseconds=round(days * 86_400_000))).time())
    return str(start + datetime.timedelta(seconds=round(days * 86_400))).removesuffix(" 00:00:00")


def _literal(token: str) -> str:
    """Padding, fills, colours and locales show nothing."""
    if token[0] in '"\\!':
        return token[1:].removesuffix('"') if token[0] == '"' else token[1:]
    return "" if token[0] in "_*[" else token


@lru_cache(maxsize=1024)
def format_of(identity: int, code: str | None) -> NumberFormat:
    """By the code's first section. The others only restyle negative values, zeros and text."""
    if not code:
        return NumberFormat(identity in _BUILT_IN_DATES, identity in _BUILT_IN_PERCENTAGES)
    tokens = _TOKEN.findall(code)
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    if any(re.fullmatch(r"[ymdhs]|\[(?:h+|m+|s+)\]", token, re.IGNORECASE) for token in tokens):
        return NumberFormat(is_date=True)
    digits = [at for at, token in enumerate(tokens) if _DIGITS.fullmatch(token)]
    if "%" in tokens or not digits:
        return NumberFormat(is_percentage="%" in tokens)
    before, after = ("".join(map(_literal, part)) for part in (tokens[: digits[0]], tokens[digits[-1] + 1 :]))
    body = "".join(
        token if _DIGITS.fullmatch(token) else _literal(token) for token in tokens[digits[0] : digits[-1] + 1]
    )
    if re.fullmatch(r"[0#]+\s*\+\s*[0#]{3}(?:\.[0#]*)?", body):
        return NumberFormat(is_chainage=True, before=before.strip())
    if any(not _DIGITS.fullmatch(token) and _literal(token).strip() for token in tokens[digits[0] : digits[-1]]):
        return PLAIN  # signs among the digits, as in a telephone number: the stored value is the only one that we have
    before = "" if before.strip() in ("", "+") else before.lstrip()
    after = "" if after.strip() in _COUNTING_WORDS else after.rstrip()
    return NumberFormat(before=before, after=after, scale=1000 ** (len(body) - len(body.rstrip(","))))
