"""The kinds of column. Each knows how to read, check and show its own cells."""

import math
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.base.i18n import T, Text, Words, joined, render
from engine.base.problems import Level
from engine.tables import units
from engine.tables.chainage import parse_chainage, split_range
from engine.tables.former_names import all_names
from engine.tables.numbers import fold, parse_quantity, plain, show_number

# What could not be read stays as the text that was given, so nothing is lost and it can be named.
Cell = float | str | None
Fault = tuple[Words, Level]

_EXCEL_ERROR = re.compile(r"#(?:[A-Z/_0]+[!?]|N/A)")
_UNSTORABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
# As a workbook stores it, or as Excel shows it in what is copied or saved as text.
_MADE_DATE = re.compile(rf"\d{{4}}-\d\d-\d\d(?: [\d:]+)?|\d\d?月\d\d?日|\d\d?-{_MONTH}|{_MONTH}-\d\d")
_UNIT_WORDS = {"years": T("(years)")}


class Percentage(float):
    """A number that its spreadsheet shows as a percentage: 0.44 here is 44% there."""


@dataclass(frozen=True)
class Heading:
    """What a source says about the cells of a column. Cells typed in the window have an empty one."""

    name: str = ""
    unit: str | None = None
    decimal_mark: str | None = None
    day_first: bool | None = None  # in a date that ends with its year


@dataclass(frozen=True)
class Range:
    low: float = -math.inf
    high: float = math.inf
    low_excluded: bool = False

    def holds(self, value: float) -> bool:
        return (self.low < value if self.low_excluded else self.low <= value) and value <= self.high

    def mask(self, values: NDArray[np.float64]) -> NDArray[np.bool_]:
        return (values > self.low if self.low_excluded else values >= self.low) & (values <= self.high)

    @property
    def words(self) -> Text:
        low, high = show_number(self.low), show_number(self.high)
        if math.isinf(self.low):
            return T("a number") if math.isinf(self.high) else T("at most {high}", high=high)
        if math.isinf(self.high):
            return T("above {low}", low=low) if self.low_excluded else T("at least {low}", low=low)
        if self.low_excluded:
            return T("above {low} and at most {high}", low=low, high=high)
        return T("from {low} to {high}", low=low, high=high)


POSITIVE = Range(0, low_excluded=True)
NOT_NEGATIVE = Range(0)


def storable(text: str) -> str:
    """The text without the control characters that no workbook can hold."""
    text = unicodedata.normalize("NFC", text)
    return text if text.isprintable() else _UNSTORABLE.sub(" ", text.replace("\r\n", "\n"))


def date_fault(text: str) -> Text | None:
    """For a cell that should hold a number."""
    message = T(
        "it holds the date {text}. Excel makes dates of fractions and ranges such as 1/3 or 5-8: format the cell as "
        "text, and type it again.",
        text=text,
    )
    return message if _MADE_DATE.fullmatch(text) else None


def spreadsheet_fault(text: str) -> Text | None:
    if _EXCEL_ERROR.fullmatch(text):
        return T("the cell holds the error {text}. Mend its formula, or type the value.", text=text)
    if text.startswith("="):
        return T(
            "the formula {text} has no stored value. Open and save the file in Excel or WPS, or type the value.",
            text=text,
        )
    return None


