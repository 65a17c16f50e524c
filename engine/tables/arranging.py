"""The order in which a table's rows are shown. The table itself keeps the order in which they were entered."""

import heapq
import re
import unicodedata
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Sequence

from engine.base.progress import Progress
from engine.tables.columns import Cell
from engine.tables.table import Table

SortKey = tuple[tuple[str, float], ...]  # empty for a blank
_WORDS_AND_A_NUMBER = re.compile(r"(\D*)(\d+(?:\.\d+)?)?")
_PART = 2000


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def sort_key(cell: Cell) -> SortKey:
    """Numbers within a text count as numbers, so that K9+950 comes before K10+020."""
    if not isinstance(cell, str):
        return () if cell is None else (("", cell),)
    parts = _WORDS_AND_A_NUMBER.findall(_plain(cell))
    return tuple((words, float(number or "-inf")) for words, number in parts if words or number)


def matching(length: int, text_of: Callable[[int], str], words: str, progress: Progress) -> Sequence[int]:
    """The rows whose text has all the words."""
    if not (wanted := [*map(_plain, words.split())]):
        return range(length)
    texts = map(_plain, map(text_of, progress.track(range(length), length)))
    return [row for row, text in enumerate(texts) if all(word in text for word in wanted)]


def in_order(rows: Sequence[int], key: Callable[[int], SortKey], falling: bool, progress: Progress) -> list[int]:
    """Blanks come last either way."""
    keys = {row: key(row) for row in progress.track(rows, len(rows))}
    # By ranks, since one long sort of such keys would hold the interpreter, and stall the window.
    ranks = {one: rank for rank, one in enumerate(_sorted_in_parts([*keys.values()]))}
    sign = -1 if falling else 1
    return sorted(rows, key=lambda row: sign * ranks[keys[row]] if keys[row] else len(ranks))


def _sorted_in_parts(keys: list[SortKey]) -> Iterator[SortKey]:
    return heapq.merge(*(sorted(keys[start : start + _PART]) for start in range(0, len(keys), _PART)))


def after_deleting(order: Sequence[int], gone: Collection[int]) -> list[int]:
    before = sorted(gone)
    return [row - bisect_left(before, row) for row in order if row not in gone]


def after_inserting(order: Sequence[int], place: int, count: int) -> list[int]:
    """New rows above the one that is shown at `place`."""
    first = order[place]
    moved = [row + count * (row >= first) for row in order]
    return [*moved[:place], *range(first, first + count), *moved[place:]]


def after_growing(order: Sequence[int], old_length: int, length: int) -> Sequence[int]:
    """At the end of the table, or shrinking there."""
    return order if length == old_length else [*(row for row in order if row < length), *range(old_length, length)]


def row_after(before: Table, after: Table, row: int) -> int:
    """Where a row is once others have come or gone, as by an undo. One that has itself gone gives its place."""
    cells = [before.cell(row, key) for key in before.columns]
    places = (place for place in (row, row + len(after) - len(before)) if place >= 0)
    return next((place for place in places if cells == [after.cell(place, key) for key in before.columns]), row)
