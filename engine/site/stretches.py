"""Cuts the tunnel wherever what is known of it changes, and says what counts on each piece."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from engine.site.facts import DESCRIBED, INFLOW_RATE, ROCK_CLASS, ROCK_STATE, Fact, Facts
from engine.site.ground_table import DESIGN, FACE, FORECAST, GROUNDWATER, INFLOW, INTEGRITY, KV, WAVE_SPEED
from engine.site.observations import Observation
from engine.site.places import MAIN, Place

_HALF_A_SHIFT = datetime.timedelta(hours=4)
_RANK = {DESIGN: 0, FORECAST: 1, FACE: 2}
# What a sketch's word on one subject replaces, besides that subject.
_ALSO_REPLACES = {
    ROCK_CLASS: (ROCK_STATE, WAVE_SPEED.key),
    INTEGRITY.key: (KV.key, DESCRIBED[INTEGRITY.key]),
    KV.key: (INTEGRITY.key, DESCRIBED[INTEGRITY.key]),
    GROUNDWATER.key: (INFLOW.key, INFLOW_RATE, DESCRIBED[GROUNDWATER.key]),
}


@dataclass(frozen=True)
class Stretch:
    place: Place
    observations: Sequence[Observation]  # the best source first
    facts: Facts  # those that count
    replaced: Facts  # by a sketch
    sections: Sequence[int] = ()  # which of a method's own sections lie on it


def of_one_shift(*looks: tuple[datetime.datetime | None, str]) -> bool:
    """Of two, each with its date and who made it: one gives no time of day, or two people may have seen one face."""
    (first, by), (second, other) = looks
    if not (first and second):
        return False
    is_untimed = first.date() == second.date() and datetime.time() in (first.time(), second.time())
    return is_untimed or first == second or ((by != other or not by) and abs(first - second) <= _HALF_A_SHIFT)


def _is_later(one: Observation, other: Observation) -> bool:
    rivals = one.source == other.source == FACE and of_one_shift((one.date, one.by), (other.date, other.by))
    return bool(one.date and other.date and one.date > other.date and not rivals)


def _replaced_subjects(one: Observation, sketches: Sequence[Observation], quoted: bool) -> set[str]:
    def replaces(sketch: Observation) -> bool:
        # A forecast made at one chainage, as by a probe hole, sees past the face that is sketched there.
        is_as_good = one.source == FACE or (one.source == FORECAST and one.place.start == one.place.end)
        return quoted or (_is_later(sketch, one) if is_as_good else not _is_later(one, sketch))

    return {
        replaced
        for sketch in filter(replaces, sketches)
        for subject, facts in sketch.facts.items()
        if subject not in DESCRIBED.values() and not any(fact.vague for fact in facts)
        for replaced in (subject, *_ALSO_REPLACES.get(subject, ()))
    }


def stretch_of(place: Place, observations: Sequence[Observation], sections: Sequence[int] = ()) -> Stretch:
    ordered = sorted(observations, key=lambda one: (_RANK[one.source], str(one.date or ""), -one.row), reverse=True)
    sketches = [one for one in ordered if one.is_sketch]
    counted, replaced = defaultdict[str, list[Fact]](list), defaultdict[str, list[Fact]](list)
    for one in ordered:
        for quoted, facts in enumerate((one.facts, one.design_facts)):
            gone = _replaced_subjects(one, sketches, bool(quoted)) if facts and sketches else set()
            for subject, own in facts.items():
                (replaced if subject in gone else counted)[subject] += own
    return Stretch(place, ordered, dict(counted), dict(replaced), sections)


def pieces(extents: Sequence[Place], tubes: Sequence[str]) -> Iterator[tuple[Place, list[int]]]:
    """Each piece with the extents that cover it. Plain K is parted into the tubes only where they differ."""
    groups = defaultdict[str, list[int]](list)
    for index, extent in enumerate(extents):
        groups[MAIN if extent.line in tubes else extent.line].append(index)
    for group, members in sorted(groups.items()):
        found: list[tuple[Place, list[int]]] = []
        last: dict[str, int] = {}  # each line's latest piece
        for start, end, covering in _sweep(extents, members):
            for line in tubes if any(extents[index].line != group for index in covering) else (group,):
                if not (own := [index for index in covering if extents[index].line in (line, group)]):
                    continue
                if line in last and found[last[line]][0].end == start and found[last[line]][1] == own:
                    found[last[line]] = Place(line, found[last[line]][0].start, end), own
                else:
                    last[line] = len(found)
                    found.append((Place(line, start, end), own))
        yield from sorted(found, key=lambda piece: (piece[0].line == MAIN, piece[0].line, piece[0].start))


def _sweep(extents: Sequence[Place], members: Sequence[int]) -> Iterator[tuple[float, float, list[int]]]:
    events = defaultdict[float, list[int]](list)
    for index in members:
        events[extents[index].start].append(index)
        events[extents[index].end].append(index)
    active: set[int] = set()
    for start, end in pairwise(sorted(events)):
        active.symmetric_difference_update(events[start])
        if active:
            yield start, end, sorted(active)
