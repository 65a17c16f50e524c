"""What a number format adds to a stored value: a date, a percentage, a chainage, a prefix, a unit or a word.

The codes are those of ECMA-376 part 1, 18.8.31.
"""

import datetime
import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from engine.tables.columns import Cell, Percentage
from engine.tables.numbers import parse_number, show_number

# ECMA-376 part 1, 18.8.30. Files give no code for these; those from 27 up are the East Asian and Thai ones.
_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82)}
_BUILT_IN_PERCENTAGES, _BUILT_IN_ELAPSED = {9, 10, 67, 68}, {46, 79}
_GENERAL = r"general|g/通用格式|g/標準"
_TOKEN = re.compile(rf'(?is)"[^"]*"?|[\\!_*].|\[[^\]]*\]|{_GENERAL}|e[+-][0#]*|/(?:[1-9]\d*|[0#?]+)|a{{3,}}|.')
_DIGIT = re.compile(rf"(?i)[0#?@]|{_GENERAL}")
_NOTATION = re.compile(r"(?i)[.,]|e[+-][0#]*|/[\d#?]+")  # the last is a fraction's denominator
_DATE_PART = re.compile(r"(?i)[ymdhs]|a{3,}")
_ELAPSED_PART = re.compile(r"(?i)\[(?:h+|m+|s+)\]")
_CONDITION = re.compile(r"\[\s*(<>|<=|>=|<|>|=)\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*\]")
_COLOUR = re.compile(r"\[[^\W\d][^\]]*\]")
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_COUNTING_WORDS = ("", "分", "个", "次", "人", "年", "条", "处")  # after a score or a count, they change nothing
_DASHES = "-−–—－"
_MOST_SCALINGS = 30
_LAST_DAY = 2_900_000  # short of the year 9999 from either epoch


class _Condition(NamedTuple):
    sign: str
    bound: float = 0


@dataclass(frozen=True, slots=True)
class _Section:
    """The digits are never rounded to those that are shown."""

    condition: _Condition | None = None
    is_date: bool = False
    is_elapsed: bool = False  # its hours go on past 24
    is_percentage: bool = False
    is_chainage: bool = False
    drops_minus: bool = False
    word: str | None = None  # shown in place of the number; an empty one hides it
    before: str = ""
    after: str = ""
    among: tuple[tuple[int, str], ...] = ()  # signs among the whole digits, each with the count of those to its right
    least_digits: int = 1
    scale: float = 1

    def shown(self, value: float, from_1904: bool) -> Cell:
        if self.word is not None:
            return self.word if self.word and (value or self.word.strip(_DASHES)) else value
        if self.is_elapsed and 1 <= value <= _LAST_DAY:
            minutes, seconds = divmod(round(value * 86_400), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        if self.is_date:
            return _date(value, from_1904) if 0 <= value <= _LAST_DAY else value
        value = abs(value) if self.drops_minus else value
        if self.is_percentage:
            return Percentage(value)
        value /= self.scale
        if not (self.before or self.after or self.among):
            return value
        if not (value or self.among or (self.before + self.after).strip(" " + _DASHES)):
            return value  # the accountants' dash for zero
        digits = show_number(abs(round(value, 3) if self.is_chainage else value))
        whole, point, decimals = digits.partition(".")
        if "e" not in digits and (self.before or self.among):
            whole = whole.zfill(self.least_digits)
            for count, signs in self.among:
                cut = max(len(whole) - count, 0)
                whole = whole[:cut] + signs + whole[cut:]
        return f"{'-' * (value < 0)}{self.before}{whole}{point}{decimals}{self.after}"


_AS_STORED = _Section()


@dataclass(frozen=True, slots=True)
class NumberFormat:
    """What a format hides is given as it is stored."""

    sections: tuple[_Section, ...] = (_AS_STORED,)
    around_text: tuple[str, ...] = ("", "")  # a text cell is shown between each two of these

    def _section(self, value: float) -> _Section:
        for section in self.sections:
            if section.condition is None or _COMPARE[section.condition.sign](value, section.condition.bound):
                return section
        return _AS_STORED

    def shown(self, value: float, from_1904: bool) -> Cell:
        return self._section(value).shown(value, from_1904)

    def hides(self, value: float) -> bool:
        return self._section(value).word == ""

    @property
    def hides_text(self) -> bool:
        return self.around_text == ("",)

    def shown_text(self, text: str) -> str:
        if self.around_text in (("", ""), ("",)):
            return text
        is_count = self.around_text[0] == "" and "".join(self.around_text).strip() in _COUNTING_WORDS
        return text if is_count and parse_number(text) is not None else text.join(self.around_text)


PLAIN = NumberFormat()
DATE = NumberFormat((_Section(is_date=True),))
ELAPSED = NumberFormat((_Section(is_date=True, is_elapsed=True),))
PERCENTAGE = NumberFormat((_Section(is_percentage=True),))


def _date(days: float, from_1904: bool) -> str:
    start = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30 if days >= 60 else 31)
    if days < 1:  # with its fraction of a second, since this is what Excel makes of a gradient such as 1:0.75
        return str((start + datetime.timedelta(milliseconds=round(days * 86_400_000))).time())
    return str(start + datetime.timedelta(seconds=round(days * 86_400))).removesuffix(" 00:00:00")


