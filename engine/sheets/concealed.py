"""Says where a table holds something that the engineer does not see, or has struck out."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from engine.base.i18n import T, Words, joined, sentences
from engine.base.problems import FileProblem, Level
from engine.sheets.blocks import Block
from engine.sheets.sheet import Merge, Sheet, address
from engine.tables.spec import HIDDEN

_MOST_NAMED = 10


def _some(addresses: Sequence[str]) -> str:
    return str(joined([*addresses[:_MOST_NAMED], *["…"] * (len(addresses) > _MOST_NAMED)]))


class _Read(NamedTuple):
    """Where a table was read from, in the places that its sheet's `concealed` has."""

    rows: Sequence[int]
    headers: Sequence[tuple[int, int]]  # the row and the column of each
    address: Callable[[int, int], str]
    struck: Mapping[int, Sequence[int]]

    @property
    def columns(self) -> list[int]:
        return [column for _, column in self.headers] or [0]

    def named(self, cells: Collection[tuple[int, int]]) -> list[str]:
        """The addresses of those that were read."""
        rows, columns = set(self.rows if cells else ()), set(self.columns)
        return [self.address(row, column) for row, column in sorted(cells) if row in rows and column in columns]


def _as_it_stands(block: Block, rows: Sequence[int]) -> _Read:
    sheet, struck = block.sheet, block.sheet.concealed.struck
    indices = {match.index for match in block.matches} or {0}
    last = block.body.stop if block.body.stop < len(sheet.rows) else max(struck, default=0) + 1
    own = {row: [at for at in struck[row] if at in indices] for row in struck if block.body.start <= row < last}
    return _Read(rows, [(match.row, match.index) for match in block.matches], sheet.address, own)


def _before_it_was_made(sheet: Sheet) -> _Read:
    """All that is struck out counts, since it may be why an area ends where it does."""
    rows = {row for area in sheet.made_from for row in range(area.top, area.bottom + 1)}
    tops = {column: area.top for area in reversed(sheet.made_from) for column in range(area.left, area.right + 1)}
    return _Read(sorted(rows), [(tops[column], column) for column in sorted(tops)], address, sheet.concealed.struck)


def hidden_among(sheet: Sheet, rows: Sequence[int]) -> set[int]:
    """A row that we made of several is hidden if one of them is."""
    if sheet.made:
        return set() if sheet.concealed.rows.isdisjoint(_before_it_was_made(sheet).rows) else set(rows)
    return sheet.concealed.rows.intersection(rows)


def _first_cells(areas: Sequence[Merge], rows: Sequence[int], indices: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Of each area, the first that was read."""
    for area in areas:
        at, columns = bisect_left(rows, area.top), [index for index in indices if area.left <= index <= area.right]
        if columns and at < len(rows) and rows[at] <= area.bottom:
            yield rows[at], min(columns)


def concealed_in(block: Block, rows: Sequence[int]) -> Iterator[FileProblem]:
    """A filter may hide the worst row, so hidden rows are read. What is struck out is withdrawn, so it is not."""
    sheet, concealed = block.sheet, block.sheet.concealed
    read = _before_it_was_made(sheet) if sheet.made else _as_it_stands(block, rows)
    hidden = [read.address(row, min(read.columns)) for row in read.rows if row in concealed.rows]
    hidden += [read.address(row, column) for row, column in read.headers if column in concealed.columns]
    if hidden:
        message: Words = T(
            "Hidden or filtered rows or columns were read too: {cells}. Delete any that should not count.",
            cells=_some(hidden),
        )
        if HIDDEN.key in block.spec.by_key and hidden_among(sheet, rows):
            lifts = T("A hidden row lifts no stop until its cell under “{column}” is cleared.", column=HIDDEN.name)
            message = sentences(message, lifts)
        yield FileProblem(sheet.name, hidden[0], message, Level.WARNING)
    if unseen := read.named({cell for cell in concealed.cells if cell[0] not in concealed.rows}):
        message = T("Values that their number format hides were read too: {cells}.", cells=_some(unseen))
        yield FileProblem(sheet.name, unseen[0], message, Level.WARNING)
    if parts := read.named(concealed.parts):
        message = T(
            "Text that the page hides was read as part of these cells: {cells}. Check them.", cells=_some(parts)
        )
        yield FileProblem(sheet.name, parts[0], message, Level.WARNING)
    if zeros := read.named(concealed.zeros):
        message = T(
            "Every formula on this sheet gives 0, so they may never have been calculated: {cells}. Recalculate the "
            "workbook and save it, or type the values.",
            cells=_some(zeros),
        )
        yield FileProblem(sheet.name, zeros[0], message, Level.WARNING)
    if first := min(_first_cells(concealed.conditional, read.rows, read.columns), default=None):
        message = T("A conditional format may strike out cells from here on. They were read: delete any that it does.")
        yield FileProblem(sheet.name, read.address(*first), message, Level.WARNING)
    if struck := [read.address(row, columns[0]) for row, columns in sorted(read.struck.items()) if columns]:
        message = T("What is struck out was not read, in the rows of: {cells}.", cells=_some(struck))
        yield FileProblem(sheet.name, struck[0], message, Level.WARNING)
