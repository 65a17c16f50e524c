"""How bad things are, value by value, so that a release can lapse when any of them gets worse."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from engine.base.i18n import Words
from engine.site.places import MAIN, Place

_ROUNDING = 1e-9


@dataclass(frozen=True, slots=True)
class Condition:
    subject: str
    place: Place  # with some length
    badness: float  # the greater, the worse
    notable: bool = False  # it is a worsening even where nothing was known of the subject
    name: Words = ""
    date: datetime.datetime | None = None
    replaces: bool = False  # what was known before it
    usual: bool = False  # it counts only where nothing else is said
    carries: bool = False  # a release that was given on it at one face also takes it in at the next
    binds: bool = False  # the crew's doing, which must stay as good as it was at the face that was released
    slack: float = 0  # by how much it may grow and not be worse


def also_apart(one: Condition, table: str, notable: bool = False) -> tuple[Condition, Condition]:
    """Rows replace others only within their own table, so each table is also followed by itself."""
    return one, replace(one, subject=f"{table} {one.subject}", notable=notable)


def _counting(conditions: Iterable[Condition], line: str, metres: float) -> Condition | None:
    """Of one subject's."""
    here = [one for one in conditions if one.place.line in (line, MAIN) and one.place.start <= metres <= one.place.end]
    here = [one for one in here if not one.usual] or here
    if dates := [one.date for one in here if one.replaces and one.date]:
        here = [one for one in here if one.date and one.date >= max(dates)]
    return max(here, key=lambda one: one.badness, default=None)


def _spots(conditions: Sequence[Condition], within: Place) -> Iterator[Place]:
    """The pieces on which nothing changes."""
    ends = {end for one in conditions for end in (one.place.start, one.place.end) if within.start < end < within.end}
    for line in [within.line] if within.line else sorted({one.place.line for one in conditions}):
        yield from (Place(line, *pair) for pair in pairwise(sorted({within.start, within.end, *ends})))


def _by_subject(conditions: Iterable[Condition]) -> dict[str, list[Condition]]:
    found = defaultdict[str, list[Condition]](list)
    for one in conditions:
        found[one.subject].append(one)
    return found


def _until(conditions: Iterable[Condition], date: datetime.datetime) -> list[Condition]:
    """A date with no time takes in its whole day."""
    end = date if date.time() != datetime.time() else date.replace(hour=23, minute=59)
    return [one for one in conditions if one.date is None or one.date <= end]


def as_of(conditions: Sequence[Condition], within: Place, date: datetime.datetime) -> Iterator[Condition]:
    """What counted then, piece by piece."""
    for subject, own in _by_subject(_until(conditions, date)).items():
        counted = ((spot, _counting(own, spot.line, (spot.start + spot.end) / 2)) for spot in _spots(own, within))
        for (line, badness), run in groupby(counted, lambda pair: (pair[0].line, pair[1].badness if pair[1] else None)):
            spots = [spot for spot, _ in run]
            if badness is not None:
                yield Condition(subject, Place(line, spots[0].start, spots[-1].end), badness)


def _is_worse(new: Condition, old: Condition | None) -> bool:
    if old is None:
        return new.notable
    return new.badness > old.badness + new.slack + _ROUNDING * abs(old.badness)


def _worse(before: Sequence[Condition], after: Sequence[Condition], within: Place) -> Condition | None:
    for spot in _spots([*before, *after], within):
        old, new = (_counting(conditions, spot.line, (spot.start + spot.end) / 2) for conditions in (before, after))
        if new and _is_worse(new, old):
            return new
    return None


def _last_seen(conditions: Sequence[Condition]) -> dict[str, float]:
    """How bad it was at the face, on each line."""
    sketched = sorted((one for one in conditions if one.replaces and one.date), key=lambda c: (c.date, c.badness))
    return {one.place.line: one.badness for one in sketched}


def worsening(
    conditions: Sequence[Condition], within: Place, date: datetime.datetime, recorded: Sequence[Condition] | None
) -> Condition | None:
    """Something that has got worse since the date: in a later row, or by an edit since `recorded` was taken."""
    then = _by_subject(recorded or ())
    for subject, own in _by_subject(conditions).items():
        earlier = _until(own, date)
        if recorded is not None and (edited := _worse(then[subject], earlier, within)):
            return edited
        last_seen = _last_seen(earlier)
        for later in (one for one in own if one.date and not _until([one], date)):
            released_on = last_seen.get(later.place.line)
            if released_on is not None and later.binds and later.badness > released_on:
                return later
            if released_on is not None and later.carries and later.badness <= released_on:
                continue
            shared = replace(
                later.place, start=max(later.place.start, within.start), end=min(later.place.end, within.end)
            )
            before = [
                one for one in own if one.place.overlaps(shared) and (not one.date or one.date < (later.date or date))
            ]
            if _worse(before, [later], replace(shared, line=shared.line or within.line)):
                return later
    return None