def written_date(iso: str) -> str:
    """A date that its file spells out, in the form of those that are stored as numbers."""
    text = iso.strip().removesuffix("Z").replace("T", " ").partition(".")[0].removesuffix(" 00:00:00")
    return re.sub(r"^1899-12-3[01] ", "", text)


def _literal(tokens: Sequence[str]) -> str:
    """Padding, fills, colours and locales show nothing."""

    def shown(token: str) -> str:
        if token[0] in '"\\!':
            return token[1:].removesuffix('"') if token[0] == '"' else token[1:]
        if token.startswith("[$"):  # a currency's sign, and then its locale
            return token[2:-1].partition("-")[0]
        return "" if token[0] in "_*[" else token

    return "".join(map(shown, tokens))


def _among(body: Sequence[str]) -> tuple[tuple[int, str], ...]:
    marks = []
    for at, token in enumerate(body):
        if not (_DIGIT.fullmatch(token) or _NOTATION.fullmatch(token)) and (signs := _literal([token]).strip()):
            marks.append((sum(bool(_DIGIT.fullmatch(later)) for later in body[at:]), signs))
    return tuple(marks)


def _without_minus(before: str, after: str) -> tuple[str, str]:
    if "(" in before and ")" in after:
        return before.replace("(", "", 1), "".join(after.rsplit(")", 1))
    if before.strip().startswith(tuple(_DASHES)):
        return before.lstrip()[1:], after
    return (before, after.rstrip()[:-1]) if after.strip().endswith(tuple(_DASHES)) else (before, after)


