"""Which rows are graded. A tunnel's log runs to thousands of entries, and most are of rock that was lined long ago."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from engine.base.memo import by_identity
from engine.site import ground_table as ground
from engine.site.alignment import Alignment
from engine.site.faces import NEARBY, Face
from engine.site.facts import ROCK_CLASS, WATER_SUBJECTS
from engine.site.log_entries import LogEntry
from engine.site.log_table import INCIDENT
from engine.site.places import MAIN, Place
from engine.site.rock_class import CLASSES
from engine.site.row_facts import FactReader
from engine.site.stock_words import FALL, INRUSH
from engine.site.vocabulary import WORST_STATE, Vocabulary
from engine.tables.columns import Cell, number
from engine.tables.table import Table

_TELLING = tuple(
    column.key
    for column in (
        *(ground.ROCK_CLASS, ground.INTEGRITY, ground.GROUNDWATER, ground.DESCRIPTION),
        *(ground.INFLOW, ground.PEAK_INFLOW, INCIDENT),
    )
)
_POINT = Place(MAIN, 0, 0)  # on which an inflow counts for most


class _Events:
    """Finds the rows that tell of something which counts however far away it is, or however long ago."""

    def __init__(self, reader: FactReader, vocabulary: Vocabulary) -> None:
        self._telling = cache(lambda cell: cell if vocabulary.may_tell_of_the_worst(str(cell)) else None)
        self._reader, self._known = reader, dict[tuple[Cell, ...], bool]()

    def _tell(self, cells: tuple[Cell, ...]) -> bool:
        record = {key: cell for key, cell in zip(_TELLING, cells, strict=True) if cell is not None}
        facts = self._reader.facts(0, {**record, ground.SOURCE.key: ground.FACE}, _POINT, "", [])
        water = (fact for subject in WATER_SUBJECTS for fact in facts.get(subject, ()) if not fact.vague)
        found = (
            bool(facts.keys() & {FALL, INRUSH})
            or any(fact.alarming or fact.high == WORST_STATE for fact in water)
            or any(fact.high == len(CLASSES) - 1 for fact in facts.get(ROCK_CLASS, ()))
        )
        return self._known.setdefault(cells, found)

    def among(self, table: Table, rows: Iterable[int]) -> set[int]:
        columns = {key: table.column(key) for key in _TELLING}
        # Most descriptions are of their own and tell of nothing, and the rows are then alike.
        columns[ground.DESCRIPTION.key] = tuple(map(self._telling, columns[ground.DESCRIPTION.key]))
        cells, known = list(zip(*columns.values(), strict=True)), self._known
        return {row for row in rows if (self._tell(cells[row]) if (told := known.get(cells[row])) is None else told)}


@by_identity
def _events(alignment: Alignment, vocabulary: Vocabulary, rules: Mapping[str, Cell]) -> _Events:
    return _Events(FactReader(alignment, vocabulary, rules), vocabulary)


@by_identity
def places_in(alignment: Alignment, table: Table) -> list[Place | None]:
    """Of the ground table's rows. There is none where only reading the whole row would tell."""
    keys = (ground.START.key, "to", "tube", ground.SOURCE.key)
    found = ((alignment.place(*cells), source) for *cells, source in zip(*map(table.column, keys), strict=True))
    return [place if place and (place.start < place.end or source == ground.FACE) else None for place, source in found]


def _ends(places: Sequence[Place | None]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    return np.array([p.start if p else np.nan for p in places]), np.array([p.end if p else np.nan for p in places])


class Scope:
    def __init__(
        self,
        alignment: Alignment,
        vocabulary: Vocabulary,
        rules: Mapping[str, Cell],
        faces: Sequence[Face],
        focus: Sequence[Place] | None,
    ) -> None:
        self._alignment, self._rules, self._faces, self._focus = alignment, rules, faces, focus
        self._events = _events(alignment, vocabulary, rules)
        self._margin = 2 * number(rules, "sketch_reach")

    def _around_faces(self) -> Iterator[Place]:
        """As far as any rule sees, and at the junctions. Without a focus, as far behind as ahead."""
        alignment = self._alignment
        near = max(number(self._rules, key) for key in ("stand_off", "look_ahead", "other_tube", "look_reach"))
        yield from (Place(MAIN, metres - near, metres + near) for metres in alignment.junctions.values())
        for face in self._faces:
            if at := face.place:
                reach = {s: max(near, NEARBY) if self._focus is None or s in face.ahead else near for s in (-1, 1)}
                start, end = (alignment.moved(at.line, at.start, side * metres) for side, metres in reach.items())
                repeats = sum(one.back - one.ahead for one in alignment.breaks if start < one.back > one.ahead < end)
                yield Place(at.line, start - repeats, end + repeats)

    def _within(self, places: Sequence[Place | None], zones: Iterable[Place]) -> list[bool]:
        """By chainage alone: the other tube counts too, and a line's name may be a slip."""
        starts, ends = _ends(places)
        inside = np.zeros(len(places), bool)
        for zone in zones:
            inside |= (starts <= zone.end + self._margin) & (ends >= zone.start - self._margin)
        return list(inside.tolist())

    def reads(self, places: Sequence[Place]) -> list[bool]:
        """Whether each is near enough to be read in any case."""
        return self._within(places, self._around_faces()) if self._focus is not None else [True] * len(places)

    def logged_on(
        self, log: Table, entries: Sequence[LogEntry], places: Sequence[Place]
    ) -> Iterator[tuple[object, ...]]:
        """For each place, all that the log holds of it."""
        starts, ends = _ends([one.place for one in entries])
        elsewhere = [one.row for one in entries if one.is_incident]
        for place in places:
            inside = np.flatnonzero((starts <= place.end + self._margin) & (ends >= place.start - self._margin))
            rows = [*(entries[index].row for index in inside.tolist()), *elsewhere]
            yield tuple(
                (key, cells[row]) for row in rows for key, cells in log.columns.items() if cells[row] is not None
            )

    def choose(
        self, table: Table, log: Table, entries: Sequence[LogEntry], strays: Collection[int], released: Sequence[Place]
    ) -> tuple[Sequence[int], list[LogEntry]]:
        """The rows of the ground table, and the entries. `strays` are the log's rows that could be of any face."""
        eventful = self._events.among(log, (one.row for one in entries))
        zones = [*self._around_faces(), *(self._focus or ()), *released]
        inside = self._within([one.place for one in entries], zones)
        chosen = [e for e, near in zip(entries, inside, strict=True) if near or e.row in eventful or e.row in strays]
        if self._focus is None:
            return range(len(table)), chosen
        places = places_in(self._alignment, table)
        sketched = (row for row, source in enumerate(table.column(ground.SOURCE.key)) if source == ground.FACE)
        zones += filter(None, (places[row] for row in self._events.among(table, sketched)))
        # Whether there are two tubes is told by any row on them.
        one_of_each = {place.line: row for row, place in enumerate(places) if place}.values()
        inside = self._within(places, zones)
        return [row for row, place in enumerate(places) if inside[row] or not place or row in one_of_each], chosen
