"""The factors' states, row by row, for telling whether anything has got worse since a release."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime

import numpy as np

from engine.base.i18n import T
from engine.methods.collapse.inputs.evidence import read_evidence
from engine.methods.collapse.inputs.ground import Link
from engine.methods.collapse.inputs.model import Model, read_model
from engine.methods.collapse.inputs.tables import DATE, OBSERVED, SCHEME, section_spec
from engine.methods.collapse.maths.network import STATES
from engine.methods.common.coverage import placed_rows
from engine.site import ground_table as ground
from engine.site.conditions import Condition, also_apart
from engine.site.facts import INFLOW_RATE, METHOD_CREDIT, ROCK_CLASS, Facts
from engine.site.places import Place
from engine.site.site import Site
from engine.site.stock_words import FALL, INRUSH
from engine.tables.dates import date_of
from engine.tables.table import Inputs

_NOTABLE_STATE, _NOTABLE_CLASS = 2, 4  # III, and Ⅴ


def _of_facts(model: Model, links: list[Link], facts: Facts, place: Place) -> Iterator[Condition]:
    facts = {subject: own for subject, own in facts.items() if subject != METHOD_CREDIT}
    for node, link in zip(model.factors, links, strict=True):
        if states := [fact.high for fact in link.states(facts) if not fact.vague]:
            state, binds = max(states), node.controlled or ground.METHOD.key in link.subjects
            # Bad rock goes on for many rounds, but the worst water, method or practice is news each time.
            carries = state < STATES - 1 or not (binds or ground.GROUNDWATER.key in link.subjects)
            yield Condition(node.code, place, state, state >= _NOTABLE_STATE, node.title, carries=carries, binds=binds)
    for fact in facts.get(ROCK_CLASS, ()):
        yield Condition(ROCK_CLASS, place, fact.high, fact.high >= _NOTABLE_CLASS, ground.ROCK_CLASS.name, carries=True)
    for fact in facts.get(INFLOW_RATE, ()):
        yield Condition(INFLOW_RATE, place, min(fact.high, 1e12), False, ground.INFLOW.name, carries=True)
    for fact in facts.get(ground.INFLOW.key, ()):
        is_worst = fact.high == STATES - 1
        yield Condition(ground.INFLOW.key, place, fact.high, is_worst, ground.INFLOW.name, carries=not is_worst)
    if alarming := [fact for own in facts.values() for fact in own if fact.alarming]:
        yield Condition("alarming", place, 1, True, alarming[0].given)
    elif ground.GROUNDWATER.key in facts:
        yield Condition("alarming", place, 0)


def _of_ground(one: Condition) -> tuple[Condition, Condition]:
    return also_apart(one, "ground", one.notable and one.badness >= STATES - 1)


def _incidents(site: Site, matters: Callable[[Place], bool]) -> Iterator[Condition]:
    """Each is a subject of its own, so that no release of what was foreseen, or of an earlier one, takes it in."""
    counts = Counter[str]()
    for seen in (one for one in site.sketches if matters(one.place)):
        facts = [
            fact for subject, own in seen.facts.items() for fact in own if fact.alarming or subject in (FALL, INRUSH)
        ]
        if fact := next((fact for fact in facts if not fact.foreseen), None):
            event = f"incident {seen.date} {seen.place.line} {seen.place.start} {seen.place.end}"
            counts[event] += 1
            date = datetime.max if seen.misdated else seen.date
            yield Condition(f"{event} {counts[event]}", site.extent(seen.place), 1, True, fact.given, date)


def conditions(inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterator[Condition]:
    yield from _incidents(site, matters)
    if (model := read_model(inputs)[0]) is None:
        return
    links, table = [Link.of(node) for node in model.factors], inputs["sections"]
    for seen in (one for one in site.ground.observations if matters(one.place)):
        for one in _of_facts(model, links, seen.facts, site.extent(seen.place)):
            as_seen = one if seen.is_sketch else replace(one, carries=False, binds=False)
            yield from _of_ground(replace(as_seen, date=seen.date, replaces=seen.is_sketch))
        for one in _of_facts(model, links, seen.design_facts, site.extent(seen.place)):
            yield from _of_ground(one)
    usual = [(site.usual(stretch), stretch.place) for stretch in site.stretches if matters(stretch.place)]
    rows = [(row, place) for row, place in placed_rows(site, table, matters) if not table.cell(row, SCHEME.key)]
    for facts, place in (*usual, *((site.everywhere, place) for _, place in rows)):
        for one in _of_facts(model, links, facts, place):
            yield from _of_ground(replace(one, usual=True))
    own, collapses = table.only([row for row, _ in rows]), Counter[str]()
    evidence = read_evidence(model, section_spec(inputs["network"]), own)[0]
    for row, (_, place) in enumerate(rows):
        date = date_of(own.cell(row, DATE.key))
        for index in np.flatnonzero(evidence.known[row]).tolist():
            node, state = model.factors[index], float(evidence.factors[row, index] @ np.arange(STATES))
            one = Condition(node.code, place, state, state >= _NOTABLE_STATE, node.title, date, replaces=True)
            yield from also_apart(one, "sections")
        if own.cell(row, OBSERVED):  # each collapse is a subject of its own, so that a second like the first is news
            event = f"collapse {date} {place.start} {place.end}"
            collapses[event] += 1
            subject = f"{event} {collapses[event]}"
            yield Condition(subject, place, float(evidence.observed[row]), True, T("Collapse that happened"), date)
