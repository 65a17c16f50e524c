"""Text whose parts are struck out, raised or lowered."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from engine.tables.columns import Cell

_DIGITS = "0123456789０１２３４５６７８９"
_RAISED = str.maketrans(_DIGITS + "+＋-−－–", "⁰¹²³⁴⁵⁶⁷⁸⁹" * 2 + "⁺⁺⁻⁻⁻⁻")
_LOWERED = str.maketrans(_DIGITS, "₀₁₂₃₄₅₆₇₈₉" * 2)


class Font(NamedTuple):
    struck: bool = False
    raised: bool = False
    lowered: bool = False


Runs = Sequence[tuple[str, Font | None]]  # with no font of its own, a run has the cell's


def split_runs(text: str, changes: Sequence[tuple[int, Font]]) -> Runs:
    """By the places where the font changes, which Excel counts in units of UTF-16."""
    if not changes:
        return [(text, None)]
    units = text.encode("utf-16-le", "replace")
    bounds = pairwise([(0, None), *changes, (len(units), None)])
    return [(units[2 * start : 2 * end].decode("utf-16-le", "replace"), font) for (start, font), (end, _) in bounds]


def as_read(runs: Iterable[tuple[str, Font]]) -> str:
    """A raised digit stays raised, so that 10³ is never 103. A lowered one stays so only where it would join a number,
    since X₁ is the X1 of other cells."""
    shown = ((text.translate(_RAISED) if font.raised else text, font.lowered) for text, font in runs if not font.struck)
    parts = [
        ("".join(text for text, _ in same), low) for low, same in groupby(filter(itemgetter(0), shown), itemgetter(1))
    ]
    read = ""
    for (text, is_lowered), (after, _) in pairwise([*parts, ("", False)]):
        joins = is_lowered and (read.rstrip(".,")[-1:].isdecimal() or after[:1].isdecimal())
        read += text.translate(_LOWERED) if joins else text
    return read


def text_cell(text: str) -> Cell:
    return text.replace("\r\n", "\n").replace("\r", "\n") if text.strip() else None
