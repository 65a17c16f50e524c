"""Moves a table's cells when its columns, which follow from another table, change."""

from engine.problems import Level
from engine.tables.columns import Cell, Column
from engine.tables.headers import match_header
from engine.tables.spec import TableSpec
from engine.tables.table import EXTRA, Table


def follow_columns(table: Table, old: TableSpec, new: TableSpec) -> Table:
    columns = dict(table.columns)
    gone = [column for column in old.columns if column.key not in new.by_key]
    added = [column for column in new.columns if column.key not in old.by_key and column.key not in columns]
    # Only one at a time is a renaming. After a paste of several, moving data by place would be a guess.
    if len(gone) == len(added) == 1 and old.columns.index(gone[0]) == new.columns.index(added[0]):
        if gone[0].key in columns:
            columns[added[0].key] = columns.pop(gone[0].key)
        return Table(columns)
    for column in gone:
        cells = columns.pop(column.key, ())
        if any(cell is not None for cell in cells):
            key = EXTRA + str(column.title)
            while key in columns:
                key += "'"
            columns[key] = tuple(str(column.words(cell)) or None for cell in cells)
    for column in added:
        _adopt(columns, column)
    return Table(columns)


def _adopt(columns: dict[str, tuple[Cell, ...]], column: Column) -> None:
    """Gives a new column the cells of a kept one that has its name."""
    for key in [key for key in columns if key.startswith(EXTRA)]:
        for _, heading in match_header(key.removeprefix(EXTRA), (column,)):
            fault = column.heading_fault(heading)
            if not fault or fault[1] is not Level.ERROR:
                columns[column.key] = tuple(column.accept(cell, heading) for cell in columns.pop(key))
                return
