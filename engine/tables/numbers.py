"""Numbers as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterable

_SUPERSCRIPTS = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_CIRCLED = "①-⑳⒈-⒛⓪㉑-㉟㊱-㊿"
# NFKC would make one number of these and the digits beside them: 451 of 45①, and 11/2 of 1½.
_MARK = f"(?:[{_CIRCLED}¼-¾⅐-⅟]|[₀-₉]+(?![₀-₉]))"
_MARKS_BY_DIGITS = re.compile(rf"((?:(?<=\d)|(?<=\d[.,．])){_MARK}|{_MARK}(?=[.,．]?\d))")
_LOOKALIKES = str.maketrans("−–—‐‑。’", "-----.'") | dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\ufeff"))
_DIGITS = r"[+-]?(?:\d{1,3}(?:[ ']\d{3})+(?!\d)[\d.,]*|[\d.,]*\d[\d.,]*)"
_POWER_OF_TEN = r"10\s*(?:\^|\*\*)\s*(?:\(([+-]?\d+)\)|([+-]?\d+))"
_QUANTITY = re.compile(
    rf"(?:{_POWER_OF_TEN}|({_DIGITS})(?:[eE]([+-]?\d+)|\s*[×xX*·]\s*(?:{_POWER_OF_TEN}|10(-\d+)))?)\s*(.*)", re.DOTALL
)
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_WITH_POINT = re.compile(r"[+-]?(?:[1-9]\d{0,2}(?:,\d{3})+|\d*)(?:\.\d*)?")
_SWAP_MARKS = str.maketrans(".,", ",.")


def plain(text: str) -> str:
    """Full-width characters and look-alikes as their ASCII twins; superscripts after a ^. A mark by a digit stays."""
    if text.isascii():
        return text.strip()
    raised = _SUPERSCRIPTS.sub(lambda match: "^" + match[0], text)
    parts = _MARKS_BY_DIGITS.split(raised)
    parts[::2] = [unicodedata.normalize("NFKC", part) for part in parts[::2]]
    return "".join(parts).translate(_LOOKALIKES).strip()


def fold(text: str) -> str:
    """A name without case, spaces and punctuation, for comparing."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def parse_quantity(text: str, decimal_mark: str | None = None) -> tuple[list[float], str]:
    """The numbers that the start of the text can mean, and the rest of it (a unit, if all is well).

    There is none if it is no number, and two for "2,450" where the decimal mark is not known.
    """
    match = _QUANTITY.fullmatch(plain(text))
    if not match:
        return [], ""
    exponent = next(filter(None, match.group(1, 2, 4, 5, 6, 7)), "0")
    digits = (match[3] or "1").replace(" ", "").replace("'", "")
    spellings = [digits, digits.translate(_SWAP_MARKS)]
    if _THOUSANDS_OR_DECIMAL.fullmatch(digits):
        if decimal_mark == ",":
            spellings = spellings[1:]
        elif decimal_mark == "." or ("." in digits and decimal_mark is None):
            spellings = spellings[:1]
    numbers = [float(f"{s.replace(',', '')}e{exponent}") for s in spellings if _WITH_POINT.fullmatch(s)]
    return [number for number in dict.fromkeys(numbers) if math.isfinite(number)], match[8]


def parse_number(text: str) -> float | None:
    """The text's value, if it is one number and nothing else."""
    numbers, rest = parse_quantity(text)
    return numbers[0] if len(numbers) == 1 and not rest else None


def find_decimal_mark(cells: Iterable[object]) -> str | None:
    """The decimal marks that a block of cells shows: none, one, or ",." for both."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or ("." in cell and "." not in marks)):
            match = re.fullmatch(r"([+-]?\d+([.,])\d+)(?:[eE][+-]?\d+)?\s*%?", cell.strip())
            if match and not _THOUSANDS_OR_DECIMAL.fullmatch(match[1]):
                marks.add(match[2])
    return "".join(sorted(marks)) or None


def show_number(value: float, digits: int = 15) -> str:
    """The shortest usual spelling; 15 digits are what Excel keeps."""
    rounded = float(f"{value:.{digits}g}") + 0.0
    return re.sub(r"e([+-])0", r"e\1", f"{rounded:.15g}")
