"""Breaks a run of pieces into pages. It knows their heights, and nothing of what they show."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtGui import QPainter

_LEAST_SCALE = 0.7  # of a picture that would leave a gap
_GOOD_FILL, _EVENED_PAGES = 0.55, 6


@dataclass(slots=True)
class Piece:
    height: float
    paint: Callable[[QPainter], None]
    block: int | None = None  # its place in the report
    row: int | None = None  # of a table
    before: float = 0  # the space above it, but at the top of a page
    after: float = 0
    stays_with_next: bool = False
    shrinks: bool = False
    header: "Piece | None" = None  # repeated above it, if it starts a page


class Placed(NamedTuple):
    piece: Piece
    y: float
    scale: float = 1

    @property
    def bottom(self) -> float:
        return self.y + self.scale * self.piece.height


def _groups(pieces: Sequence[Piece], depth: float) -> Iterator[Sequence[Piece]]:
    """Those that stay together, as far as a page can hold them."""
    group: list[Piece] = []
    for piece in pieces:
        if (
            group
            and not piece.shrinks
            and sum(one.before + one.height + one.after for one in group) + piece.height > depth
        ):
            yield group
            group = []
        group.append(piece)
        if not piece.stays_with_next:
            yield group
            group = []
    if group:
        yield group


def _scale_to_fit(group: Sequence[Piece], room: float) -> float:
    """Of the group's pictures; 0 if it does not fit."""
    over = sum(one.before + one.height + one.after for one in group) - group[-1].after - room
    pictures = sum(one.height for one in group if one.shrinks)
    if over <= 0:
        return 1
    return max(1 - over / pictures, 0) if pictures else 0


def _flow(pieces: Sequence[Piece], depth: float, start: Sequence[Placed] = ()) -> list[list[Placed]]:
    pages, y = [list(start)], start[-1].bottom if start else 0
    for group in _groups(pieces, depth):
        scale = _scale_to_fit(group, depth - y)
        page_is_begun = len(pages[-1]) > (len(start) if len(pages) == 1 else 0)
        if scale < _LEAST_SCALE and page_is_begun:
            header = group[0].header
            pages.append([Placed(header, 0)] if header else [])
            y = header.height if header else 0
            scale = _scale_to_fit(group, depth - y)
        for piece in group:
            top = y + piece.before if y else 0
            placed = Placed(piece, top, scale if piece.shrinks and scale else 1)
            pages[-1].append(placed)
            y = placed.bottom + piece.after
    return pages


def paginate(pieces: Sequence[Piece], depth: float) -> list[list[Placed]]:
    """Where the last page would be mostly empty, the few before it each give up a little."""
    pages = _flow(pieces, depth)
    if len(pages) < 2 or pages[-1][-1].bottom >= _GOOD_FILL * depth:
        return pages
    kept, last = pages[:-_EVENED_PAGES], pages[-_EVENED_PAGES:]
    repeats_header = len(last[0]) > 1 and last[0][1].piece.header is last[0][0].piece
    start, first = last[0][:repeats_header], last[0][repeats_header].piece
    rest = pieces[next(at for at, piece in enumerate(pieces) if piece is first) :]
    trials = (_flow(rest, depth * (1 - step / 50), start) for step in range(1, 20))

    def least_fill(own: Sequence[Sequence[Placed]]) -> float:
        return min(_GOOD_FILL * depth, *(page[-1].bottom for page in own))

    return kept + max((last, *(one for one in trials if len(one) == len(last))), key=least_fill)