@dataclass(frozen=True)
class Column:
    """A column of free text, and the base of the other kinds."""

    key: str
    name: Words
    help: Words = ""
    unit: str = ""
    required: bool = False
    synonyms: tuple[str, ...] = ()
    default: Cell = None
    # Built-in wording: it is stored in English and shown in the reader's language.
    stock: tuple[Text, ...] = ()
    offers_stock: bool = False  # in a drop-down
    width: int = 12  # in characters
    brief: str = ""  # a header for print, under which the cells stand as they are stored
    gathers: bool = False  # several columns of a sheet may be this one; their texts are put together
    printed: bool = True  # among the inputs of the report
    toggles: bool = False  # a click switches between 1 and blank
    fallbacks: tuple[str, ...] = field(default=(), kw_only=True)  # synonyms that give way to any other header for it

    @property
    def title(self) -> Words:
        return (
            joined((self.name, _UNIT_WORDS.get(self.unit) or f"({units.show_unit(self.unit)})"), " ")
            if self.unit
            else self.name
        )

    @cached_property
    def own_names(self) -> frozenset[str]:
        return frozenset(fold(name) or name for name in all_names(self.name))

    @cached_property
    def names(self) -> frozenset[str]:
        """Every name that a header may use, folded."""
        return self.own_names | {*map(fold, (*self.synonyms, *self.fallbacks))}

    @cached_property
    def _stock(self) -> dict[str, Text]:
        return {spelling: text for text in self.stock for spelling in all_names(text)}

    def options(self) -> list[str]:
        """The entries of the column's drop-down."""
        return [str(text) for text in self.stock if self.offers_stock]

    @cached_property
    def has_options(self) -> bool:
        return bool(self.options())

    def suits(self, heading: Heading) -> bool:
        """Decides between columns that answer to one name."""
        return True

    def heading_fault(self, heading: Heading) -> Fault | None:
        return None

    def accept(self, raw: Cell, heading: Heading = Heading()) -> Cell:
        """The cell to store for what was typed, pasted or imported."""
        if isinstance(raw, str):
            text = storable(raw).strip()
            return self._accept_text(text, heading) if text else None
        return None if raw is None else self._accept_number(raw, heading)

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        return render(self._stock.get(text, text), "en")

    def _accept_number(self, number: float, heading: Heading) -> Cell:
        return self._accept_text(show_number(number), heading)

    def words(self, cell: Cell) -> Words:
        if cell is None:
            return ""
        return self._stock.get(cell, cell) if isinstance(cell, str) else show_number(cell)

    def fault(self, cell: Cell) -> Fault | None:
        if cell is None:
            return (T("the cell is empty. Enter a value."), Level.ERROR) if self.required else None
        return self._fault(cell)

    def _fault(self, cell: float | str) -> Fault | None:
        fault = spreadsheet_fault(cell) if isinstance(cell, str) and cell.startswith("#") else None
        return (fault, Level.ERROR) if fault else None

    def faults(self, cells: Sequence[Cell]) -> Iterator[tuple[int, Fault]]:
        found = {cell: fault for cell in set(cells) if (fault := self.fault(cell))}
        if found:
            yield from ((row, found[cell]) for row, cell in enumerate(cells) if cell in found)


@dataclass(frozen=True)
class NumberColumn(Column):
    valid: Range = Range()
    usual: Range = Range()  # outside it a value is used, with a warning
    whole: bool = False
    equivalent_unit: str = ""  # another unit for the same number, as mm/a is for a year's mm

    def _factor(self, unit: str | None) -> float | None:
        if unit is None:
            return 1.0
        factor = units.conversion_factor(unit, self.unit)
        if factor is None and self.equivalent_unit:
            return units.conversion_factor(unit, self.equivalent_unit)
        return factor

    def heading_fault(self, heading: Heading) -> Fault | None:
        if heading.unit is None and self.unit:
            return T("no unit is given, so {unit} is assumed.", unit=self.unit), Level.WARNING
        return (self._unit_fault(heading.unit), Level.ERROR) if self._factor(heading.unit) is None else None

    def _unit_fault(self, given: str | None) -> Text:
        if not self.unit:
            return T("“{given}” is not understood here. Give a plain number, with no unit.", given=given)
        return T("“{given}” is not a unit that converts to {unit}.", given=given, unit=self.unit)

    def _accept_number(self, number: float, heading: Heading) -> Cell:
        unit = "1" if isinstance(number, Percentage) else heading.unit
        factor = self._factor(unit)
        if factor is None:
            return f"{show_number(100 * number)}%"
        value = units.convert(float(number), factor)
        return value if math.isfinite(value) else f"{number} {unit or ''}".strip()

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        numbers, unit = parse_quantity(text, heading.decimal_mark)
        factor = self._factor(unit or heading.unit) if not unit or unit[0] not in "-/1" else None
        if factor is not None:
            values = [units.convert(number, factor) for number in numbers]
            if len(values) > 1:
                values = [value for value in values if self.usual.holds(value) and self.valid.holds(value)]
            if len(values) == 1 and math.isfinite(values[0]):
                return values[0]
        # The window's header shows our unit, so a cell still to be mended must carry the sheet's.
        keeps_unit = self._factor(heading.unit) != 1 and text[-1].isdigit()
        return f"{text} {heading.unit}" if keeps_unit else text

    def _fault(self, cell: float | str) -> Fault | None:
        if isinstance(cell, str):
            return spreadsheet_fault(cell) or self._why_unreadable(cell), Level.ERROR
        value = show_number(cell)
        if not self.valid.holds(cell):
            return T("{value} is out of range. It must be {range}.", value=value, range=self.valid.words), Level.ERROR
        if self.whole and not cell.is_integer():
            return T("{value} is not a whole number.", value=value), Level.ERROR
        if not self.usual.holds(cell):
            unusual = T(
                "{value} is unusual (expected {range}). Check it and its unit.", value=value, range=self.usual.words
            )
            return unusual, Level.WARNING
        return None

    def _why_unreadable(self, text: str) -> Text:
        if fault := date_fault(text):
            return fault
        numbers, rest = parse_quantity(text, decimal_mark=",.")
        if re.match(r"[<>≤≥]|小于|大于", plain(text)) or re.match(r"(?:[-~〜至±]|to)\s*\d", rest):
            return T("“{text}” is a range or a limit. Enter the one value to assess.", text=text)
        if len(numbers) == 2:
            first, second = map(show_number, numbers)
            return T(
                "“{text}” may mean {first} or {second}. Type the one meant.", text=text, first=first, second=second
            )
        if numbers and rest[:1].isalpha():
            return self._unit_fault(rest)
        return T("“{text}” is not a number. Enter the value in figures.", text=text)

    def faults(self, cells: Sequence[Cell]) -> Iterator[tuple[int, Fault]]:
        values = as_array(cells)
        sound = self.valid.mask(values) & self.usual.mask(values) & (not self.whole)
        for row in np.flatnonzero(~sound).tolist():
            if fault := self.fault(cells[row]):
                yield row, fault


