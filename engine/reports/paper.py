"""The measures of a printed page, which PDF and Word share. Lengths are in 96ths of an inch."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from engine.base.i18n import T, Words, tr
from engine.presentation.blocks import Block, Chapter, Heading, ResultTable
from engine.presentation.drawing import PAGE_HEIGHT, WIDTH, Drawing

LEFT, RIGHT, TOP, BOTTOM, GAP, PADDING = 72, 62, 76, 67, 8, 4
COVER, TITLE, CHAPTER, HEADING, BODY, NOTICE_BODY, CAPTION, MARGINAL = 36, 22, 20, 16, 14, 13, 12, 10  # sizes of type
OPINION_LINES = 8
CONTENTS = T("Contents")
_NARROW_COLUMN, _LONG_TABLE = 100, 30


@dataclass(frozen=True)
class Sheet:
    width: int
    height: int

    @property
    def room(self) -> int:
        return self.width - LEFT - RIGHT

    @property
    def depth(self) -> int:
        return self.height - TOP - BOTTOM


PORTRAIT, LANDSCAPE = Sheet(794, 1123), Sheet(1123, 794)


@dataclass(frozen=True)
class Pagination:
    """Where the PDF has put the blocks, by their places. Word follows it, so that both have one list of contents."""

    pages: dict[int, int] = field(default_factory=dict)  # on which each starts, counted from 1
    starts_page: set[int] = field(default_factory=set)
    turns: dict[int, list[int]] = field(default_factory=dict)  # the rows of a table that start a page
    scales: dict[int, float] = field(default_factory=dict)  # of the pictures
    widths: dict[int, Sequence[float]] = field(default_factory=dict)  # of a table's columns


def line_height(size: int) -> int:
    return round(1.42 * size)


def type_for(table: ResultTable, room: float) -> int:
    return 11 if room < _NARROW_COLUMN * len(table.fields) or table.length > _LONG_TABLE else 12


def scale_of(drawing: Drawing) -> float:
    return min(1, WIDTH / drawing.width, PAGE_HEIGHT / drawing.height)


def contents(blocks: Sequence[Block]) -> Mapping[int, Chapter | Heading]:
    return {
        at: one
        for at, one in enumerate(blocks)
        if isinstance(one, Chapter) or (isinstance(one, Heading) and one.in_contents and not one.minor)
    }


def continued(title: Words) -> Words:
    return T("{title} (continued)", title=title) if title else ""


def to_sign(name: str) -> str:
    return f"{name}\n\n{tr('Signature:')}\n\n{tr('Date:')}"


def to_give_an_opinion(name: str) -> str:
    return "\n" * OPINION_LINES + f"{name}\n{tr('Signature and seal:')}\n\n{tr('Date:')}"
