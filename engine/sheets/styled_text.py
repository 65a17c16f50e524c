"""Text whose parts are struck out or raised."""

from collections.abc import Iterable
from typing import NamedTuple

from engine.tables.columns import Cell

_RAISED = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")


class Font(NamedTuple):
    struck: bool = False
    raised: bool = False


def as_read(runs: Iterable[tuple[str, Font]]) -> str:
    """A raised digit stays raised, so that 10³ is never 103."""
    return "".join(text.translate(_RAISED) if font.raised else text for text, font in runs if not font.struck)


def text_cell(text: str) -> Cell:
    return text.replace("\r\n", "\n").replace("\r", "\n") if text.strip() else None
