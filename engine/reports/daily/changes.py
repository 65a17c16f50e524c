"""What has changed at a face."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from engine.base.i18n import T, Words
from engine.clearance.decisions import FaceDecision
from engine.project.journal import DECISION, NOTICE
from engine.project.project import Project
from engine.project.shift import as_it_was_left
from engine.reports.daily.state import State, state_of, states_on_record
from engine.site.log_table import CARRIED, INVERT, LINING
from engine.site.site import Site
from engine.tables.columns import Cell


def change(name: Words, old: Words, new: Words) -> Words:
    return T("{name}: {old} → {new}.", name=name, old=old or "—", new=new or "—")


def _moved(site: Site, old: str, new: str) -> Iterator[Words]:
    start, end = map(site.alignment.place, (old, new))
    if start and end and (metres := round(site.alignment.distance(start, end), 2)):
        yield T("Chainage: {old} → {new} ({metres:g} m).", old=old, new=new, metres=metres)


def _seen(old: Mapping[str, Cell], new: Mapping[str, Cell]) -> Iterator[Words]:
    for column in (*CARRIED, INVERT, LINING):
        if old.get(column.key) != new.get(column.key):
            yield change(column.title, *(column.words(cells.get(column.key)) for cells in (old, new)))


def between(site: Site, old: State, new: State) -> list[Words]:
    """Where nothing held it before, every reason is new, and they are listed anyway."""
    added = [words for key, words in new.holds.items() if old.holds and key not in old.holds]
    return [
        *([change(T("Decision"), old.words, new.words)] if old.words != new.words else []),
        *_moved(site, old.chainage, new.chainage),
        *_seen(old.seen, new.seen),
        *(T("New: {finding}", finding=words) for words in added),
        *(
            T("No longer holds it: {finding}", finding=words)
            for key, words in old.holds.items()
            if key not in new.holds
        ),
    ]


def since_before(project: Project, site: Site, decided: FaceDecision) -> list[Words]:
    """Since the last decision on record that was another; or else since the entry before."""
    face, now = decided.face, state_of(site, decided)
    earlier = (state for _, state in states_on_record(project, face, DECISION, NOTICE) if not state.is_like(now))
    if old := next(earlier, None):
        return between(site, old, now)
    if len(face.entries) < 2 or not face.place:
        return []
    was_at = site.alignment.chainage(face.place.line, face.entries[-2].reached(face.side))
    was_seen = as_it_was_left(site, replace(face, entries=face.entries[:-1]))
    return [*_moved(site, was_at, face.chainage), *_seen(was_seen, now.seen)]
