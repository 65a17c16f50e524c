"""The kinds of column that only this method has: a factor's state, its measured value, and an expert's ratio."""

import re
from dataclasses import dataclass
from functools import cached_property

from engine.base.i18n import T, Text, Words, joined, spellings
from engine.base.problems import Level
from engine.methods.collapse.maths.network import STATES
from engine.presentation.severity import NUMERALS
from engine.tables.columns import Cell, Column, Fault, Heading, NumberColumn, Percentage, spreadsheet_fault
from engine.tables.numbers import parse_number, plain, show_number

_STATE = r"(IV|I{1,3}|[1-4一二三四])\s*[级类]?"
_PREFIX = r"(?:(?:state|grade|class|level|状态|第)\s*)?"
_SHARE = re.compile(r"(IV|I{1,3})\s*级?\s*[:=]?\s*(\d*\.?\d+)\s*(%?)[\s,;、/+]*", re.IGNORECASE)
_INDEX = {name: state for names in (NUMERALS, "1234", "一二三四") for state, name in enumerate(names[:STATES])}
_UNKNOWN = {"unknown", "?", "未知", "不详", "不明"}
_SHARE_TOLERANCE = 0.011  # thirds may be typed as 33%


def _one_state(text: str) -> int | None:
    match = re.fullmatch(_PREFIX + _STATE, text, re.IGNORECASE)
    return _INDEX[match[1].upper()] if match else None


def _split(text: str) -> list[float] | None:
    """The shares of "II 60%, III 40%", or equal ones for "II/III"."""
    shares = [0.0] * STATES
    if match := re.fullmatch(r"(IV|I{1,3})级?\s*([/~-]|or|或|至)\s*(IV|I{1,3})级?", text, re.IGNORECASE):
        first, last = sorted((_INDEX[match[1].upper()], _INDEX[match[3].upper()]))
        states = range(first, last + 1) if match[2] in "~-至" else {first, last}
        return [1 / len(states) if state in states else 0 for state in range(STATES)]
    if not text or _SHARE.sub("", text):
        return None
    for numeral, share, percent in _SHARE.findall(text):
        shares[_INDEX[numeral.upper()]] += float(share) / (100 if percent else 1)
    return shares


def shares_of(cell: Cell) -> list[float] | None:
    """The distribution that a stored cell gives, if it is sound."""
    if cell in NUMERALS[:STATES]:
        return [float(cell == numeral) for numeral in NUMERALS[:STATES]]
    shares = _split(plain(cell)) if isinstance(cell, str) else None
    return [share / sum(shares) for share in shares] if shares and abs(sum(shares) - 1) < _SHARE_TOLERANCE else None


def _squeezed(text: str) -> str:
    return re.sub(r"\s+|method$|法$", "", plain(text).casefold())  # "< 7" and "> 7" must stay apart


@dataclass(frozen=True)
class StateColumn(Column):
    """Stores a numeral, or a split between states as it was typed. Blank is unknown."""

    states: tuple[Words, ...] = ()
    also: tuple[tuple[Words, ...], ...] = ()  # the built-in wordings, where `states` is one of them
    measured: Words = ""  # the title of the column for its measured value
    first: int = 0  # the first state on offer

    def label(self, state: int) -> Text:
        return joined((NUMERALS[state], self.states[state]), " ")

    @cached_property
    def _described(self) -> dict[str, str]:
        found: dict[str, set[str]] = {}
        for state, description in (pair for own in (self.states, *self.also) for pair in enumerate(own)):
            for text in (*spellings(description), *spellings(joined((NUMERALS[state], description), " "))):
                found.setdefault(_squeezed(text), set()).add(NUMERALS[state])
        return {text: numerals.pop() for text, numerals in found.items() if text and len(numerals) == 1}

    def options(self) -> list[str]:
        return [str(self.label(state)) for state in range(self.first, STATES)]

    def suits(self, heading: Heading) -> bool:
        return not self.heading_fault(heading)

    def heading_fault(self, heading: Heading) -> Fault | None:
        if heading.unit and not re.fullmatch(r"[-/]|states?|状态|等级|级|[I1]\s*[-~]\s*(?:IV|4)", heading.unit):
            return T("it takes states I to IV, not values in “{given}”.", given=heading.unit), Level.ERROR
        return None

    def _accept_number(self, number: float, heading: Heading) -> Cell:
        return (
            f"{show_number(100 * number)}%"
            if isinstance(number, Percentage)
            else super()._accept_number(number, heading)
        )

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        if plain(text).casefold() in _UNKNOWN:
            return None
        state = _one_state(re.sub(r"(?<=^[1-4])[.,]0+$", "", plain(text)))
        return self._described.get(_squeezed(text), text) if state is None else NUMERALS[state]

    def words(self, cell: Cell) -> Words:
        return self.label(_INDEX[str(cell)]) if cell in NUMERALS[:STATES] else super().words(cell)

    def _fault(self, cell: float | str) -> Fault | None:
        if self.first and cell not in NUMERALS[self.first : STATES]:
            options = joined(map(self.label, range(self.first, STATES)))
            return T("“{text}” is not one of: {options}.", text=self.words(cell), options=options), Level.ERROR
        return (
            None if shares_of(cell) else (spreadsheet_fault(str(cell)) or self._why_not(plain(str(cell))), Level.ERROR)
        )

    def _why_not(self, text: str) -> Text:
        if shares := _split(text):
            return T("the shares add up to {total:.0%}. They must add up to 100%.", total=sum(shares))
        if re.fullmatch(_PREFIX + r"(?:VI?|[56五六])\s*[级类]?", text, re.IGNORECASE):
            return T(
                "there is no state “{text}”. Rock classes run to VI, but this model's states only to IV. Enter the "
                "class in the Tunnel tab's ground table, or pick the state by its description.",
                text=text,
            )
        if self.measured and re.search(r"\d", text):
            return T(
                "“{text}” is not a state. A measured value goes under “{column}”.", text=text, column=self.measured
            )
        return T(
            "“{text}” is not a state. Pick one, split as “II 60%, III 40%”, or leave it blank if unknown.", text=text
        )


@dataclass(frozen=True)
class MeasuredColumn(NumberColumn):
    """It answers to its factor's names too, but only where the header gives a unit."""

    factor_names: frozenset[str] = frozenset()

    @cached_property
    def names(self) -> frozenset[str]:
        return self._quantity_names | self.factor_names

    @cached_property
    def _quantity_names(self) -> frozenset[str]:
        return Column("", self.name, synonyms=self.synonyms).names

    def suits(self, heading: Heading) -> bool:
        return heading.name in self._quantity_names or heading.unit not in (None, "-", "/")


@dataclass(frozen=True)
class RatioColumn(NumberColumn):
    """A number, which may be typed as a fraction."""

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        match = re.fullmatch(r"(\d+)\s*[/:]\s*([1-9]\d*)", plain(text))
        return float(match[1]) / float(match[2]) if match else super()._accept_text(text, heading)

    def words(self, cell: Cell) -> Words:
        inverse = parse_number(show_number(1 / cell, 12)) if isinstance(cell, float) and 0.1 < cell < 1 else None
        return f"1/{inverse:.0f}" if inverse and inverse.is_integer() else super().words(cell)
