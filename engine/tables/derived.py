"""Moves a table's cells when its columns, which follow from another table, change."""

from itertools import zip_longest

from engine.base.problems import Level
from engine.tables.columns import Cell, Column
from engine.tables.headers import match_header
from engine.tables.spec import TableSpec
from engine.tables.table import EXTRA, Inputs, Table
from engine.tables.units import conversion_factor, convert, is_unit


def follow_columns(table: Table, old: TableSpec, new: TableSpec, renaming: bool) -> Table:
    """`renaming` says that only one cell was edited. After a paste or an import, going by place would be a guess."""
    columns = dict(table.columns)
    gone = [column for column in old.columns if column.key not in new.by_key]
    added = [column for column in new.columns if column.key not in old.by_key and column.key not in columns]
    if renaming and gone and [*map(old.columns.index, gone)] == [*map(new.columns.index, added)]:
        keys = {before.key: after.key for before, after in zip(gone, added, strict=True)}
        return Table({keys.get(key, key): cells for key, cells in columns.items()}, table.ids)
    for column in old.columns:
        unit = new.by_key.get(column.key, column).unit
        if column.key in columns and unit != column.unit:
            if factor := conversion_factor(column.unit, unit):
                columns[column.key] = tuple(
                    convert(c, factor) if isinstance(c, float) else c for c in columns[column.key]
                )
            elif not renaming or (column.unit and unit and is_unit(column.unit) and is_unit(unit)):
                gone.append(column)  # it measures something else now
    for column in gone:
        cells = columns.pop(column.key, ())
        if any(cell is not None for cell in cells):
            key = EXTRA + str(column.title)
            while key in columns:
                key += "'"
            columns[key] = tuple(str(column.words(cell)) or None for cell in cells)
    for column in added:
        _adopt(columns, column)
    return Table(columns, table.ids)


def is_one_cell_edit(before: Inputs, after: Inputs) -> bool:
    changed = 0
    for key in (key for key in after if after[key] is not before[key]):
        old, new = before[key], after[key]
        for column in {*old.columns, *new.columns}:
            changed += sum(a != b for a, b in zip_longest(old.column(column), new.column(column)))
    return changed == 1


def _adopt(columns: dict[str, tuple[Cell, ...]], column: Column) -> None:
    """Gives a new column the cells of a kept one that has its name."""
    for key in [key for key in columns if key.startswith(EXTRA)]:
        for _, heading in match_header(key.removeprefix(EXTRA), (column,)):
            fault = column.heading_fault(heading)
            if not fault or fault[1] is not Level.ERROR:
                columns[column.key] = tuple(column.accept(cell, heading) for cell in columns.pop(key))
                return
