"""Names and chainages of the rows of a Sections table."""

from collections.abc import Sequence

from engine.base.i18n import T, Words, joined
from engine.base.problems import Level, Problem
from engine.presentation.blocks import Field
from engine.tables.spec import FROM, SECTION, TO, TUBE, TableSpec
from engine.tables.table import Table


def chainage_of(table: Table, row: int) -> str:
    ends = " ~ ".join(str(cell) for key in (FROM.key, TO.key) if (cell := table.cell(row, key)))
    return f"{table.cell(row, TUBE.key) or ''} {ends}".strip()


def name_of(table: Table, row: int) -> Words:
    return str(table.cell(row, SECTION.key) or "") or chainage_of(table, row) or T("Unnamed {number}", number=row + 1)


def name_with_chainage(table: Table, row: int) -> Words:
    name, chainage = name_of(table, row), chainage_of(table, row)
    return joined((name, f"({chainage})"), " ") if chainage and chainage != name else name


def unnamed(spec: TableSpec, table: Table, rows: Sequence[int]) -> list[Problem]:
    names, starts = table.column(SECTION.key), table.column(FROM.key)
    message = T("the row has neither a name nor a chainage, so nobody can tell where it is.")
    return [spec.problem(row, SECTION.key, message, Level.WARNING) for row in rows if not (names[row] or starts[row])]


def some_names(names: Sequence[Words], total: int) -> Words:
    rest = total - len(names)
    return T("{names} and {count} more", names=joined(names), count=rest) if rest else joined(names)


def place_fields(table: Table, rows: Sequence[int]) -> list[Field]:
    """The columns of a result table that say which section a row is."""
    fields = [Field(SECTION.name, lambda item: name_of(table, rows[item]))]
    if any(table.column(SECTION.key)) and any(any(table.column(column.key)) for column in (FROM, TO, TUBE)):
        fields.append(Field(T("Chainage"), lambda item: chainage_of(table, rows[item])))
    return fields
