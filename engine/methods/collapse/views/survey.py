"""The graded rows: which are plans, which are history, and whether work may go on."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.i18n import T, Text, Words, joined
from engine.methods.collapse.inputs.evidence import Evidence
from engine.methods.collapse.inputs.history import History
from engine.methods.collapse.inputs.model import STOP, Model
from engine.methods.collapse.inputs.tables import SCHEME
from engine.methods.collapse.maths.network import STATES, certain, forward, most_probable
from engine.methods.common.coverage import Coverage
from engine.presentation.severity import NUMERALS, Grade
from engine.site.facts import ROCK_CLASS, worse_of
from engine.uncertainty.arrays import Array, Indices, Mask

_MOST_NAMED = 3  # factors


class _Stops(NamedTuple):
    stop: Mask
    sketchy: Mask  # stopped only because the row says less than earlier ones
    newly_free: Mask
    after_stop: Mask  # the row before it in its history was stopped


@dataclass(frozen=True)
class Survey(History):
    coverage: Coverage
    own: Evidence  # by row of the Sections table, graded or not, before its blanks were filled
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
        """Lowest for the worst. Within a grade the rock class comes first, since the network cannot tell Ⅴ from Ⅳ."""
        beyond_network = np.maximum(self.rock_classes - (STATES - 1), 0)
        return np.asarray(-10.0 * self.grades - 3.1 * beyond_network - self.beliefs[:, -1] @ np.arange(STATES))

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
    def _row_numbers(self) -> Indices:
        return np.array(self.rows, dtype=np.intp)[self.items]

    @cached_property
    def is_stretch(self) -> Mask:
        return self._row_numbers >= self.coverage.own_count

    @cached_property
    def rock_classes(self) -> Array:
        """The worse end of each stretch's class, from 0; −1 where none is known."""
        classes = np.full(len(self.items), -1.0)
        classes[self.is_stretch] = [
            (worse_of(stretch.facts.get(ROCK_CLASS, ())) or (-1, -1))[1] for stretch in self.coverage.stretches
        ]
        return classes

    @cached_property
    def listed(self) -> Mask:
        """In the register. A row that counts in its stretches is not, unless its past stops it; a collapse is."""
        absorbed = np.isin(self._row_numbers, list(self.coverage.absorbed))
        still_stopped = self.stop & self._stops.after_stop
        return np.asarray((self.evidence.observed > 0) | (self.current & (~absorbed | still_stopped)))

    @cached_property
    def _stops(self) -> _Stops:
        stop = np.asarray((self.grades >= STOP) | (self.evidence.observed > 0))
        if self.is_stretch.any():  # priors alone stop no stretch; it is not decided until more is known
            stop &= ~self.is_stretch | (self._grades_with(self.evidence.factors, self.evidence.known, min) >= STOP)
        sketchy, newly_free, after_stop = np.zeros((3, len(stop)), dtype=np.bool_)
        known = self.evidence.entered
        for history in self._histories.values():
            ever_known, stopped = np.zeros(known.shape[1], dtype=np.bool_), False
            for section in (self.section_of(item) for _, item in history):
                if section is None:
                    continue
                after_stop[section] = stopped
                if stopped and not stop[section]:
                    # After a collapse where nothing was known, everything must be.
                    sketchy[section] = ((ever_known | ~ever_known.any()) & ~known[section]).any()
                    stop[section] = sketchy[section] or self.grades[section] > self.model.resume
                    newly_free[section] = not stop[section]
                ever_known, stopped = ever_known | (known[section] & ~sketchy[section]), stop[section]
        return _Stops(stop, sketchy, newly_free, after_stop)

    @property
    def stop(self) -> Mask:
        return self._stops.stop

    def _grades_with(self, factors: Array, kept: Mask, end: Callable[[Iterable[int]], int]) -> Indices:
        """With all factors but those that are kept in their best or their worst possible state."""
        states = [end(s for s in range(STATES) if node.prior[s]) for node in self.model.factors]
        grades = most_probable(
            forward(self.model.network, np.where(kept[..., None], factors, certain(np.array(states))))[:, -1]
        )
        return np.asarray(np.maximum(grades, self.evidence.observed))

    @cached_property
    def worst_case(self) -> Indices:
        evidence = self.evidence
        return np.maximum(self._grades_with(evidence.factors, evidence.known & ~evidence.vague, max), self.grades)

    @cached_property
    def best_case(self) -> Indices:
        return np.minimum(self._grades_with(self.evidence.best, self.evidence.known, min), self.grades)

    def grade_range(self, section: int) -> Words:
        ends = dict.fromkeys(NUMERALS[case[section]] for case in (self.best_case, self.worst_case))
        return " ~ ".join(ends)

    def to_settle(self, section: int) -> list[Words]:
        """The factors that are not known exactly, those first that move the score most."""
        evidence, count = self.evidence, len(self.model.factors)
        if self.best_case[section] == self.worst_case[section]:
            return []
        widths = (evidence.factors[section] - evidence.best[section]) @ np.arange(STATES)
        widths = np.where(evidence.known[section] & ~evidence.vague[section], widths, STATES - 1)
        sway = (widths * self.model.network.influence[:count]).round(12)
        leading = np.argsort(-sway, kind="stable")[:_MOST_NAMED].tolist()
        return [self.model.factors[index].title for index in leading if sway[index] > 0]

    def settling(self, section: int) -> Words:
        factors = self.to_settle(section)
        return T("To narrow it most, find out: {factors}.", factors=joined(factors)) if factors else ""

    @cached_property
    def unknowns_could_stop(self) -> Mask:
        return ~self.stop & (self.worst_case >= STOP)

    @cached_property
    def in_worst_state(self) -> Mask:
        return np.asarray(self.evidence.known & (self.evidence.factors[..., -1] > 0))

    @cached_property
    def _doubts(self) -> dict[str, Mask]:
        return {
            "factor_in_state_IV": np.asarray(self.in_worst_state.any(axis=1)),
            "incomplete_reassessment": self._stops.sketchy,
            "stop_lifted": self._stops.newly_free,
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
                "in state IV: {factors}", factors=self._titles(self.in_worst_state[section])
            ),
            "incomplete_reassessment": lambda: T("the stop stands until every factor that was known is assessed again"),
            "stop_lifted": lambda: T("this row lifts an earlier stop"),
            "close_call": lambda: T(
                "III or worse is {share} likely", share=self.model.show_share(self.danger[section])
            ),
            "unknowns_could_stop": lambda: T(
                "unknown factors ({count}) could make it {grade}",
                count=int((~self.evidence.known[section] | self.evidence.vague[section]).sum()),
                grade=self.model.top.grade(int(self.worst_case[section])).label,
            ),
        }
        return {name: wording[name]() for name, doubt in self._doubts.items() if doubt[section]}

    def _titles(self, factors: Mask) -> Text:
        return joined(self.model.factors[index].title for index in np.flatnonzero(factors).tolist())

    def drivers(self, section: int) -> Text:
        """The known factors that add most to the weighted score."""
        influence = self.model.network.influence[: len(self.model.factors)]
        added = self.evidence.known[section] * influence * (self.evidence.factors[section] @ np.arange(STATES))
        leading = np.argsort(-added, kind="stable")[:_MOST_NAMED]
        return joined(self.model.factors[index].title for index in leading if added[index])

    def grade(self, section: int) -> Grade:
        return self.model.top.grade(int(self.grades[section]))

    def shown_grade(self, section: int, brief: bool = False) -> Grade:
        """A stretch's grade that rests on priors is marked as the guess that it is."""
        grade = self.grade(section)
        if not (self.is_stretch[section] and self.unknowns_could_stop[section]):
            return grade
        if brief:
            return replace(grade, name=joined((grade.name, "?"), ""))
        return replace(grade, name=T("{name}? {range} possible", name=grade.name, range=self.grade_range(section)))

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
        if verdict := self.verdict(section):
            return verdict.words
        if self.superseded[section]:
            return T("earlier: stop") if self.stop[section] else T("earlier: no stop")
        if not self.listed[section]:
            return T("counts in the stretches under it")
        return T("Stop and correct") if self.stop[section] else T("no stop")
