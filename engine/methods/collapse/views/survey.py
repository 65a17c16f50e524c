"""The graded rows: which are plans, which are history, and whether work may go on."""

import datetime
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from engine.base.i18n import T, Text, Words, joined
from engine.methods.collapse.inputs.evidence import Evidence
from engine.methods.collapse.inputs.model import STOP, Model
from engine.methods.collapse.inputs.tables import DATE, SCHEME
from engine.methods.collapse.maths.network import STATES, certain, forward, most_probable
from engine.methods.common.graded import GradedRows
from engine.presentation.blocks import show_share
from engine.presentation.severity import Grade
from engine.tables.chainage import parse_chainage
from engine.tables.dates import date_of
from engine.tables.numbers import plain
from engine.tables.spec import FROM, SECTION, TO, TUBE
from engine.uncertainty.arrays import Array, Indices, Mask


@dataclass(frozen=True)
class Survey(GradedRows):
    model: Model
    evidence: Evidence
    beliefs: Array  # forecasts, which leave out a collapse that happened

    @cached_property
    def grades(self) -> Indices:
        return np.asarray(np.maximum(most_probable(self.beliefs[:, -1]), self.evidence.observed))

    @cached_property
    def danger(self) -> Array:
        """The probability of grade III or worse."""
        return np.asarray(self.beliefs[:, -1, STOP:].sum(axis=1))

    @cached_property
    def order(self) -> Array:
        """Lowest for the worst."""
        return np.asarray(-10.0 * self.grades - self.beliefs[:, -1] @ np.arange(STATES))

    @cached_property
    def is_plan(self) -> Mask:
        schemes = self.table.column(SCHEME.key)
        return np.array([schemes[self.rows[item]] is not None for item in self.items.tolist()], dtype=np.bool_)

    @cached_property
    def dates(self) -> list[datetime.datetime | None]:
        """By item."""
        read, cells = cache(date_of), self.table.column(DATE.key)
        return [read(cells[row]) for row in self.rows]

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

    def history(self, section: int) -> list[int]:
        history = self._histories.get(self._places[self.items[section]], [])
        return [found for _, item in history if (found := self.section_of(item)) is not None]

    @cached_property
    def plans(self) -> dict[object, list[int]]:
        """Each place's schemes, best first."""
        plans = defaultdict(list)
        for section in sorted(np.flatnonzero(self.is_plan).tolist(), key=lambda section: -self.order[section]):
            plans[self._places[self.items[section]]].append(section)
        return plans

    def rivals(self, section: int) -> list[int]:
        return self.plans.get(self._places[self.items[section]], [])

    @cached_property
    def superseded(self) -> Mask:
        """By a later assessment, even one that has no grade."""
        old = np.zeros(len(self.rows), dtype=np.bool_)
        for history in self._histories.values():
            old[[item for date, item in history if date < history[-1][0]]] = True
        return old[self.items]

    @cached_property
    def current(self) -> Mask:
        return ~self.is_plan & ~self.superseded

    @cached_property
    def _stops(self) -> tuple[Mask, Mask, Mask]:
        """Stopped; stopped only because the row says less than earlier ones; and newly free of a stop."""
        stop = np.asarray((self.grades >= STOP) | (self.evidence.observed > 0))
        sketchy, lifted, known = np.zeros_like(stop), np.zeros_like(stop), self.evidence.known
        for history in self._histories.values():
            ever_known, stopped = np.zeros(known.shape[1], dtype=np.bool_), False
            for section in (self.section_of(item) for _, item in history):
                if section is None:
                    continue
                if stopped and not stop[section]:
                    # After a collapse where nothing was known, everything must be.
                    sketchy[section] = ((ever_known | ~ever_known.any()) & ~known[section]).any()
                    stop[section] = sketchy[section] or self.grades[section] > self.model.resume
                    lifted[section] = not stop[section]
                ever_known, stopped = ever_known | (known[section] & ~sketchy[section]), stop[section]
        return stop, sketchy, lifted

    @property
    def stop(self) -> Mask:
        return self._stops[0]

    @cached_property
    def worst_case(self) -> Indices:
        """The grade if every unknown factor were in its worst possible state."""
        worst = [max(s for s in range(STATES) if node.prior[s]) for node in self.model.factors]
        factors = np.where(self.evidence.known[..., None], self.evidence.factors, certain(np.array(worst)))
        return most_probable(forward(self.model.network, factors)[:, -1])

    @cached_property
    def unknowns_could_stop(self) -> Mask:
        return ~self.stop & (self.worst_case >= STOP)

    @cached_property
    def _in_worst_state(self) -> Mask:
        return np.asarray(self.evidence.known & (self.evidence.factors[..., -1] > 0))

    @cached_property
    def _doubts(self) -> dict[str, Mask]:
        return {
            "factor_in_state_IV": np.asarray(self._in_worst_state.any(axis=1)),
            "incomplete_reassessment": self._stops[1],
            "stop_lifted": self._stops[2],
            "close_call": ~self.stop & (self.danger >= self.model.close_call),
            "unknowns_could_stop": self.unknowns_could_stop,
        }

    @cached_property
    def flagged(self) -> Mask:
        return np.asarray(np.any(list(self._doubts.values()), axis=0))

    def flags(self, section: int) -> dict[str, Text]:
        """The reasons for care, by their names in the JSON."""
        wording = {
            "factor_in_state_IV": lambda: T(
                "in state IV: {factors}", factors=self._titles(self._in_worst_state[section])
            ),
            "incomplete_reassessment": lambda: T("the stop stands until every factor that was known is assessed again"),
            "stop_lifted": lambda: T("this row lifts an earlier stop"),
            "close_call": lambda: T("III or worse is {share} likely", share=show_share(self.danger[section])),
            "unknowns_could_stop": lambda: T(
                "unknown factors ({count}) could make it {grade}",
                count=int((~self.evidence.known[section]).sum()),
                grade=self.model.top.grade(int(self.worst_case[section])).label,
            ),
        }
        return {name: wording[name]() for name, doubt in self._doubts.items() if doubt[section]}

    def _titles(self, factors: Mask) -> Text:
        return joined(self.model.factors[index].title for index in np.flatnonzero(factors).tolist())

    def drivers(self, section: int, most: int = 3) -> Text:
        """The known factors that add most to the weighted score."""
        influence = self.model.network.influence[: len(self.model.factors)]
        added = self.evidence.known[section] * influence * (self.evidence.factors[section] @ np.arange(STATES))
        return joined(
            self.model.factors[index].title for index in np.argsort(-added, kind="stable")[:most] if added[index]
        )

    def grade(self, section: int) -> Grade:
        return self.model.top.grade(int(self.grades[section]))

    def scheme(self, section: int) -> str:
        return str(self.table.cell(self.row(section), SCHEME.key) or "")

    def name(self, section: int) -> Words:
        if self.is_plan[section]:
            place = self._places[self.items[section]] and super().name(section)
            return joined((place or "", T("scheme {name}", name=self.scheme(section))), " · ")
        return super().name(section)

    def decision(self, section: int) -> Text:
        if self.is_plan[section]:
            rivals = self.rivals(section)
            rank = 1 + sum(self.order[rival] > self.order[section] + 1e-12 for rival in rivals)
            return T("plan, ranked {rank} of {count}", rank=rank, count=len(rivals))
        if self.superseded[section]:
            return T("earlier: stop") if self.stop[section] else T("earlier: proceed")
        return T("Stop and correct") if self.stop[section] else T("Proceed")