def _section(tokens: Sequence[str], condition: _Condition | None, is_negative: bool) -> _Section:
    if any(map(_ELAPSED_PART.fullmatch, tokens)):
        return _Section(condition, is_date=True, is_elapsed=True)
    if any(map(_DATE_PART.fullmatch, tokens)):
        return _Section(condition, is_date=True)
    digits = [at for at, token in enumerate(tokens) if _DIGIT.fullmatch(token)]
    if not digits:
        is_unknown = any(token.isascii() and token.isalpha() for token in tokens)
        is_only_styled = {token[0] for token in tokens if not _CONDITION.fullmatch(token)} == {"["}  # as [Red]
        return _Section(condition, word=None if is_unknown or is_only_styled else _literal(tokens).strip())
    first, end = digits[0], digits[-1] + 1
    if first and tokens[first - 1] == ".":
        first -= 1
    while end < len(tokens) and _NOTATION.fullmatch(tokens[end]):
        end += 1
    body = tokens[first:end]
    before, after = (_literal([one for one in side if one != "%"]) for side in (tokens[:first], tokens[end:]))
    drops_minus = False
    if is_negative:  # Excel adds no minus here: the section has its own, or brackets, a colour or a word
        unsigned = _without_minus(before, after)
        is_coloured = any(map(_COLOUR.fullmatch, tokens)) and not before.strip()
        drops_minus, (before, after) = unsigned == (before, after) and not is_coloured, unsigned
    if "%" in tokens and before.strip() in ("", "+") and not after.strip():
        return _Section(condition, is_percentage=True, drops_minus=drops_minus)
    if "%" in tokens:  # what is shown with it may make it a limit or a range
        return _Section(
            condition, drops_minus=drops_minus, before=before.lstrip(), after=f"%{after.rstrip()}", scale=0.01
        )
    is_fraction = any(token[0] == "/" for token in body)
    whole = [] if is_fraction else _split(body, ".")[0]
    among = _among(whole)
    code = "".join(body)
    trailing_commas = len(code) - len(code.rstrip(","))
    scale = 1000 ** min(trailing_commas, _MOST_SCALINGS)
    if len(among) == 1 and among[0][1] == ".":  # a decimal point as a sign, which is how 万 is shown
        scale, whole, among = scale * 10 ** min(among[0][0], _MOST_SCALINGS), [], ()
    is_chainage = among == ((3, "+"),)
    before = before.strip() if is_chainage else before.lstrip()
    return _Section(
        condition,
        is_chainage=is_chainage,
        drops_minus=drops_minus,
        before="" if before.strip() in ("", "+") else before,
        after="" if after.strip() in (("", "m", "米") if is_chainage else _COUNTING_WORDS) else after.rstrip(),
        among=among,
        least_digits=max(whole.count("0"), 4 if is_chainage else 1),
        scale=scale,
    )


def _split(tokens: Sequence[str], separator: str) -> list[list[str]]:
    parts: list[list[str]] = [[]]
    for token in tokens:
        if token == separator:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def _around_text(tokens: Sequence[str]) -> tuple[str, ...]:
    if any(re.fullmatch(_GENERAL, token, re.IGNORECASE) for token in tokens):
        return PLAIN.around_text
    pieces = [_literal(part) for part in _split(tokens, "@")]
    pieces[0] = pieces[0].lstrip()
    pieces[-1] = pieces[-1].rstrip()
    return tuple(pieces)


def _sections(parts: Sequence[Sequence[str]]) -> tuple[_Section, ...]:
    """Without conditions of their own, they are for positive values, negative ones and zero."""
    usual = {2: [_Condition(">=")], 3: [_Condition(">"), _Condition("<")]}.get(len(parts), [])
    sections: list[_Section] = []
    for at, tokens in enumerate(parts):
        own = next((_Condition(one[1], float(one[2])) for one in map(_CONDITION.fullmatch, tokens) if one), None)
        condition = own or (usual[at] if at < len(usual) else None)
        is_the_rest = condition is None and [one.condition for one in sections] == [_Condition(">=")]
        section = _section(tokens, condition, is_the_rest or condition == _Condition("<"))
        if condition and condition.sign in ("<", "<=") and condition.bound < 0:  # its own minus is not a second one
            before, after = _without_minus(section.before, section.after)
            section = replace(section, before=before, after=after)
        sections.append(section)
    is_plain = all(replace(one, condition=None) == _AS_STORED for one in sections)
    return PLAIN.sections if is_plain else tuple(sections)


def _built_in(identity: int) -> NumberFormat:
    if identity in _BUILT_IN_ELAPSED:
        return ELAPSED
    if identity in _BUILT_IN_DATES:
        return DATE
    return PERCENTAGE if identity in _BUILT_IN_PERCENTAGES else PLAIN


@lru_cache(maxsize=1024)
def format_of(identity: int, code: str | None) -> NumberFormat:
    if not code:
        return _built_in(identity)
    parts = _split(_TOKEN.findall(code), ";")[:4]
    if len(parts) < 4 and "@" not in parts[-1]:
        return NumberFormat(_sections(parts))
    # A number typed under a format that is only for text, as @"m/d", is meant to have that unit too.
    return NumberFormat(_sections(parts[:-1] or parts), _around_text(parts[-1]))
