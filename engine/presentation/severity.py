"""One scale of danger for all methods, whichever way their grades are numbered."""

from dataclasses import dataclass
from enum import IntEnum

from engine.base.i18n import T, Text, Words, joined

NUMERALS = ("I", "II", "III", "IV", "V")


class Severity(IntEnum):
    SLIGHT = 0
    LOW = 1
    MODERATE = 2
    HIGH = 3
    EXTREME = 4

    @property
    def key(self) -> str:
        return self.name.lower()

    @property
    def words(self) -> Text:
        return _WORDS[self]

    @property
    def colour(self) -> str:
        return _COLOURS[self]

    @property
    def ink(self) -> str:
        """The colour of text on `colour`."""
        return "#ffffff" if self is Severity.EXTREME else "#111111"


_WORDS = (T("Slight"), T("Low"), T("Moderate"), T("High"), T("Extreme"))
# Darker with danger and free of green, so the order survives greyscale print and colour blindness.
_COLOURS = ("#f0f6fb", "#d3e6f5", "#f2c94c", "#e8802f", "#9b1c1c")


@dataclass(frozen=True)
class Grade:
    numeral: str
    name: Words
    severity: Severity

    @property
    def label(self) -> Text:
        return T("{numeral} ({name})", numeral=self.numeral, name=self.name) if self.numeral else joined([self.name])
