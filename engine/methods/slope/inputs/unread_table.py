"""The table of what a file said of its slopes and the import could not read. It is stored, so it goes on holding."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from engine.base.i18n import T
from engine.methods.slope.inputs.tables import OWNER
from engine.tables.columns import Cell, ChoiceColumn, Column
from engine.tables.spec import YES_OR_NO, TableSpec
from engine.tables.table import Table

LOST = {
    "loads": T("The earlier section had loads, and the new one has none."),
    "water": T("The earlier section had a water table, and the new one has none."),
    "rain": T("The earlier section had rainfall, and the new one has none."),
    "intervals": T("The earlier section had intervals, and the new one has none."),
}
SAID = Column(
    "said", T("What was passed over"), T("As the file has it."), required=True, stock=tuple(LOST.values()), width=40
)
WHERE = Column("where", T("Place in the file"), T("The sheet and the cell."))
SETTLED = ChoiceColumn(
    "settled",
    T("Allowed for"),
    T("Choose yes once it is entered in the other tables, or if it does not bear on the slope."),
    choices=YES_OR_NO,
    width=8,
)
UNREAD = TableSpec(
    "unread",
    T("Passed over"),
    (SAID, WHERE, SETTLED, replace(OWNER, help=T("Optional. Blank holds for every slope."))),
    help=T(
        "Filled by an import, with what may weaken a slope but was not used. It is not passed until that is settled."
    ),
    telltale=lambda keys: SAID.key in keys,
)


def unread_rows(rows: Iterable[tuple[Cell, Cell, Cell]]) -> Table:
    """From what was said, where, and of which slope."""
    return Table.from_rows((SAID.key, WHERE.key, OWNER.key), rows)


def with_new_rows(present: Table, given: Table) -> Table:
    """What was settled stays so when the same file comes again."""

    def mark(table: Table, row: int) -> tuple[Cell, ...]:
        return tuple(table.cell(row, column.key) for column in (SAID, WHERE, OWNER))

    known = {mark(present, row) for row in present.filled_rows()}
    new = [row for row in given.filled_rows() if mark(given, row) not in known]
    return present.followed_by(given.only(new)) if new else present


def open_rows(table: Table, name: Cell, names: Collection[Cell]) -> Table:
    """Those that hold one slope. A row of no known slope may be any slope's."""
    owners = table.column(OWNER.key)
    held = (row for row in table.filled_rows() if owners[row] in (None, name) or owners[row] not in names)
    return table.only([row for row in held if table.cell(row, SETTLED.key) != "yes"])
