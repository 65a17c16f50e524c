"""What the rules need to know of the graded rows."""

import datetime
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.i18n import Words, joined, render
from engine.methods.collapse.inputs.defaults import NODES, STOCK
from engine.methods.collapse.inputs.ground import Link
from engine.methods.collapse.inputs.tables import OBSERVED, SCHEME
from engine.methods.collapse.maths.network import STATES, certain, forward
from engine.methods.collapse.views.survey import Survey
from engine.methods.common.sections import some_names
from engine.methods.common.signs import Record, Signs
from engine.site import ground_table as ground
from engine.site.facts import ROCK_CLASS, Facts
from engine.site.practice import PRACTICES
from engine.tables.ranges import says_nothing
from engine.uncertainty.arrays import Array, Mask

# The most probable state can fall back as a factor worsens; the chance of a state or worse cannot.
AS_LIKELY_AS_NOT = 0.49
_WORST = STATES - 1


class _Bounds(NamedTuple):
    """By section: what holds with the blanks at their best, and what may hold with them at their worst."""

    geology_worst: Mask
    stop_likely: Mask
    extreme: Mask
    geology_may_be_worst: Mask
    stop_may_be_likely: Mask


class SignReader:
    def __init__(self, survey: Survey) -> None:
        self._survey, self._model, self._evidence = survey, survey.model, survey.evidence
        self._rock, self._water, self._method = map(self._find, ("X1", "X2", "X5"))
        stock = {self._find(node.code) for node in NODES if node.name in [practice.name for practice in PRACTICES]}
        self._practice = [
            i for i, node in enumerate(self._model.factors) if i != self._method and (node.controlled or i in stock)
        ]
        geology = {self._find(code) for code in ("X1", "X2", "X3", "X4")}
        groups = enumerate(self._model.network.groups, len(self._model.factors))
        self._geology_groups = [node for node, group in groups if geology & {*group.parents}]
        self._integrity = self._find("X4")
        self._visible = [index for index in (self._rock, self._water, self._integrity) if index is not None]

    def _find(self, code: str) -> int | None:
        """A built-in factor by its name; or by its code, so that renaming it switches off no guard."""
        name = next(node.name.message for node in NODES if node.code == code)
        factors = list(enumerate(self._model.factors))
        by_code = (i for i, node in factors if node.code == code and render(node.name, "en") not in STOCK)
        return next((i for i, node in factors if render(node.name, "en") == name), next(by_code, None))

    def _with_blanks(self, state: int) -> Array:
        evidence = self._evidence
        kept = evidence.known & ~evidence.vague if state else evidence.known
        return forward(self._model.network, np.where(kept[..., None], evidence.factors, certain(state)))

    def _weak_loose_and_wet(self) -> Mask:
        """This is the worst geology whatever the weights."""
        evidence = self._evidence
        if len(self._visible) < 3:
            return np.zeros(len(evidence.known), dtype=np.bool_)
        least = zip(self._visible, (_WORST, _WORST - 1, _WORST), strict=True)
        return np.asarray(
            np.all([evidence.known[:, i] & evidence.factors[:, i, at:].any(axis=1) for i, at in least], axis=0)
        )

    @cached_property
    def _bounds(self) -> _Bounds:
        best = self._with_blanks(0)
        worst = self._with_blanks(_WORST) if (~self._evidence.known | self._evidence.vague).any() else best

        def geology(beliefs: Array) -> Mask:
            return np.asarray((beliefs[:, self._geology_groups, _WORST] >= AS_LIKELY_AS_NOT).any(axis=1))

        def stops(beliefs: Array) -> Mask:
            return np.asarray(beliefs[:, -1, _WORST - 1 :].sum(axis=1) >= AS_LIKELY_AS_NOT)

        # A row of the Sections table is graded with the priors of its blanks, and a stretch is not.
        graded = np.where(self._survey.is_stretch[:, None, None], best, self._survey.beliefs)
        return _Bounds(
            geology_worst=geology(best) | self._weak_loose_and_wet(),
            stop_likely=stops(graded),
            extreme=graded[:, -1, _WORST] >= AS_LIKELY_AS_NOT,
            geology_may_be_worst=geology(worst),
            stop_may_be_likely=stops(worst),
        )

    @cached_property
    def _in_worst(self) -> list[list[bool]]:
        return list(self._survey.in_worst_state.tolist())

    def _unknowns(self, section: int) -> Words:
        survey, blank = self._survey, ~self._evidence.known[section] | self._evidence.vague[section]
        if not (blank.any() and (survey.worst_case[section] >= _WORST - 1 or self._bounds.stop_may_be_likely[section])):
            return ""
        order = np.argsort(-self._model.network.influence[: len(blank)].round(12), kind="stable").tolist()
        return some_names([self._model.factors[i].title for i in order if blank[i]][:4], int(blank.sum()))

    def _full_face(self, section: int, facts: Facts, rows: Sequence[int]) -> bool | None:
        """None where the method is not known. `rows` are those of the Sections table that count in a stretch."""
        method = self._method
        is_entered = ground.METHOD.key in facts and method is not None and self._survey.own.known[rows, method].any()
        if ground.METHOD.key in facts and not is_entered:
            # As it is dug, which may be better than the network was allowed to count.
            methods = facts[ground.METHOD.key]
            if any(fact.high == _WORST and not fact.vague for fact in methods):
                return True
            return None if any(fact.vague for fact in methods) else False
        if method is None or not self._evidence.known[section, method]:
            return None
        return self._in_worst[section][method]

    def _geology_worst(self, section: int) -> bool | None:
        if self._bounds.geology_worst[section]:
            return True
        return None if self._bounds.geology_may_be_worst[section] else False

    def signs(self, section: int) -> Signs:
        survey, evidence, site = self._survey, self._evidence, self._survey.coverage.site
        stretch = survey.coverage.stretch_at(survey.row(section))
        worst, known = self._in_worst[section], evidence.known[section]
        facts = {**site.usual(stretch), **stretch.facts} if stretch else {}
        rows = stretch.sections if stretch else []
        slow = self._rock is not None and Link.of(self._model.factors[self._rock]).states(
            {ground.WAVE_SPEED.key: facts.get(ground.WAVE_SPEED.key, ())}
        )
        unclassed = self._rock is not None and worst[self._rock] and ROCK_CLASS not in facts
        practice = [self._model.factors[index].title for index in self._practice if worst[index]] or [
            one.name
            for one in PRACTICES
            if any(fact.high == _WORST for fact in (stretch.facts if stretch else {}).get(one.key, ()))
        ]
        dates = [self._dates.get(row) for row in rows] if stretch else [survey.dates[survey.items[section]]]
        stopped_in_worst_grade = survey.stop[section] and survey.grades[section] == _WORST
        return Signs(
            stretch,
            max(filter(None, dates), default=None),
            unknowns=self._unknowns(section),
            extreme=bool(self._bounds.extreme[section] or stopped_in_worst_grade),
            milder_stops=bool(self._bounds.stop_likely[section]),
            rock_unknown=ROCK_CLASS not in facts and (self._rock is None or not known[self._rock]),
            rock_may_be_weak=unclassed
            or (self._integrity is not None and worst[self._integrity])
            or any(fact.high == _WORST for fact in slow or ()),
            full_face=self._full_face(section, facts, rows),
            wet=self._water is not None
            and bool(known[self._water] and evidence.factors[section, self._water, _WORST - 1 :].any()),
            water_not_understood=self._water is not None and bool(evidence.vague[section, self._water]),
            geology_worst=self._geology_worst(section),
            worst_practice=joined(practice) if practice else "",
        )

    @cached_property
    def _dates(self) -> dict[int, datetime.datetime | None]:
        return dict(zip(self._survey.rows, self._survey.dates, strict=True))

    def _was_reckless(self, section: int) -> bool:
        """A row that is no longer the latest had the full face dug in the worst geology."""
        if self._method is None or not self._survey.superseded[section]:
            return False
        return self._in_worst[section][self._method] and bool(self._bounds.geology_worst[section])

    def records(self) -> list[Record]:
        return list(self._records())

    def _records(self) -> Iterator[Record]:
        """Of every row, graded or not: a wrong cell must not hide a collapse in the next."""
        survey, own, table = self._survey, self._survey.own, self._survey.table
        gushing = (
            own.known[:, self._water] & (own.factors[:, self._water, _WORST] > 0) if self._water is not None else None
        )
        looked = np.asarray(own.known[:, self._visible].any(axis=1))
        for item, row in enumerate(survey.coverage.own_rows(survey.rows)):
            happened, section = table.cell(row, OBSERVED), survey.section_of(item)
            if happened is not None and (says_nothing(str(happened)) or happened == "I"):
                happened = None
            size = self._model.top.grade(int(own.observed[row])).label if own.observed[row] else str(happened or "")
            if table.cell(row, SCHEME.key) and not size:
                continue
            gushes = gushing is not None and bool(gushing[row])
            reckless = section is not None and self._was_reckless(section)
            if survey.dates[item] or size or gushes:
                is_look = bool(looked[row]) and section is not None
                history = survey.fellows(item) if size or gushes or reckless else ()
                yield Record(item, history, survey.dates[item], is_look, size, gushes, reckless)
