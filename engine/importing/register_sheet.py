"""Takes the engineer's entries from an exported register that comes back."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

from engine.base.i18n import T, spellings
from engine.base.problems import Problem
from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.clearance.decisions import Clearance
from engine.clearance.entries import Entry
from engine.clearance.ratings import class_faults
from engine.clearance.register import Edit, Register
from engine.methods.risk.inputs.register_columns import (
    CHAINAGE,
    CHECK,
    HAZARD,
    INITIAL,
    LEVELS_SHOWN,
    OWN_COLUMNS,
    PROPOSED,
    REGISTER_SHEET,
    SECTION,
    check_of,
    checks_in,
)
from engine.project.project import Project
from engine.project.register_table import PROPOSED_THEN
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.columns import Cell, Column
from engine.tables.numbers import fold
from engine.tables.table import Table

_Record = Mapping[str, Cell]
_NOT_FOUND = T("the register has no such hazard and chainage now, so this row was not read. Export it again.")
_FOLLOWS = T("it follows from the classes, and is not read. Fill those in.")
_CHANGED_MEANWHILE = T("it has been changed in the project since the export, so this cell was not read.")


def _mark(hazard: object, section: object, chainage: object) -> tuple[str, ...]:
    return tuple(fold(str(part or "")) for part in (hazard, section, chainage))


def _place(site: Site, chainage: Cell) -> Place | None:
    start, _, end = str(chainage or "").partition(" ~ ")
    tube, _, start = start.rpartition(" ")
    return site.alignment.place(start or None, end or None, tube or None)


class _Lines:
    """Finds a sheet's rows in the register, in either language and however the sheet has been sorted."""

    def __init__(self, register: Register) -> None:
        self._register = register
        self._marked = defaultdict[tuple[str, ...], list[int]](list)
        self._taken = set[int]()
        for line, entry in enumerate(register.entries):
            names = zip(spellings(entry.kind.name), spellings(entry.short_name), strict=True)
            for mark in {_mark(hazard, section, entry.chainage) for hazard, section in names}:
                self._marked[mark].append(line)

    def of(self, record: _Record, has_entries: bool) -> list[int]:
        """A stretch that has been cut since the export stands for its pieces."""
        mark = _mark(*(record.get(column.key) for column in (HAZARD, SECTION, CHAINAGE)))
        if free := [line for line in self._marked[mark] if line not in self._taken]:
            self._taken.add(free[0])
            return free[:1]
        site, place = self._register.site, _place(self._register.site, record.get(CHAINAGE.key))

        def lies_within(entry: Entry) -> bool:
            own = entry.place
            is_inside = own and place and site.meet(own, place) and place.start <= own.start and own.end <= place.end
            return bool(is_inside) and entry.is_stretch and mark[0] in map(fold, spellings(entry.kind.name))

        return [line for line, entry in enumerate(self._register.entries) if lies_within(entry)] if has_entries else []


def _proposed_then(register: Register, record: _Record) -> dict[str, Cell]:
    """So that a rating lapses if the result has got worse since the export."""
    matrix, names = register.scheme.matrix, str(record.get(PROPOSED.key, "")).split(" × ")
    if not matrix or len(names) != len(INITIAL):
        return {}
    return {key: column.accept(name) for key, column, name in zip(PROPOSED_THEN, INITIAL, names, strict=True)}


def _changed_in_the_sheet(record: _Record, columns: Sequence[Column]) -> dict[Column, Cell]:
    went_out = checks_in(record.get(CHECK.key))
    return {c: record[c.key] for c in columns if c.key in record and check_of(record[c.key]) != went_out.get(c.key)}


def with_register_read(project: Project, sheet: Table, progress: Progress) -> tuple[Project, int, list[Problem]]:
    """Also how many lines have changed, and what is wrong in the sheet."""
    assessments = assess_all(project, {}, progress.part(0, 0.8))
    register = Clearance(project, assessments, progress.part(0.8, 1)).register
    lines, edits, stamped = _Lines(register), list[Edit](), dict[int, _Record]()
    problems = [one for one in REGISTER_SHEET.check(sheet) if one.column in {c.key for c in OWN_COLUMNS}]
    for row, record in sheet.records():
        given, went_out = _changed_in_the_sheet(record, OWN_COLUMNS), checks_in(record.get(CHECK.key))
        found = lines.of(record, bool(given))
        problems += [REGISTER_SHEET.problem(row, CHAINAGE.key, _NOT_FOUND)] if given and not found else []
        problems += class_faults(register.scheme.matrix, record, row)
        typed_over = _changed_in_the_sheet(record, LEVELS_SHOWN) if CHECK.key in record else {}
        problems += [REGISTER_SHEET.problem(row, column.key, _FOLLOWS) for column in typed_over]
        for line, (column, cell) in product(found, given.items()):
            if (now := register.own(line, column.key)) == cell:
                continue
            if check_of(now) == went_out.get(column.key, ""):
                stamped[line] = _proposed_then(register, record)
                edits.append((line, column, cell))
            else:
                problems.append(REGISTER_SHEET.problem(row, column.key, _CHANGED_MEANWHILE))
    after = replace(project, register=register.with_own(*edits, stamped=stamped)) if edits else project
    return after, len({line for line, _, _ in edits}), problems
