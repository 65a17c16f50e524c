"""The factors' states from the site's ground, and how they and the Sections table fill one another's blanks."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.base.i18n import T, render
from engine.base.problems import Level, Problem
from engine.methods.collapse.inputs.defaults import STOCK
from engine.methods.collapse.inputs.evidence import Evidence
from engine.methods.collapse.inputs.model import Model, Node
from engine.methods.collapse.inputs.tables import NETWORK
from engine.methods.collapse.maths.network import certain, worse
from engine.methods.common.coverage import Coverage
from engine.site import ground_table as ground
from engine.site.facts import DESCRIBED, METHOD_CREDIT, ROCK_STATE, WATER_SUBJECTS, Fact, Facts, worse_of
from engine.site.practice import PRACTICES
from engine.tables.ranges import RangeColumn
from engine.tables.units import conversion_factor, convert

# By a factor's built-in name: the site's subjects that hold its states, and the column of its measured value.
_SOURCES: dict[str, tuple[Sequence[str], RangeColumn | None]] = {
    "Surrounding rock": ((ROCK_STATE,), ground.WAVE_SPEED),
    "Groundwater": (WATER_SUBJECTS, None),
    "Tunnel depth": ((), ground.DEPTH),
    "Rock integrity": ((ground.INTEGRITY.key, DESCRIBED[ground.INTEGRITY.key]), ground.KV),
    "Excavation method": ((ground.METHOD.key,), None),
    "Excavation span": ((), ground.SPAN),
    **{practice.name.message: ((practice.key,), None) for practice in PRACTICES},
}


@dataclass(frozen=True)
class Link:
    """How one factor reads the site."""

    subjects: Sequence[str] = ()
    measured: str = ""
    limits: Sequence[float] = ()  # in the unit of the site's column

    @classmethod
    def of(cls, node: Node) -> "Link":
        name = render(node.name, "en")
        subjects, column = _SOURCES.get(name, ((), None))
        if column is None or (stock := STOCK[name].quantity) is None:
            return cls(subjects)
        factor = conversion_factor(node.unit, column.unit) if node.limits else None
        return cls(subjects, column.key, [convert(limit, factor) for limit in node.limits] if factor else stock.limits)

    def states(self, facts: Facts) -> list[Fact]:
        subjects = (METHOD_CREDIT,) if METHOD_CREDIT in facts and ground.METHOD.key in self.subjects else self.subjects
        found = [fact for subject in subjects for fact in facts.get(subject, ())]
        for fact in facts.get(self.measured, ()):
            sign = 1 if self.limits[0] < self.limits[-1] else -1  # on a limit, the more severe state counts
            low, high = sorted(
                bisect_right([sign * at for at in self.limits], sign * end) for end in (fact.low, fact.high)
            )
            found.append(Fact(low, high, fact.given, fact.origin))
        return found


def site_states(link: Link, known: Sequence[tuple[Facts, Facts]], has_own: bool) -> list[list[Fact]]:
    """On each stretch of a row. What is usual counts only where nothing else is said."""
    return [link.states(facts) or ([] if has_own else link.states(usual)) for facts, usual in known]


def with_site(model: Model, own: Evidence, coverage: Coverage) -> Evidence:
    """The evidence of the Sections table with its blanks filled, and then that of each stretch."""
    if coverage.knows_nothing and not coverage.added_rows:
        return own
    added, links = len(coverage.added_rows), [Link.of(node) for node in model.factors]
    factors = np.concatenate([own.factors, np.tile([node.prior for node in model.factors], (added, 1, 1))])
    entered = np.pad(own.known, ((0, added), (0, 0)))
    best, known, vague = factors.copy(), entered.copy(), np.zeros_like(entered)
    for row, stretch in zip(coverage.stretch_rows, coverage.stretches, strict=True):
        for section in stretch.sections:
            merged = np.where(known[row, :, None], worse(factors[row], own.factors[section]), own.factors[section])
            factors[row] = best[row] = np.where(own.known[section, :, None], merged, factors[row])
            known[row] |= own.known[section]
    unfilled = np.flatnonzero(~own.known.all(axis=1)).tolist()
    for row in (*unfilled, *coverage.stretch_rows):
        facts, has_own = coverage.site_facts(row), known[row].tolist()
        for index, link in enumerate(links):
            if has_own[index] and row < coverage.own_count:
                continue
            states = site_states(link, facts, has_own[index])
            if not all(states):
                continue
            ranges = [worse_of(one) for one in states]
            vague[row, index] = any(fact.vague for one in states for fact in one)
            if all(ranges):
                low, high = (certain(int(max(ends[side] for ends in ranges if ends))) for side in (0, 1))
                if has_own[index]:
                    low, high = worse(low, factors[row, index]), worse(high, factors[row, index])
                best[row, index], factors[row, index], known[row, index] = low, high, True
    return Evidence(factors, known, np.pad(own.observed, (0, added)), entered, best, vague)


def unread_subjects(model: Model, coverage: Coverage) -> Iterator[Problem]:
    said = {subject for stretch in coverage.stretches for subject in stretch.facts}
    for name in sorted(_SOURCES.keys() - {render(node.name, "en") for node in model.factors}):
        subjects, column = _SOURCES[name]
        if said & {*subjects, column and column.key}:
            message = T(
                "No factor is named “{name}”, so what the ground table says of it is not assessed.",
                name=STOCK[name].name,
            )
            yield NETWORK.problem(None, None, message, Level.WARNING)
