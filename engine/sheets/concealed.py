"""Says where a table holds something that the engineer does not see, or has struck out."""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence

from engine.base.i18n import T, Words, joined, sentences
from engine.base.problems import FileProblem, Level
from engine.sheets.blocks import Block
from engine.sheets.sheet import Merge
from engine.tables.spec import HIDDEN

_MOST_NAMED = 10


def _some(addresses: Sequence[str]) -> str:
    return str(joined([*addresses[:_MOST_NAMED], *["…"] * (len(addresses) > _MOST_NAMED)]))


def _named(block: Block, rows: Sequence[int], cells: Collection[tuple[int, int]]) -> list[str]:
    """The addresses of those that were read."""
    read, indices = set(rows if cells else ()), {match.index for match in block.matches}
    return [block.sheet.address(row, column) for row, column in sorted(cells) if row in read and column in indices]


def _first_cells(areas: Sequence[Merge], rows: Sequence[int], indices: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Of each area, the first that was read."""
    for area in areas:
        at, columns = bisect_left(rows, area.top), [index for index in indices if area.left <= index <= area.right]
        if columns and at < len(rows) and rows[at] <= area.bottom:
            yield rows[at], min(columns)


def concealed_in(block: Block, rows: Sequence[int]) -> Iterator[FileProblem]:
    """A filter may hide the worst row, so hidden rows are read. What is struck out is withdrawn, so it is not."""
    sheet, indices = block.sheet, [match.index for match in block.matches] or [0]
    concealed = sheet.concealed
    hidden = [sheet.address(row, min(indices)) for row in rows if row in concealed.rows]
    hidden += [sheet.address(match.row, match.index) for match in block.matches if match.index in concealed.columns]
    if hidden:
        message: Words = T(
            "Hidden or filtered rows or columns were read too: {cells}. Delete any that should not count.",
            cells=_some(hidden),
        )
        if HIDDEN.key in block.spec.by_key and concealed.rows.intersection(rows):
            lifts = T("A hidden row lifts no stop until its cell under “{column}” is cleared.", column=HIDDEN.name)
            message = sentences(message, lifts)
        yield FileProblem(sheet.name, hidden[0] or None, message, Level.WARNING)
    if unseen := _named(block, rows, {cell for cell in concealed.cells if cell[0] not in concealed.rows}):
        message = T("Values that their number format hides were read too: {cells}.", cells=_some(unseen))
        yield FileProblem(sheet.name, unseen[0] or None, message, Level.WARNING)
    if zeros := _named(block, rows, concealed.zeros):
        message = T(
            "Every formula on this sheet gives 0, so they may never have been calculated: {cells}. Recalculate the "
            "workbook and save it, or type the values.",
            cells=_some(zeros),
        )
        yield FileProblem(sheet.name, zeros[0] or None, message, Level.WARNING)
    if first := min(_first_cells(concealed.conditional, rows, indices), default=None):
        message = T("A conditional format may strike out cells from here on. They were read: delete any that it does.")
        yield FileProblem(sheet.name, sheet.address(*first) or None, message, Level.WARNING)
    last = block.body.stop if block.body.stop < len(sheet.rows) else max(concealed.struck, default=0) + 1
    struck = [
        sheet.address(row, own[0])
        for row, columns in sorted(concealed.struck.items())
        if block.body.start <= row < last and (own := [column for column in columns if column in indices])
    ]
    if struck:
        message = T("What is struck out was not read, in the rows of: {cells}.", cells=_some(struck))
        yield FileProblem(sheet.name, struck[0] or None, message, Level.WARNING)
