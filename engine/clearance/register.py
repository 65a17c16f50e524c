"""The risk register: every method's sections, worst first, with what the user has entered about them."""

from collections.abc import Callable, Sequence

from engine.base.i18n import T, Text, Words, joined, render
from engine.clearance.entries import Entry
from engine.clearance.filing import file_entries, filing_cells, stored_place
from engine.presentation.blocks import Field, ResultTable
from engine.presentation.severity import Grade, Severity
from engine.project.register_table import GRADE_THEN, HAZARD, NAME, OWN_COLUMNS
from engine.site.hazards import KINDS
from engine.site.site import Site
from engine.tables.columns import Cell, Column
from engine.tables.table import Table

_Value = Callable[[int], Grade | Words]


class Register:
    """The entries, and after them any of the user's own whose section is no longer in the inputs."""

    def __init__(self, site: Site, found: Sequence[Entry], stored: Table) -> None:
        self._site, self.entries, self.stored = site, found, stored
        self._rows = file_entries(site.alignment, found, stored)  # the stored row of each line that has one
        orphans = sorted(set(stored.filled_rows()) - set(self._rows.values()))
        self._rows |= dict(enumerate(orphans, len(found)))
        self._length = len(found) + len(orphans)

    def own(self, line: int, key: str) -> Cell:
        return self.stored.cell(self._rows.get(line, len(self.stored)), key)

    def with_own(self, *edits: tuple[int, Column, str]) -> Table:
        """The stored entries after edits, each of a line, a column and a text. A line left blank is dropped.

        An entry that several stretches have inherited becomes one for each, so that the edit is of its line alone.
        """
        touched = {self._rows[line] for line, _, _ in edits if line in self._rows}
        lines = sorted({line for line, row in self._rows.items() if row in touched} | {line for line, _, _ in edits})
        records = {line: {key: self.own(line, key) for key in self.stored.columns} for line in lines}
        for line, column, text in edits:
            records[line][column.key] = column.accept(text)
            if line < len(self.entries):
                records[line][GRADE_THEN] = render(self.entries[line].grade_words, "en")
        kept = [
            record | (filing_cells(self.entries[line]) if line < len(self.entries) else {})
            for line, record in records.items()
            if any(record.get(column.key) for column in OWN_COLUMNS)
        ]
        keys = list(dict.fromkeys(key for record in kept for key in record))
        return self.stored.without_rows(touched).followed_by(Table.from_rows(keys, ([*map(r.get, keys)] for r in kept)))

    def _warnings(self, line: int) -> Words:
        entry, then = self.entries[line], self.own(line, GRADE_THEN)
        changed = then is not None and then != render(entry.grade_words, "en")
        return joined(
            (T("the grade has changed since the entry was made") if changed else "", *filter(str, [entry.warnings])),
            "; ",
        )

    def _former_chainage(self, line: int) -> str:
        place = stored_place(self.stored, self._rows[line])
        return self._site.alignment.show(place) if place else ""

    def _former_hazard(self, line: int) -> Words:
        return kind.name if (kind := KINDS.get(str(self.own(line, HAZARD)))) else ""

    def table(self, lines: Sequence[int] | None = None, brief: bool = False) -> ResultTable:
        shown = range(self._length) if lines is None else lines

        def field(title: Text, of_entry: _Value, of_orphan: _Value = lambda _: "") -> Field:
            return Field(title, lambda row: (of_entry if shown[row] < len(self.entries) else of_orphan)(shown[row]))

        def own(column: Column) -> Field:
            return Field(column.name, lambda row: column.words(self.own(shown[row], column.key)))

        found = self.entries
        fields = [
            field(T("Section"), lambda line: found[line].short_name, lambda line: str(self.own(line, NAME) or "")),
            field(T("Chainage"), lambda line: found[line].chainage, self._former_chainage),
            field(T("Hazard"), lambda line: found[line].kind.name, self._former_hazard),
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
        return [
            line
            for line in range(self._length)
            if line in self._rows or self.entries[line].rank > Severity.LOW or not self.entries[line].decided
        ]
