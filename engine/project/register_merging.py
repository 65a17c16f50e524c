"""Adds another copy's entries to the risk register."""

from collections.abc import Mapping

from engine.base.i18n import T, Words, joined
from engine.methods.risk.inputs.matrix import Matrix
from engine.methods.risk.inputs.register_columns import INITIAL, OWN_COLUMNS, RESIDUAL
from engine.project import register_table as stored
from engine.project.project import Project
from engine.project.topics import risk_scheme
from engine.site.hazards import KINDS, OTHER
from engine.site.places import Place
from engine.tables.columns import Cell, number
from engine.tables.table import Table

_Record = Mapping[str, Cell]


def _subject(record: _Record) -> tuple[Cell, ...]:
    return tuple(map(record.get, (stored.HAZARD, stored.NAME, stored.LINE, stored.START, stored.END)))


def _is_higher(matrix: Matrix | None, key: str, theirs: Cell, ours: Cell) -> bool:
    """What cannot be read holds a face, so it counts as the highest."""
    axes = (matrix.likelihood, matrix.loss) * 2 if matrix else ()
    axis = next((axis for column, axis in zip((*INITIAL, *RESIDUAL), axes, strict=False) if column.key == key), None)
    if axis is None:
        return False
    other, own = (len(axis) if (index := axis.find(cell)) is None else index for cell in (theirs, ours))
    return other > own


def _name(project: Project, record: _Record) -> Words:
    place = Place(str(record.get(stored.LINE, "")), number(record, stored.START), number(record, stored.END))
    where = project.site.alignment.show(place) if stored.START in record else str(record.get(stored.NAME, ""))
    return joined((KINDS.get(str(record.get(stored.HAZARD)), OTHER).name, where), " ")


def merged_register(mine: Project, theirs: Table) -> tuple[Table, list[Words]]:
    """And the conflicts, in which the higher class counts, and otherwise our cell."""
    table, matrix, conflicts = mine.register, risk_scheme(mine).matrix, list[Words]()
    known = {_subject(record): (row, record) for row, record in table.records()}
    new = [row for row, record in theirs.records() if _subject(record) not in known]
    for other in (record for _, record in theirs.records() if _subject(record) in known):
        row, own = known[_subject(other)]
        differing = [c for c in OWN_COLUMNS if c.key in own and other.get(c.key, own[c.key]) != own[c.key]]
        raised = [c.key for c in differing if _is_higher(matrix, c.key, other[c.key], own[c.key])]
        taken = {*other.keys() - own.keys(), *raised, *(other.keys() & {stored.RATED_AT} if raised else ())}
        table = table.with_cells({key: {row: other[key]} for key in taken}) if taken else table
        if differing:
            message = T(
                "Risk register, {risk}: these differ: {columns}. The higher class counts, and otherwise ours.",
                risk=_name(mine, own),
                columns=joined(column.name for column in differing),
            )
            conflicts.append(message)
    return table.followed_by(theirs.only(new)) if new else table, conflicts
