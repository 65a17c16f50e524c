"""Finds a contract's matrix where it stands as a grid, and lays it out with a row for each cell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.base.i18n import T, render
from engine.base.problems import FileProblem, Level
from engine.methods.risk.inputs import labels
from engine.methods.risk.inputs.labels import OF_LIKELIHOOD, OF_LOSS, label_of
from engine.methods.risk.inputs.tables import MATRIX
from engine.sheets.blocks import as_text
from engine.sheets.sheet import Merge, Sheet
from engine.tables.numbers import plain

_MOST_ROWS, _LEAST_SIDE, _HEADER_ROWS, _LONGEST_LEVEL = 200, 3, 3, 22
_AN_AXIS = re.compile(
    r"概率|可能性|后果|损失|严重程度|^等级$|风险|likelihood|probability|consequence|loss|impact|risk", re.IGNORECASE
)
_OF_A_MATRIX = re.compile(r"矩阵|风险(?:等级|分级)|risk (?:matrix|level)", re.IGNORECASE)


def _texts(sheet: Sheet) -> list[list[str]]:
    """With a merged cell's text in each of its cells."""
    width = max(map(len, sheet.rows), default=0)
    texts = [
        [" ".join(as_text(cell).split()) if (cell := sheet.cell(row, at)) is not None else "" for at in range(width)]
        for row in range(len(sheet.rows))
    ]
    for merge in (one for one in sheet.merges if one.top < len(texts) and one.left < width):
        for row in texts[merge.top : merge.bottom + 1]:
            span = slice(merge.left, merge.right + 1)
            row[span] = [texts[merge.top][merge.left]] * len(row[span])
    return texts


def _is_a_level(text: str) -> bool:
    label = label_of(text)
    is_numeral = bool(label.code) and not plain(text).isdigit()  # a bare number may be a class, or a score
    return len(text) <= _LONGEST_LEVEL and (bool(labels.severity_named(text)) if label.words else is_numeral)


def _name(parts: Sequence[str]) -> str:
    """Of a class, from the cells that head its row or its column. A range of probability is no part of it."""
    own = [text for text in dict.fromkeys(parts) if text and not re.search(r"[<>≤≥~%]|\d\.\d", plain(text))]
    return " ".join(text for text in own if not _AN_AXIS.search(text) or label_of(text).code)


@dataclass(frozen=True)
class _Grid:
    rows: dict[int, str]  # each with its class
    columns: dict[int, str]
    top: int
    beside: str  # all that stands to the left of it
    above: str

    @property
    def has_loss_down(self) -> bool | None:
        down, across = " ".join(self.rows.values()), " ".join(self.columns.values())
        for left, upper in ((down, across), (self.beside, self.above)):
            votes = [bool(words.search(upper)) - bool(words.search(left)) for words in (OF_LIKELIHOOD, OF_LOSS)]
            if votes[0] != votes[1]:
                return votes[0] > votes[1]
        return None


def _grid_at(texts: list[list[str]], first: int) -> _Grid | None:
    def levels_in(row: int) -> set[int]:
        return {at for at, text in enumerate(texts[row]) if at and text and _is_a_level(text)}

    header, found = texts[max(first - _HEADER_ROWS, 0) : first], levels_in(first)
    # A title, or an axis's name, is merged over all the columns.
    names = {at: _name([row[at] for row in header if len({row[one] for one in found}) > 1]) for at in sorted(found)}
    columns = {at: name for at, name in names.items() if name}
    if len(set(columns.values())) < max(len(columns), _LEAST_SIDE):
        return None
    left, rows = min(columns), dict[int, str]()
    for row in (one for one in range(first, len(texts)) if any(texts[one][: max(columns) + 1])):
        heads = texts[row][:left]
        name = _name(heads) or " ".join(text for text in heads if text and not _AN_AXIS.search(text))  # a bare range
        if 2 * len(levels_in(row) & columns.keys()) <= len(columns) or not name:
            break
        rows[row] = name
    if len(set(rows.values())) < max(len(rows), _LEAST_SIDE) or left > _HEADER_ROWS + 1:
        return None
    tops = [at for at in range(first - len(header), first) if any(texts[at][one] for one in columns)]
    beside = " ".join(text for row in rows for text in texts[row][:left])
    above = " ".join(texts[at][one] for at in tops for one in columns if texts[at][one] != texts[at][0])
    return _Grid(rows, columns, tops[0], beside, above)


def _is_a_matrix(sheet: Sheet, texts: list[list[str]], grid: _Grid) -> bool:
    around = " ".join(text for row in texts[max(grid.top - 2, 0) : max(grid.rows) + 1] for text in row)
    has_axes = OF_LIKELIHOOD.search(around) and OF_LOSS.search(around)
    is_ranked = all(
        labels.direction(list(names.values())) or all(label_of(name).code for name in names.values())
        for names in (grid.rows, grid.columns)
    )
    return bool(has_axes or _OF_A_MATRIX.search(f"{sheet.name} {around}")) and is_ranked


def with_grid_laid_out(sheet: Sheet) -> Sheet:
    """The sheet's other tables stay where they are, and the matrix goes under them."""
    if len(sheet.rows) > _MOST_ROWS:
        return sheet
    texts = _texts(sheet)
    grids = (_grid_at(texts, row) for row in range(1, len(texts)))
    if not (grid := next((one for one in grids if one and _is_a_matrix(sheet, texts, one)), None)):
        return sheet
    has_title = grid.top > 0 and len({*texts[grid.top - 1]} - {""}) == 1
    area = Merge(grid.top - has_title, 0, max(grid.rows), max(grid.columns))
    kept = [
        [*[None] * (area.right + 1), *cells[area.right + 1 :]] if area.top <= row <= area.bottom else cells
        for row, cells in enumerate(sheet.rows)
    ]
    places = [(row, column) for row in grid.rows for column in grid.columns]
    step = -1 if grid.has_loss_down else 1
    cells = [[*(grid.rows[row], grid.columns[at])[::step], texts[row][at] or None] for row, at in places]

    def source(row: int, column: int) -> str:
        return sheet.address(*((row, column) if row < len(kept) else places[max(row - len(kept) - 2, 0)]))

    doubt = T("Nothing says which side of the matrix is likelihood, so its rows were taken to be.")
    notes = [FileProblem(sheet.name, sheet.address(grid.top, 0), doubt, Level.WARNING)]
    return replace(
        sheet,
        rows=[
            *(cells if any(cells) else [] for cells in kept),
            [],
            [render(c.name, "en") for c in MATRIX.columns],
            *cells,
        ],
        merges=[one for one in sheet.merges if one.bottom < area.top or one.top > area.bottom],
        delimited=False,
        made_from=[area],
        source=source,
        notes=notes if grid.has_loss_down is None else [],
    )
