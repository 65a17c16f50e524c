"""Brings a project of an older format to the present one."""

import json
import re
from dataclasses import replace

from engine.base.i18n import render
from engine.base.problems import FileProblem, Level
from engine.methods.common.graded import ONLY_ROW
from engine.project import register_table as stored
from engine.project.project import Project
from engine.project.topics import TOPICS, TUNNEL
from engine.site.places import Place
from engine.site.site import site_of
from engine.tables.columns import Cell
from engine.tables.details import FORMER_FACES
from engine.tables.spec import FROM, SECTION, TO, TUBE
from engine.tables.table import Table

_NOW_NOTES = ("is kept with the data, but is not assessed.", "was taken for a summary, and not assessed.")


def faces_from_text(text: Cell) -> Table:
    """Format 1 had the faces' chainages in one cell, with commas between."""
    parts = filter(None, map(str.strip, re.split("[,，;；、]", str(text or ""))))
    return Table({"chainage": tuple(parts)}).trimmed()


def from_format_1(project: Project) -> Project:
    topics = {key: dict(inputs) for key, inputs in project.topics.items()}
    for key in topics.keys() & TOPICS.keys():
        for name in TOPICS[key].identified:  # not random, so that opening a file twice gives one project
            table = topics[key][name]
            topics[key][name] = replace(table, ids=tuple(f"1-{row}" for row in range(len(table))))
    if faces := faces_from_text(project.details.cell(0, FORMER_FACES.key)):
        topics[TUNNEL.key] = {**TUNNEL.blank(), "faces": faces}
    details = Table({key: cells for key, cells in project.details.columns.items() if key != FORMER_FACES.key})
    notes = {key: [*map(_note, own)] for key, own in project.import_notes.items()}
    moved = Project(details, topics, notes, logo=project.logo)
    return replace(moved, register=_register(project.register, moved))


def _note(problem: FileProblem) -> FileProblem:
    return replace(problem, level=Level.NOTE) if render(problem.message, "en").endswith(_NOW_NOTES) else problem


def _register(old: Table, project: Project) -> Table:
    changes: dict[str, dict[int, Cell]] = {}
    for row, record in old.records():
        for key, cell in _filed_under(str(record.get("key", "")), project).items():
            changes.setdefault(key, {})[row] = cell
    return Table({key: cells for key, cells in old.columns.items() if key != "key"}).with_cells(changes)


def _filed_under(key: str, project: Project) -> dict[str, Cell]:
    """The key was JSON: method, name, then tube, start and end or the three cells, and which of its equals it was."""
    try:
        method, *rest = json.loads(key, parse_int=float)
        kind = TOPICS[method].hazard
        name, *where, number = rest or (None, None, None, None, 1)
        first, second, third = where
    except (ValueError, TypeError, KeyError):
        return {stored.NAME: key}
    cells: dict[str, Cell] = {
        stored.HAZARD: kind.key if kind else None,
        stored.NAME: None if name is None else str(name),
    }
    alignment, table = site_of().alignment, project.inputs(TOPICS[method]).get("sections", Table())
    place = Place(str(first), second, third) if isinstance(second, float) and isinstance(third, float) else None
    if place:
        cells |= {stored.LINE: place.line, stored.START: place.start, stored.END: place.end}
    if not rest or not table.columns:
        return {**cells, stored.ROW: ONLY_ROW if rest and method in ("slope", "faulttree") else None}
    equals = []
    for row in (
        row for row, own in enumerate(table.column(SECTION.key)) if own == name and not table.cell(row, "scheme")
    ):
        now = alignment.place(*(written := [table.cell(row, column.key) for column in (FROM, TO, TUBE)]))
        # An adit's line was its prefix without the K.
        if written == where or (now and place in (now, replace(now, line=now.line.removesuffix("K")))):
            equals.append((row, now))
    latest = max((str(table.cell(row, "date") or "") for row, _ in equals), default="")
    equals = [(row, now) for row, now in equals if table.cell(row, "date") in (None, latest)]
    if isinstance(number, float) and 0 < number <= len(equals):
        row, now = equals[int(number) - 1]
        cells |= {stored.ROW: table.id_of(row), **({stored.LINE: now.line} if now and place else {})}
    return cells
