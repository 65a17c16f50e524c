"""The risk register: every method's rows, worst first, each with its rating and what the engineer has entered."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from engine.base.clock import now
from engine.base.i18n import T, Words, joined, render, sentences
from engine.clearance.entries import Entry
from engine.clearance.filing import file_entries, filing_cells
from engine.clearance.ratings import Rating, proposal, rate
from engine.methods.risk.inputs import register_columns as own_columns
from engine.methods.risk.inputs.register_columns import CLOSED, DUE, INITIAL, MEASURES, REASON, RESIDUAL, STATUS
from engine.methods.risk.inputs.scheme import Measure
from engine.presentation.severity import Severity
from engine.project.project import Project
from engine.project.register_table import GRADE_THEN, PROPOSED_THEN, RATED_AT, RATED_FROM, RATED_ON, RATED_TO
from engine.project.topics import risk_scheme
from engine.site.ground_table import FACE
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.columns import Cell, Column
from engine.tables.dates import date_of, show_date
from engine.tables.table import Table

Edit = tuple[int, Column, Cell]  # a line, one of the engineer's columns, and what was typed
_INITIAL = [column.key for column in INITIAL]
_RATING = {column.key for column in (*INITIAL, *RESIDUAL, REASON)}


def _runs(entries: Sequence[Entry], filed: Mapping[int, int]) -> Iterator[list[int]]:
    """The slivers that daily sketches cut from one stretch of design or forecast, where they have come out alike."""
    alike = defaultdict[tuple[object, ...], list[tuple[float, float, int]]](list)
    for at, entry in enumerate(entries):
        if entry.is_stretch and entry.hazard and entry.place and entry.section is not None:
            stretch, verdict = entry.hazard.signs(entry.section).stretch, entry.verdict
            source = next((one.row for one in stretch.observations if one.source != FACE), None) if stretch else None
            outcome = (str(entry.grade_words), verdict.decision, verdict.released, bool(verdict.lifted), filed.get(at))
            alike[entry.kind, entry.place.line, source, outcome].append((entry.place.start, entry.place.end, at))
    for pieces in (sorted(own) for own in alike.values() if len(own) > 1):
        starts = [n for n in range(len(pieces)) if not n or pieces[n - 1][1] != pieces[n][0]]
        for start, stop in zip(starts, [*starts[1:], len(pieces)], strict=True):
            if stop - start > 1:
                yield sorted(at for _, _, at in pieces[start:stop])


def _joined_up(site: Site, entries: Sequence[Entry], filed: Mapping[int, int]) -> dict[int, Entry]:
    """The lines, each under the index of its worst entry."""
    lines = dict(enumerate(entries))
    for run in _runs(entries, filed):
        places = [place for at in run if (place := entries[at].place)]
        whole = Place(places[0].line, min(one.start for one in places), max(one.end for one in places))
        lines[run[0]] = replace(entries[run[0]], place=whole, joined_chainage=site.alignment.show(whole))
        for at in run[1:]:
            del lines[at]
    return lines


class Register:
    """Its lines are the entries, and after them any of the engineer's whose section is no longer in the inputs."""

    def __init__(self, project: Project, found: Sequence[Entry], are_lines: bool = False) -> None:
        """With `are_lines`, the entries are an earlier register's, and keep their joins and their order."""
        self.site, self.stored, self.scheme = project.site, project.register, risk_scheme(project)
        filed = file_entries(self.site.alignment, found, self.stored)
        lines = dict(enumerate(found)) if are_lines else _joined_up(self.site, found, filed)
        if not are_lines:
            lines = dict(sorted(lines.items(), key=lambda pair: -self._rank(pair[1])))
        self.entries, self._records = list(lines.values()), dict(self.stored.records())
        self.rows = {line: filed[at] for line, at in enumerate(lines) if at in filed} if filed else {}
        orphans = sorted(self._records.keys() - self.rows.values())
        self.rows |= dict(enumerate(orphans, len(self.entries)))  # the stored row of each line that has one
        self._length = len(self.entries) + len(orphans)
        self.rating = lru_cache(maxsize=4096)(self._rating)

    def _rank(self, entry: Entry) -> float:
        """By the proposal and not by the engineer's rating, so that rating a line seldom moves it."""
        matrix, classes = self.scheme.matrix, proposal(self.scheme, entry)
        return max(entry.rank, matrix.level(*classes).severity if matrix and classes else 0)

    def __len__(self) -> int:
        return self._length

    def record(self, line: int) -> Mapping[str, Cell]:
        return self._records[self.rows[line]] if line in self.rows else {}

    def own(self, line: int, key: str) -> Cell:
        return self.record(line).get(key)

    def _rating(self, line: int) -> Rating | None:
        return rate(self.scheme, self.entries[line], self.record(line)) if line < len(self.entries) else None

    @property
    def own_columns(self) -> tuple[Column, ...]:
        columns = (c for c in own_columns.OWN_COLUMNS if c is not own_columns.AFTER or any(self.stored.column(c.key)))
        return own_columns.with_classes(list(columns), self.scheme.matrix)

    def from_library(self, line: int) -> list[Measure]:
        if not (rating := self.rating(line)):
            return []
        return self.scheme.measures(self.entries[line].kind, rating.worst.severity)

    def proposed_measures(self, line: int) -> Words:
        """What is not known must first be found out, and a panel says what to do about its leading causes."""
        entry, stock = self.entries[line], [one.text for one in self.from_library(line)]
        if entry.is_listed:
            return entry.measures
        is_unknown = entry.section is None or any(one.rule.endswith("unknown") for one in entry.verdict.reasons)
        if is_unknown:
            return sentences(entry.measures, *stock)
        is_panel = bool(entry.hazard and entry.hazard.probability)
        return sentences(*stock, entry.measures if is_panel or not stock else "")

    def measures(self, line: int) -> Words:
        return MEASURES.words(self.own(line, MEASURES.key)) or (
            self.proposed_measures(line) if line < len(self.entries) else ""
        )

    def owner(self, line: int) -> Words:
        named = own_columns.RESPONSIBLE.words(self.own(line, own_columns.RESPONSIBLE.key))
        entry = self.entries[line] if line < len(self.entries) else None
        if not named and entry and entry.hazard and entry.is_listed:
            named = str(entry.hazard.rows.table.cell(entry.row, own_columns.RESPONSIBLE.key) or "")
        return named or next((one.owner for one in self.from_library(line)), "")

    def is_overdue(self, line: int) -> bool:
        due = date_of(self.own(line, DUE.key))
        return bool(due and due.date() < self.site.today and self.own(line, STATUS.key) != CLOSED)

    def notes(self, line: int) -> list[Words]:
        """On what the engineer has entered."""
        if line not in self.rows or line >= len(self.entries):
            return []
        rating, then = self.rating(line), self.own(line, GRADE_THEN)
        changed = then is not None and then != render(self.entries[line].grade_words, "en")
        faults = ((column, column.fault(self.own(line, column.key))) for column in (DUE, STATUS))
        return [
            *([T("the grade has changed since the entry was made")] if changed else []),
            *(rating.notes if rating else ()),
            *([T("its measures are overdue")] if self.is_overdue(line) else []),
            *(joined((column.name, fault[0]), ": ") for column, fault in faults if fault),
        ]

    def needing_attention(self) -> list[int]:
        def needs(line: int) -> bool:
            rating = self.rating(line)
            return not rating or rating.worst.severity >= Severity.HIGH or bool(self.entries[line].verdict.decision)

        return [line for line in range(len(self)) if line in self.rows or needs(line)]

    def confirming(self, lines: Sequence[int]) -> list[Edit]:
        """The edits that take over the proposed classes, where the engineer has given none."""
        return [
            (line, column, axis.cells[index])
            for line in lines
            if (rating := self.rating(line))
            for column, axis, index in zip(
                INITIAL, (rating.matrix.likelihood, rating.matrix.loss), rating.proposed, strict=True
            )
            if not self.own(line, column.key)
        ]

    def _is_above_the_rating(self, line: int, column: Column, cell: Cell) -> bool:
        if not (rating := self.rating(line)):
            return False
        side = _INITIAL.index(column.key)
        return ((rating.matrix.likelihood, rating.matrix.loss)[side].find(cell) or 0) > rating.initial[side]

    def _stamps(self, line: int, key: str) -> dict[str, Cell]:
        """What the engineer had before their eyes."""
        entry, matrix = self.entries[line], self.scheme.matrix
        stamps: dict[str, Cell] = {GRADE_THEN: render(entry.grade_words, "en")}
        if key in _RATING and matrix:
            likelihood, loss = proposal(self.scheme, entry) or (0, 0)
            stamps |= dict(
                zip(PROPOSED_THEN, (matrix.likelihood.cells[likelihood], matrix.loss.cells[loss]), strict=True)
            )
            ends = (float(entry.place.start), float(entry.place.end)) if entry.place else (None, None)
            stamps |= {RATED_ON: matrix.mark, RATED_FROM: ends[0], RATED_TO: ends[1]}
            stamps |= {RATED_AT: show_date(now())} if key != REASON.key else {}
        return stamps

    def with_own(self, *edits: Edit, stamped: Mapping[int, Mapping[str, Cell]] = {}) -> Table:
        """The stored entries after edits. A line left blank is dropped. `stamped` says what else a line was edited on.

        An entry that several stretches have inherited becomes one for each, so that the edit is of its line alone.
        """
        touched = {self.rows[line] for line, _, _ in edits if line in self.rows}
        lines = sorted({line for line, row in self.rows.items() if row in touched} | {line for line, _, _ in edits})
        records = {line: dict(self.record(line)) for line in lines}
        given = {(line, column.key) for line, column, _ in edits}
        for line, column, text in edits:
            is_new_rating = column.key in _INITIAL and self._is_above_the_rating(line, column, column.accept(text))
            if is_new_rating and records[line].get(STATUS.key) == CLOSED and (line, STATUS.key) not in given:
                records[line][STATUS.key] = "open"  # the measures were closed out against less
            records[line][column.key] = column.accept(text)
            if line < len(self.entries):
                stamps = self._stamps(line, column.key)
                records[line] |= stamps | {key: cell for key, cell in stamped.get(line, {}).items() if key in stamps}
        kept = [
            record | (filing_cells(self.entries[line]) if line < len(self.entries) else {})
            for line, record in records.items()
            if any(record.get(column.key) for column in own_columns.OWN_COLUMNS)
        ]
        keys = list(dict.fromkeys(key for record in kept for key in record))
        return self.stored.without_rows(touched).followed_by(Table.from_rows(keys, ([*map(r.get, keys)] for r in kept)))
