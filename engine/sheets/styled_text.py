"""Text whose parts are struck out or raised."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.tables.columns import Cell

_RAISED = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")


class Font(NamedTuple):
    struck: bool = False
    raised: bool = False


Runs = Sequence[tuple[str, Font | None]]  # with no font of its own, a run has the cell's


def split_runs(text: str, changes: Sequence[tuple[int, Font]]) -> Runs:
    """By the places where the font changes, which Excel counts in units of UTF-16."""
    if not changes:
        return [(text, None)]
    units = text.encode("utf-16-le", "replace")
    bounds = pairwise([(0, None), *changes, (len(units), None)])
    return [(units[2 * start : 2 * end].decode("utf-16-le", "replace"), font) for (start, font), (end, _) in bounds]


def as_read(runs: Iterable[tuple[str, Font]]) -> str:
    """A raised digit stays raised, so that 10³ is never 103."""
    return "".join(text.translate(_RAISED) if font.raised else text for text, font in runs if not font.struck)


def text_cell(text: str) -> Cell:
    return text.replace("\r\n", "\n").replace("\r", "\n") if text.strip() else None
