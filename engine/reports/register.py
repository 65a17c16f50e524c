"""The risk register: every method's sections, worst first, with what the user has entered about them."""

import json
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import count

from engine.base.i18n import T, Text, Words, joined, render
from engine.clearance.entries import Entry
from engine.methods.catalogue import METHODS
from engine.presentation.blocks import Field, ResultTable
from engine.presentation.severity import Grade, Severity
from engine.site.places import Place
from engine.tables.columns import Cell, Choice, ChoiceColumn, Column
from engine.tables.table import Table

OWN_COLUMNS = (
    Column("responsible", T("Responsible")),
    ChoiceColumn(
        "status",
        T("Status"),
        choices=(Choice("open", T("open")), Choice("treating", T("being treated")), Choice("closed", T("closed"))),
    ),
    Column("after", T("Grade after treatment")),
)
_KEY, _GRADE_THEN = "key", "grade"


class Register:
    """The entries, and after them any of the user's own whose section is no longer in the inputs."""

    def __init__(self, found: Sequence[Entry], stored: Table) -> None:
        self.entries, self.stored = found, stored
        self._rows = {_identity(record.get(_KEY)): row for row, record in stored.records()}
        present = {entry.identity for entry in found} if self._rows else set()
        self._orphans = [identity for identity in self._rows if identity not in present]
        for identity in list(self._orphans):
            heirs = [entry for entry in found if entry.identity not in self._rows and _succeeds(entry, identity)]
            if len(heirs) == 1:
                self._rows[heirs[0].identity] = self._rows.pop(identity)
                self._orphans.remove(identity)

    def _identity_at(self, line: int) -> tuple[object, ...]:
        return self.entries[line].identity if line < len(self.entries) else self._orphans[line - len(self.entries)]

    def own(self, line: int, key: str) -> Cell:
        return self.stored.cell(self._rows.get(self._identity_at(line), len(self.stored)), key)

    def with_own(self, *edits: tuple[int, Column, str]) -> Table:
        """The stored entries after edits, each of a line, a column and a text. A line left blank is dropped."""
        rows, free = dict(self._rows), count(len(self.stored))
        changes, edited = defaultdict[str, dict[int, Cell]](dict), set[int]()
        for line, column, text in edits:
            identity = self._identity_at(line)
            if identity not in rows:
                rows[identity] = next(free)
            edited.add(row := rows[identity])
            changes[_KEY][row], changes[column.key][row] = json.dumps(identity, ensure_ascii=False), column.accept(text)
            changes[_GRADE_THEN][row] = (
                render(self.entries[line].grade_words, "en") if line < len(self.entries) else None
            )
        table = self.stored.with_cells(changes)
        return table.without_rows(row for row in edited if not any(table.cell(row, own.key) for own in OWN_COLUMNS))

    def _warnings(self, line: int) -> Words:
        entry, then = self.entries[line], self.own(line, _GRADE_THEN)
        changed = then is not None and then != render(entry.grade_words, "en")
        return joined(
            (T("the grade has changed since the entry was made") if changed else "", *filter(str, [entry.warnings])),
            "; ",
        )

    def table(self, lines: Sequence[int] | None = None, brief: bool = False) -> ResultTable:
        shown = range(len(self.entries) + len(self._orphans)) if lines is None else lines

        def field(
            title: Text,
            of_entry: Callable[[int], Grade | Words],
            of_orphan: Callable[[Sequence[object]], Words] = lambda _: "",
        ) -> Field:
            def value(row: int) -> Grade | Words:
                return (
                    of_entry(shown[row]) if shown[row] < len(self.entries) else of_orphan(self._identity_at(shown[row]))
                )

            return Field(title, value)

        def own(column: Column) -> Field:
            return Field(column.name, lambda row: column.words(self.own(shown[row], column.key)))

        found = self.entries
        fields = [
            field(
                T("Section"),
                lambda line: found[line].name,
                lambda identity: " ".join(str(part) for part in identity[1:-1] if part),
            ),
            field(T("Chainage"), lambda line: found[line].chainage),
            field(T("Hazard"), lambda line: found[line].kind.name, _hazard_name),
            field(T("Grade"), lambda line: found[line].grade, lambda _: T("no longer in the inputs")),
            field(T("Decision"), lambda line: found[line].decision),
            field(T("Most adverse"), lambda line: found[line].drivers),
            field(T("Warnings"), self._warnings),
            field(T("Measures"), lambda line: found[line].measures),
        ]
        return ResultTable(
            T("Risk register"), [*([*fields[:5], fields[6]] if brief else fields), *map(own, OWN_COLUMNS)], len(shown)
        )

    def needing_attention(self) -> list[int]:
        lines = range(len(self.entries) + len(self._orphans))
        return [
            line
            for line in lines
            if self._identity_at(line) in self._rows
            or self.entries[line].rank > Severity.LOW
            or not self.entries[line].decided
        ]


def _succeeds(entry: Entry, old: Sequence[object]) -> bool:
    """The same named section, whose chainage has been corrected or filled in."""
    if not entry.identity[1:2] or not entry.identity[1] or entry.identity[:2] != tuple(old[:2]):
        return False
    match old[2:5], entry.place:
        case (str(tube), float(start), float(end)), Place() as place:
            return place.tube == tube and max(start, place.start) < min(end, place.end)
    return True


def _hazard_name(identity: Sequence[object]) -> Words:
    kind = METHODS[str(identity[0])].hazard if identity and identity[0] in METHODS else None
    return kind.name if kind else ""


def _identity(key: Cell) -> tuple[object, ...]:
    try:
        identity = tuple(json.loads(str(key)))
        hash(identity)
    except (ValueError, TypeError):
        return ("", key, 0)
    return identity
