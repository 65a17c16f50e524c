"""The rows that the methods grade: those of the ground table, and the log's entries as sketches of the face."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from engine.base.i18n import T, Text, Words, joined
from engine.base.problems import Level, Problem
from engine.site.alignment import Alignment
from engine.site.ground_table import FACE, GROUND, SOURCE
from engine.site.log_entries import LogEntry
from engine.site.log_table import CHAINAGE, DATE, DUG_TO, INCIDENT, INCIDENT_AT, LOG, RECORDED_BY
from engine.site.places import Place
from engine.tables.chainage import chainage_in, split_range
from engine.tables.columns import Cell
from engine.tables.numbers import plain
from engine.tables.spec import TUBE, TableSpec
from engine.tables.table import EXTRA, Table

_GRADED = {*GROUND.by_key, INCIDENT.key, RECORDED_BY.key}


def beside(alignment: Alignment, cell: Cell, own: Place) -> Place | None:
    """Another chainage in an entry. It is on the entry's line unless it names its own, and +320 is the nearest such."""
    if match := re.fullmatch(r"\+(\d{3}(?:\.\d+)?)", plain(str(cell))):
        metres = float(match[1]) + 1000 * max(round((own.start - float(match[1])) / 1000), 0)
        return Place(own.line, metres, metres)
    place = alignment.place(*(split_range(str(cell)) or (cell,)))
    return place and Place(place.line or own.line, place.start, place.end)


def _sketches(alignment: Alignment, log: Table, entry: LogEntry) -> list[dict[str, Cell]]:
    """An incident away from the face is a row of its own."""

    def at(place: Place) -> dict[str, Cell]:
        start, end, tube = alignment.cells(place)
        return {CHAINAGE.key: start, DUG_TO.key: None if end == start else end, TUBE.key: tube}

    cells = {key: own[entry.row] for key, own in log.columns.items() if key in _GRADED or key.startswith(EXTRA)}
    cells |= {SOURCE.key: FACE, **(at(entry.place) if entry.place else {})}
    stated = log.cell(entry.row, INCIDENT_AT.key)
    where = (stated or chainage_in(str(cells[INCIDENT.key]))) if entry.is_incident else None
    if not (where and entry.place and (place := beside(alignment, where, entry.place))):
        return [cells]
    # One that is not on the way out is likely to be a slip of the pen, so the face's own row keeps it too.
    apart = {key: cells.get(key) for key in (SOURCE.key, DATE.key, INCIDENT.key)} | at(place)
    return [cells | {INCIDENT.key: None} if stated and _is_dug(entry, place) else cells, apart]


def _is_dug(entry: LogEntry, place: Place) -> bool:
    return bool(entry.place and entry.place.line == place.line and entry.side * (place.start - entry.metres) < 0)


@dataclass(frozen=True)
class GroundRows:
    table: Table
    sources: Sequence[tuple[TableSpec, int]]  # the table and the row that each is from

    @classmethod
    def of(
        cls, alignment: Alignment, ground: Table, rows: Sequence[int], log: Table, entries: Sequence[LogEntry]
    ) -> "GroundRows":
        own, sources = ground if len(rows) == len(ground) else ground.only(rows), [(GROUND, row) for row in rows]
        logged = [(entry.row, cells) for entry in entries for cells in _sketches(alignment, log, entry)]
        if not logged:
            return cls(own, sources)
        keys = dict.fromkeys(key for _, cells in logged for key in cells)
        columns = {key: tuple(cells.get(key) for _, cells in logged) for key in keys}
        added = Table(columns, tuple(log.id_of(row) for row, _ in logged))
        return cls(own.followed_by(added), [*sources, *((LOG, row) for row, _ in logged)])

    def is_logged(self, row: int) -> bool:
        return self.sources[row][0] is LOG

    def name(self, row: int) -> Text:
        number = self.sources[row][1] + 1
        return T("Face log row {row}", row=number) if self.is_logged(row) else T("Ground row {row}", row=number)

    def origin(self, row: int, source: str) -> Words:
        date = str(self.table.cell(row, DATE.key) or "")
        about = date if self.is_logged(row) and date else joined((SOURCE.words(source), date), " ")
        return T("{source}, {row}", source=about, row=self.name(row))

    def problem(self, row: int, key: str, message: Words, level: Level = Level.ERROR) -> Problem:
        """Named as its own table names the column, but still at its row here."""
        spec = self.sources[row][0]
        return spec.problem(row, key if key in spec.by_key else None, message, level)

    def at_home(self, problem: Problem) -> Problem:
        spec, row = self.sources[problem.row or 0]
        return Problem(spec.key, row, problem.column, problem.message, problem.level)
