"""Which rows of the Sections table are plans, which are history, and which say how things now stand."""

import datetime
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from engine.methods.collapse.inputs.tables import DATE, SCHEME
from engine.methods.common.verdicts import JudgedRows
from engine.tables.chainage import parse_chainage
from engine.tables.dates import date_of
from engine.tables.numbers import plain
from engine.tables.spec import FROM, HIDDEN, SECTION, TO, TUBE, was_hidden
from engine.uncertainty.arrays import Mask


@dataclass(frozen=True)
class History(JudgedRows):
    today: datetime.date

    @cached_property
    def is_plan(self) -> Mask:
        schemes = self.table.column(SCHEME.key)
        return np.array([schemes[self.rows[item]] is not None for item in self.items.tolist()], dtype=np.bool_)

    @cached_property
    def dates(self) -> list[datetime.datetime | None]:
        """By item. One in the future is a slip, and must replace nothing."""
        read, cells = cache(date_of), self.table.column(DATE.key)
        dates = (read(cells[row]) for row in self.rows)
        return [date if date and date.date() <= self.today else None for date in dates]

    @cached_property
    def _places(self) -> list[object]:
        """By item. Rows with one name and chainage are of one place."""
        end = cache(lambda cell: cell and (parse_chainage(str(cell)) or cell))
        names, starts, ends, tubes = (self.table.column(column.key) for column in (SECTION, FROM, TO, TUBE))
        places = (
            (plain(str(names[row] or "")).casefold(), end(starts[row]), end(ends[row]), tubes[row]) for row in self.rows
        )
        return [place if any(place[:3]) else None for place in places]

    @cached_property
    def _histories(self) -> dict[object, list[tuple[datetime.datetime, int]]]:
        """Each place's dated items in the order of time, with those that have no grade."""
        histories, schemes = defaultdict(list), self.table.column(SCHEME.key)
        for item, date in enumerate(self.dates):
            # Rows with neither name nor chainage may be anywhere, so none of them replaces another.
            if date and schemes[self.rows[item]] is None and self._places[item]:
                histories[self._places[item]].append((date, item))
        return {place: sorted(history) for place, history in histories.items()}

    def fellows(self, item: int) -> list[int]:
        """The dated items of the same section."""
        return [other for _, other in self._histories.get(self._places[item], [])] if self._histories else []

    def history(self, section: int) -> list[int]:
        history = self._histories.get(self._places[self.items[section]], [])
        return [found for _, item in history if (found := self.section_of(item)) is not None]

    @cached_property
    def superseded(self) -> Mask:
        """By a later assessment, even one that has no grade, but not by one that nobody saw in its file."""
        old, hidden = np.zeros(len(self.rows), dtype=np.bool_), self.table.column(HIDDEN.key)
        for history in self._histories.values():
            if shown := [date for date, item in history if not was_hidden(hidden[self.rows[item]])]:
                old[[item for date, item in history if date < shown[-1]]] = True
        return old[self.items]

    @cached_property
    def current(self) -> Mask:
        return ~self.is_plan & ~self.superseded
