"""Keeps the old value of whatever is corrected in the site's records, with who did it and when."""

import getpass
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

from engine.project.journal import CORRECTION, Record, records, with_records
from engine.project.project import Project
from engine.site.ground_table import DESIGN, DOCUMENT, GROUND, SOURCE
from engine.site.log_table import LOG, NAME
from engine.site.releases import EXEMPTIONS, RELEASES
from engine.tables.columns import Cell
from engine.tables.spec import FROM, TO, TUBE, TableSpec
from engine.tables.table import Table

RECORDED = {spec.key: spec for spec in (LOG, RELEASES, EXEMPTIONS, GROUND)}
_Cells = Mapping[str, Cell]


@dataclass(frozen=True)
class Amendment:
    table: str
    row: str  # its identity
    old: _Cells
    new: _Cells | None  # none where the row was removed
    undone: bool  # it takes an edit back
    record: Record


def login_name() -> str:
    with suppress(OSError, KeyError, ImportError):
        return getpass.getuser()
    return ""


def amendments(journal: Table) -> Iterator[Amendment]:
    """The latest first."""
    for record in records(journal, CORRECTION):
        content = record.content
        old, new = content.get("old"), content.get("new")
        if str(content.get("table")) in RECORDED and isinstance(old, dict) and isinstance(new, dict | None):
            yield Amendment(content["table"], str(content.get("row")), old, new, bool(content.get("undone")), record)


def cells_of(table: Table, row: int) -> dict[str, Cell]:
    return {key: cells[row] for key, cells in table.columns.items() if cells[row] is not None}


def _content(table: Table, row: int) -> frozenset[tuple[str, Cell]]:
    return frozenset(pair for pair in cells_of(table, row).items() if pair[0] != DOCUMENT.key)


def _only_grew(before: Table, after: Table) -> bool:
    return all(after.column(key)[: len(before)] == cells for key, cells in before.columns.items())


def _changes(spec: TableSpec, before: Table, after: Table) -> Iterator[tuple[int, _Cells, _Cells | None]]:
    """Filling a blank corrects nothing. The design is no record of what happened, and may be very long."""
    if before is after or _only_grew(before, after):
        return
    places = {one: row for row, one in enumerate(after.ids[: len(after)]) if one}
    present: set[frozenset[tuple[str, Cell]]] | None = None
    for row in before.filled_rows():
        if spec is GROUND and before.cell(row, SOURCE.key) in (None, DESIGN):
            continue
        old, place = cells_of(before, row), places.get(before.id_of(row) or "")
        if place is not None and (now := cells_of(after, place)):
            changed = [key for key in {**old, **now} if old.get(key) != now.get(key)]
            if any(key in old for key in changed):
                yield row, {key: old.get(key) for key in changed}, {key: now.get(key) for key in changed}
            continue
        present = {_content(after, one) for one in range(len(after))} if present is None else present
        if _content(before, row) not in present:
            yield row, old, None


def with_amendments(before: Project, after: Project, by: str, undone: bool = False) -> Project:
    made, site = [], before.site
    for key, spec in RECORDED.items():
        table = site.inputs[key]
        for row, old, new in _changes(spec, table, after.site.inputs[key]):
            place = site.alignment.place(*(table.cell(row, column.key) for column in (FROM, TO, TUBE)))
            content = {"table": key, "row": table.id_of(row), "old": old, "new": new, "undone": undone}
            made.append(Record.made(CORRECTION, by, str(table.cell(row, NAME.key) or ""), place, 0, content))
    return with_records(after, made)
