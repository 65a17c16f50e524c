"""Finds a sheet's tables however they are arranged: under one another, side by side, or on their side."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from engine.base.progress import Progress
from engine.sheets.blocks import Block
from engine.sheets.corrections import Corrections
from engine.sheets.finder import find_blocks, holds_number
from engine.sheets.sheet import Sheet
from engine.tables.spec import TableSpec

_MAX_TURNED_ROWS, _MAX_SPLIT_ROWS, _TITLE_ROWS = 200, 20_000, 6


def blocks_on(sheet: Sheet, specs: Sequence[TableSpec], corrections: Corrections, progress: Progress) -> list[Block]:
    strips = [find_blocks(strip, specs, corrections, progress) for strip in _strips(sheet)]
    if sum(any(block.complete for block in found) for found in strips) > 1:
        return [block for found in strips for block in found]
    found = find_blocks(sheet, specs, corrections, progress)
    if not any(block.complete for block in found) and len(sheet.rows) <= _MAX_TURNED_ROWS:
        turned = find_blocks(sheet.transposed(), specs, corrections, progress)
        return [block for block in turned if block.complete] or found
    return found


def _strips(sheet: Sheet) -> list[Sheet]:
    """The parts between empty columns, each with its cells where they were. Empty, if it is all one part."""
    if len(sheet.rows) > _MAX_SPLIT_ROWS or (sheet.delimited and len(sheet.rows) > _MAX_TURNED_ROWS * 10):
        return []
    filled = [[index for index, cell in enumerate(cells) if cell is not None] for cells in sheet.rows]
    used = sorted({index for indices in filled if len(indices) > 1 for index in indices})
    starts = [right for left, right in pairwise(used) if right > left + 1] or _repeat(sheet)
    edges = pairwise([0, *starts, max(map(len, sheet.rows), default=0)]) if starts else ()
    return [
        replace(sheet, rows=[[*[None] * start, *cells[start:stop]] for cells in sheet.rows]) for start, stop in edges
    ]


def _repeat(sheet: Sheet) -> list[int]:
    """Where a header starts again with no gap, as when each tube has its half of the page."""
    for cells in sheet.rows[:_TITLE_ROWS]:
        half = len(cells) // 2
        if half > 2 and all(cells) and list(cells[:half]) == list(cells[half:]) and not holds_number(cells):
            return [half]
    return []


def likely_header(sheet: Sheet) -> int | None:
    """On a sheet where no table was recognised, the row that seems to head one."""
    counts = [sum(cell is not None for cell in cells) for cells in sheet.rows[:100]]
    for row, (count, below) in enumerate(pairwise(counts)):
        if (
            min(count, below) > 1
            and not holds_number(sheet.rows[row])
            and (count > 2 or holds_number(sheet.rows[row + 1]))
        ):
            return row
    return None
