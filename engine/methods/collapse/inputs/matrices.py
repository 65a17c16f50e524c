"""Reads square matrices of pairwise comparisons. A sheet holds one expert's, and is named for the expert."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from engine.base.i18n import T
from engine.base.problems import FileError, FileProblem
from engine.methods.collapse.inputs.tables import FACTOR, JUDGEMENT, OFF_SCALE, SCALE, VERSUS
from engine.sheets.sheet import Merge, Sheet
from engine.tables.columns import Cell, date_fault

_MAX_ROWS = 500


def _matrices(sheet: Sheet) -> Iterator[tuple[int, int, list[Cell]]]:
    """The corner and the codes of each square that has the same codes across and down, and ones between them."""
    for top, cells in enumerate(sheet.rows):
        for left in range(min(len(cells), 4)):
            size = 0
            while top + size + 1 < len(sheet.rows) and isinstance(code := sheet.cell(top, left + size + 1), str):
                if (
                    code != sheet.cell(top + size + 1, left)
                    or JUDGEMENT.accept(sheet.cell(top + size + 1, left + size + 1)) != 1
                ):
                    break
                size += 1
            if size > 1:
                yield top, left, list(cells[left + 1 : left + size + 1])


def _ratio(sheet: Sheet, row: int, column: int) -> float | None:
    cell = JUDGEMENT.accept(sheet.cell(row, column))
    if cell is None or (isinstance(cell, float) and SCALE.holds(cell)):
        return cell
    raise FileError(FileProblem(sheet.name, sheet.address(row, column), date_fault(str(cell)) or OFF_SCALE))


def matrices_as_list(sheet: Sheet) -> Sheet:
    rows: list[list[Cell]] = [[str(FACTOR.name), str(VERSUS.name), sheet.name]]
    squares = []
    for top, left, codes in _matrices(sheet) if len(sheet.rows) <= _MAX_ROWS else ():
        squares.append(Merge(top, left, top + len(codes), left + len(codes)))
        for i, j in combinations(range(1, len(codes) + 1), 2):
            upper, lower = _ratio(sheet, top + i, left + j), _ratio(sheet, top + j, left + i)
            if upper and lower and not math.isclose(upper * lower, 1, rel_tol=0.05):
                message = T(
                    "This comparison is not the inverse of the one at {cell}.", cell=sheet.address(top + i, left + j)
                )
                raise FileError(FileProblem(sheet.name, sheet.address(top + j, left + i), message))
            rows.append([codes[i - 1], codes[j - 1], upper or (lower and 1 / lower)])
    return replace(sheet, rows=rows, merges=[], made_from=squares) if squares else sheet
