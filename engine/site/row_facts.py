"""What the cells of one row of the ground table say."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping

from engine.base.i18n import T, Words
from engine.base.problems import Level, Problem
from engine.site import ground_table as ground
from engine.site.alignment import Alignment
from engine.site.facts import DESCRIBED, INFLOW_RATE, ROCK_CLASS, ROCK_STATE, Fact, Facts
from engine.site.ground_table import FACE, GROUND
from engine.site.log_table import INCIDENT, incident_kinds
from engine.site.places import Place
from engine.site.practice import PRACTICES, STATE_NUMERALS
from engine.site.rock_class import class_ends, show_classes
from engine.site.rules_table import INFLOW_LIMITS
from engine.site.sentences import greatest_flow
from engine.site.stock_words import FALL, INRUSH
from engine.site.vocabulary import WORST_STATE, Meaning, Vocabulary
from engine.tables.columns import Cell, number
from engine.tables.ranges import show_ends

_Record = Mapping[str, Cell]
_INFLOW_LENGTH = 10  # m; a shorter stretch's inflow is not scaled up to it
_LITRES_A_MINUTE = 1000 / 1440  # in 1 m³/d


def _all_words(record: _Record) -> str:
    columns = (ground.DESCRIPTION, ground.INTEGRITY, ground.GROUNDWATER)
    return ";".join(str(record.get(column.key, "")) for column in columns)


def _fact_of(meant: Meaning, state: int, given: Words, origin: Words) -> Fact:
    return Fact(state, state, given, origin, meant.inferred, alarming=meant.alarming, foreseen=meant.foreseen)


class FactReader:
    def __init__(self, alignment: Alignment, vocabulary: Vocabulary, rules: _Record) -> None:
        self._alignment, self._vocabulary, self._rules = alignment, vocabulary, rules

    def facts(self, row: int, record: _Record, place: Place, origin: Words, faults: list[Problem]) -> Facts:
        facts = defaultdict[str, list[Fact]](list)
        found = (*self._measures(record, place, origin), *self._words(row, record, origin, faults))
        for subject, fact in (*found, *(self._events(record, origin) if record.get("source") == FACE else ())):
            facts[subject].append(fact)
        return {**facts, **self.classes(record.get(ground.ROCK_CLASS.key), origin)}

    def _events(self, record: _Record, origin: Words) -> Iterator[tuple[str, Fact]]:
        """An entry's incident, and what a sketch tells of in passing: a collapse, or a round dug full face."""
        if incident := record.get(INCIDENT.key):
            for subject, is_named in zip((FALL, INRUSH), incident_kinds(str(incident)), strict=True):
                if is_named:
                    yield subject, Fact(WORST_STATE, WORST_STATE, INCIDENT.words(incident), origin)
        for subject in (FALL, ground.METHOD.key):
            told = self._vocabulary.named_in(subject, _all_words(record))
            if told.state == WORST_STATE and not told.foreseen:
                yield subject, Fact(WORST_STATE, WORST_STATE, f"“{told.word}”", origin, inferred=True)

    def classes(self, cell: Cell, origin: Words) -> Facts:
        if not (ends := class_ends(cell)):
            return {}
        best, worst = (self._vocabulary.class_states[end] for end in ends)
        given = T("class {name}", name=show_classes(*ends))
        return {ROCK_CLASS: [Fact(*ends, given, origin)], ROCK_STATE: [Fact(best, worst, given, origin)]}

    def _measures(self, record: _Record, place: Place, origin: Words) -> Iterator[tuple[str, Fact]]:
        for column in ground.RANGES:
            if ends := column.ends(record.get(column.key)):
                yield column.key, Fact(*ends, column.with_unit(record[column.key]), origin)
        for practice in PRACTICES:
            if practice.key in record:
                state = STATE_NUMERALS.index(str(record[practice.key]))
                yield practice.key, Fact(state, state, practice.states[state], origin)
        limits = [number(self._rules, key) for key in INFLOW_LIMITS]
        column = ground.INFLOW
        for cell in (record.get(column.key), record.get(ground.PEAK_INFLOW.key), greatest_flow(_all_words(record))):
            if ends := column.ends(cell):
                scale = _LITRES_A_MINUTE * _INFLOW_LENGTH / max(self._alignment.length(place), _INFLOW_LENGTH)
                low, high = (round(end * scale, 9) for end in ends)
                given = T(
                    "{inflow}, or {rate} L/min in 10 m",
                    inflow=column.with_unit(cell),
                    rate=show_ends(low, high, digits=3),
                )
                yield INFLOW_RATE, Fact(low, high, given, origin)
                yield ground.INFLOW.key, Fact(bisect_right(limits, low), bisect_right(limits, high), given, origin)

    def _words(self, row: int, record: _Record, origin: Words, faults: list[Problem]) -> Iterator[tuple[str, Fact]]:
        description = str(record.get(ground.DESCRIPTION.key, ""))
        for column in (ground.GROUNDWATER, ground.INTEGRITY, ground.METHOD):
            described = self._vocabulary.named_in(column.key, description if column is not ground.METHOD else "")
            if described.state is not None:
                yield DESCRIBED[column.key], _fact_of(described, described.state, f"“{described.word}”", origin)
            if described.doubtful:
                yield (
                    DESCRIBED[column.key],
                    Fact(0, WORST_STATE, T("words of doubt"), origin, inferred=True, vague=True),
                )
            if column.key not in record:
                continue
            cell = record[column.key]
            meant = self._vocabulary.meaning(column.key, str(cell))
            if meant.state is not None:
                given = f"“{meant.word}”" if meant.inferred else column.words(cell)
                yield column.key, _fact_of(meant, meant.state, given, origin)
            if meant.doubtful or (meant.state is None and described.state is None):
                yield column.key, Fact(0, WORST_STATE, f"“{str(cell)[:30]}”", origin, inferred=True, vague=True)
                message = T("“{text}” names no state by the Words table, so it counts as unknown.", text=str(cell)[:30])
                faults.append(
                    GROUND.problem(row, column.key, message, Level.WARNING if column is ground.METHOD else Level.NOTE)
                )
