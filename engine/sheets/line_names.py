"""The tube or adit that a sheet's name, a title or a sub-heading puts rows on."""

import re
from collections.abc import Sequence

from engine.sheets.blocks import Block
from engine.tables.columns import Cell

_TUBE = re.compile(r"[左右][洞线幅]|\b(?:left|right)\b", re.IGNORECASE)
_ADIT = re.compile(r"(?:\d+\s*[号#]?)?(?:斜井|竖井|横洞|平导)|\b(?:adit|shaft)\b(?:\s*\d+)?", re.IGNORECASE)
_REACHED_BY = re.compile(r"工区|正洞|主洞|\b(?:via|from|main)\b", re.IGNORECASE)  # the adit is only the way in
_ASIDE = re.compile(r"[(（].*?[)）]")
_TITLE_ROWS, _HEADING_LENGTH = 3, 16


def line_named(text: str) -> str | None:
    """The adit, or else the one tube."""
    if (adit := _ADIT.search(text)) and not _REACHED_BY.search(text):
        return adit[0].strip()
    tube, sides = _TUBE.search(text), {side.lower() for side in re.findall(r"(?i)左|右|left|right", text)}
    return tube[0] if tube and not (sides & {"左", "left"} and sides & {"右", "right"}) else None


def sub_heading(cells: Sequence[Cell]) -> str | None:
    """The line of a row that holds nothing but its name."""
    filled = [cell for cell in cells if cell is not None]
    return line_named(str(filled[0])) if len(filled) == 1 and len(str(filled[0])) <= _HEADING_LENGTH else None


def _in_title(block: Block) -> str | None:
    for cells in reversed(block.sheet.rows[max(block.top - _TITLE_ROWS, 0) : block.top]):
        filled = [str(cell) for cell in cells if cell is not None]
        if len(filled) > 1 and len(filled) >= len(block.matches):
            break  # a row of the table above
        if line := line_named(_ASIDE.sub("", " ".join(filled))):
            return line
    return None


def headed_lines(block: Block, rows: Sequence[int]) -> list[str | None]:
    """For each row, the line of the nearest heading above it."""
    line, found, wanted = _in_title(block), [], set(rows)
    for row in block.body:
        if row in wanted:
            found.append(line)
        else:
            line = sub_heading(block.sheet.rows[row]) or line
    return found