def as_array(cells: Sequence[Cell]) -> NDArray[np.float64]:
    """The cells' numbers, with NaN for the others: rows that have a fault must be set aside before use."""
    return np.array([cell if type(cell) is float else math.nan for cell in cells], dtype=np.float64)


def number(record: Mapping[str, Cell], key: str, default: float = math.nan) -> float:
    cell = record.get(key)
    return cell if isinstance(cell, float) else default


@dataclass(frozen=True)
class Choice:
    key: str
    label: Words
    synonyms: tuple[str, ...] = ()


@dataclass(frozen=True)
class ChoiceColumn(Column):
    choices: tuple[Choice, ...] = ()

    @cached_property
    def _keys(self) -> dict[str, str]:
        return {fold(name): c.key for c in self.choices for name in (c.key, *all_names(c.label), *c.synonyms)}

    def options(self) -> list[str]:
        return [str(choice.label) for choice in self.choices]

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        return self._keys.get(fold(text), text)

    def words(self, cell: Cell) -> Words:
        return next((choice.label for choice in self.choices if choice.key == cell), super().words(cell))

    def _fault(self, cell: float | str) -> Fault | None:
        if any(choice.key == cell for choice in self.choices):
            return None
        options = joined(choice.label for choice in self.choices)
        unknown = T("“{text}” is not one of: {options}.", text=self.words(cell), options=options)
        return spreadsheet_fault(str(cell)) or unknown, Level.ERROR


@dataclass(frozen=True)
class ChainageColumn(Column):
    end_key: str = ""  # the column that takes the far end when this one is given a range

    def heading_fault(self, heading: Heading) -> Fault | None:
        if heading.unit and not units.conversion_factor(heading.unit, "m"):
            return T("“{given}” is not a unit that converts to {unit}.", given=heading.unit, unit="m"), Level.WARNING
        return None

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        if heading.unit:
            numbers, rest = parse_quantity(text, heading.decimal_mark)
            if len(numbers) == 1 and not rest:
                return show_number(units.convert(numbers[0], units.conversion_factor(heading.unit, "m") or 1))
        return text

    def _fault(self, cell: float | str) -> Fault | None:
        text = str(cell)
        if parse_chainage(text):
            return None
        if split_range(text):
            return T("“{text}” is a range. Put its ends under From and To.", text=text), Level.WARNING
        # The grade does not rest on the chainage, and holding a dangerous one back would help nobody.
        unknown = T("“{text}” is not a chainage. Write it as K12+850, or in metres.", text=text)
        return spreadsheet_fault(text) or unknown, Level.WARNING
