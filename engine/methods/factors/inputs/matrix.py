"""Keeps the matrix square as factors come and go, and makes one of the other layouts that files have."""

import re
from dataclasses import replace
from itertools import product

from engine.base.i18n import T
from engine.base.problems import FileError, FileProblem
from engine.methods.factors.inputs.tables import CODE, FACTOR, FACTOR_TABLE, MAX_FACTORS, PAIRS, codes_of, influence_key
from engine.sheets.origin import Found
from engine.sheets.sheet import Sheet
from engine.tables.columns import Cell
from engine.tables.headers import match_header
from engine.tables.table import Inputs, Table


def with_codes(table: Table, key: str, codes: list[str]) -> Table:
    """The table with a row for each code that it lacks."""
    there = set(codes_of(table, key))
    new = [code for code in dict.fromkeys(codes) if code not in there]
    return table.with_cells({key: dict(enumerate(new, len(table)))}) if new else table


def follow_factors(relations: Table, before: Table, after: Table, renaming: bool) -> Table:
    old, new = codes_of(before), codes_of(after)
    gone, added = [code for code in old if code not in new], [code for code in new if code not in old]
    rows = [row for row, code in enumerate(relations.column(FACTOR.key)) if code in gone]
    if renaming and len(gone) == len(added) == 1:
        return relations.with_cells({FACTOR.key: dict.fromkeys(rows, added[0])})
    return with_codes(relations.without_rows(rows), FACTOR.key, new)


def name_the_corner(sheet: Sheet) -> Sheet:
    """A matrix is known by its codes standing both across and down, whatever its corner holds."""
    for top, cells in enumerate(sheet.rows[:30]):
        for left in range(min(len(cells) - 2, 6)):
            across = [cell for cell in cells[left + 1 :] if cell is not None]
            down = {sheet.cell(row, left) for row in range(top + 1, min(len(sheet.rows), top + 2 + len(across)))}
            distinct = len(set(across)) == len(across) > 1 and set(across) != {0, 1}
            if distinct and len(down & set(across)) >= max(2, len(across) - 1):
                if any(isinstance(cell, str) and match_header(cell, (FACTOR,)) for cell in cells):
                    return sheet
                header: list[Cell] = [*cells[:left], FACTOR.key, *cells[left + 1 :]]
                return replace(sheet, rows=[*sheet.rows[:top], header, *sheet.rows[top + 1 :]])
    return sheet


def complete(inputs: Inputs, found: Found) -> None:
    tables = found.tables
    pairs = _pairs(found) if PAIRS.key in tables else []
    if not pairs and "relations" not in tables:
        return
    relations = tables.get("relations", Table())
    if "factors" in tables and "relations" in tables:
        by_name, own = _codes_by_name(found), codes_of(tables["factors"])
        named = {
            row: by_name.get(_key(c), c) for row, c in enumerate(relations.column(FACTOR.key)) if c and c not in own
        }
        relations = tables["relations"] = relations.with_cells({FACTOR.key: named})
    codes = [*codes_of(relations, FACTOR.key), *(code for pair in pairs for code in pair)]
    if "factors" not in tables:
        headers = found.origins["relations"].headers if "relations" in tables else []
        # A triangle leaves its last factor out of the rows, and may leave its first out of the columns.
        strangers = [
            header
            for header in headers
            if header not in codes and not match_header(header, (FACTOR, *FACTOR_TABLE.columns))
        ]
        if len(strangers) == 1 and len(headers) - 1 <= len(set(codes)) + 1 and codes[0] not in headers:
            codes += strangers
        known = inputs["factors"]
        kept = known.without_rows(row for row, code in enumerate(known.column(CODE.key)) if code not in codes)
        tables["factors"] = with_codes(kept, CODE.key, codes)
    if len(set(codes)) > MAX_FACTORS:
        raise FileError(too_many())
    if pairs:
        relations = with_codes(Table(), FACTOR.key, [*codes_of(tables["factors"]), *codes])
        rows = {code: row for row, code in enumerate(relations.column(FACTOR.key))}
        marks: dict[str, dict[int, Cell]] = {}
        for cause, effect in pairs:
            marks.setdefault(influence_key(effect), {})[rows[cause]] = 1.0
        tables["relations"] = relations.with_cells(marks)


def too_many() -> FileProblem:
    return FileProblem(None, None, T("There are more than {count} factors. Split the model.", count=MAX_FACTORS))


def _pairs(found: Found) -> list[tuple[str, str]]:
    table, origin = found.tables.pop(PAIRS.key), found.origins[PAIRS.key]
    if "relations" in found.tables:
        raise FileError(
            FileProblem(*origin.locate(0, None), T("The file has both a matrix and a list of pairs. Keep one."))
        )
    if faults := PAIRS.check(table):
        raise FileError(*(FileProblem(*origin.locate(fault.row, fault.column), fault.message) for fault in faults))
    known = _codes_by_name(found)

    def codes(cell: Cell) -> list[str]:
        names = [str(cell)] if _key(cell) in known else filter(None, map(str.strip, re.split("[,，;；、]", str(cell))))
        return [known.setdefault(_key(name), name) for name in names]

    return [pair for _, record in table.records() for pair in product(codes(record["cause"]), codes(record["effect"]))]


def _key(name: Cell) -> str:
    return str(FACTOR_TABLE.by_key["name"].accept(name)).casefold()


def _codes_by_name(found: Found) -> dict[str, str]:
    records = [record for _, record in found.tables.get("factors", Table()).records() if CODE.key in record]
    return {
        _key(record[key]): str(record[CODE.key]) for key in ("name", CODE.key) for record in records if key in record
    }
