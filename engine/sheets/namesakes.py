"""Tells a header from a row in which the user's names happen to be words of ours."""

from engine.sheets.blocks import Block, Match, keys_of
from engine.tables.columns import Column
from engine.tables.headers import match_header
from engine.tables.spec import FORM_VALUE

_SAMPLE_ROWS = 10


def is_data(above: Block, candidate: Block) -> bool:
    """A row of the table above, in which a name happens to be one of our headers."""
    rows, row = above.sheet.rows, candidate.top
    filled = [index for index, cell in enumerate(rows[row]) if cell is not None]
    width = max(map(len, rows[above.top : above.body.start]))
    soundness = above.soundness(row)
    if not above.complete or rows[row] == rows[above.top] or filled[-1] >= width or not all(soundness):
        return False
    follows_on = row == above.body.start or sum(cell is not None for cell in rows[row - 1]) > (width > 1)
    ours = keys_of(match for match in candidate.matches if not isinstance(match.column.name, str))
    return len(ours) == 1 and (follows_on or (bool(soundness) and candidate.spec == above.spec))


def _is_belied(block: Block, match: Match) -> bool:
    """Whether a header stands over cells of another kind than its column holds."""
    cells = {block.sheet.cell(row, match.index) for row in block.body[:_SAMPLE_ROWS]} - {None}
    if block.spec.form_heading:
        names_a_setting = any(match_header(str(cell), block.spec.columns) for cell in cells)
        return match.column is not FORM_VALUE and not names_a_setting
    if type(match.column) is Column:
        return bool(cells) and not any(isinstance(cell, str) for cell in cells)
    faulty = (match.column.fault(match.column.accept(cell, match.heading)) for cell in cells)
    return bool(cells) and all(faulty) and not any(map(str.isdigit, "".join(map(str, cells))))


def likelihood(block: Block) -> tuple[int, int]:
    """Of the tables that one row could head, the one that its cells bear out; of equals, the one named first."""
    borne_out = len(keys_of(match for match in block.matches if not _is_belied(block, match)))
    is_weak = not block.complete and all(type(match.column) is Column for match in block.matches)
    first = min((match.index for match in block.matches), default=0)
    return min(borne_out, 1) if is_weak else borne_out, -first
