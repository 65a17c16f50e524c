"""All that was entered, decided, released, issued and corrected at a face."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from engine.base.i18n import T, Words, joined, sentences
from engine.presentation.blocks import Field, ResultTable, Value
from engine.presentation.severity import Grade, Severity
from engine.project.amendments import RECORDED, Amendment, amendments, cells_of
from engine.project.journal import DECISION, NOTICE, Owner, Record
from engine.project.photos import names_in
from engine.project.project import Project
from engine.reports.daily.behind import dug_by
from engine.reports.daily.changes import change
from engine.reports.daily.state import State, states_on_record
from engine.site import ground_table as ground
from engine.site.faces import Face
from engine.site.log_table import CARRIED, INCIDENT, INCIDENT_AT, INVERT, LINING, LOG, PHOTOS, RECORDED_BY, REMARKS
from engine.site.places import Place
from engine.site.releases import RELEASES
from engine.site.scope import places_in
from engine.site.site import Site
from engine.tables.columns import Column
from engine.tables.dates import show_date
from engine.tables.table import EXTRA, Table

_AHEAD = 30  # m; a release of the ground ahead is of this face too
_TOLD = (INCIDENT, INCIDENT_AT, *CARRIED, INVERT, LINING, REMARKS)


@dataclass(frozen=True)
class Event:
    time: str
    kind: Value
    chainage: str
    by: str
    tell: Callable[[], Words]  # called late, since only a screenful of thousands is read
    order: tuple[str, int]
    entry: int | None = None  # its row in the log
    photos: Sequence[str] = ()
    notice: Record | None = None


def _cells(table: Table, row: int) -> Words:
    cells = cells_of(table, row)
    values = [joined((one.title, one.words(cells[one.key])), ": ") for one in _TOLD if one.key in cells]
    count = len(names_in(cells.get(PHOTOS.key)))
    return joined((*values, joined((PHOTOS.name, str(count)), ": ") if count else ""), "; ")


def _entries(site: Site, face: Face, dug: Place) -> Iterator[Event]:
    log, table, show = site.inputs[LOG.key], site.inputs["ground"], site.alignment.show
    incident = Grade("", INCIDENT.name, Severity.EXTREME)
    for one in face.entries:
        time, by = show_date(one.date) if one.date else "", str(log.cell(one.row, RECORDED_BY.key) or "")
        kind, where = incident if one.is_incident else T("Entry"), show(one.place) if one.place else ""
        photos = names_in(log.cell(one.row, PHOTOS.key))
        yield Event(time, kind, where, by, partial(_cells, log, one.row), (time, 0), one.row, photos)
    for row, place in enumerate(places_in(site.alignment, table)):
        if place and table.cell(row, ground.SOURCE.key) == ground.FACE and site.meet(place, dug):
            time = str(table.cell(row, ground.DATE.key) or "")
            yield Event(time, T("Face sketch"), show(place), "", partial(_cells, table, row), (time, 0))


def _releases(site: Site, dug: Place) -> Iterator[Event]:
    for one in site.releases:
        if one.date and site.meet(one.place, dug):
            time, told = show_date(one.date), (RELEASES.by_key["hazard"].words(one.hazard), one.grounds)
            where = site.alignment.show(one.place)
            yield Event(time, T("Release"), where, one.approved, partial(joined, told, ": "), (time, 0))


def _decided(record: Record, state: State) -> Event:
    """Times go by the minute, so what was known tells whether it came before or after an entry of that minute."""
    order = (state.after, 1) if state.after >= record.time else (record.time, -1)
    kind = Grade("", T("Notice") if record.kind == NOTICE else T("Decision"), state.severity)
    told = partial(joined, (state.words, sentences(*state.holds.values()) if state.holds else ""), ": ")
    notice = record if record.kind == NOTICE else None
    return Event(record.time, kind, state.chainage, record.by, told, order, notice=notice)


def _correction(one: Amendment) -> Words:
    spec = RECORDED[one.table]
    columns = [spec.by_key.get(key) or Column(key, key.removeprefix(EXTRA)) for key in one.old]
    if (new := one.new) is None:
        old = joined((joined((column.title, column.words(one.old[column.key])), ": ") for column in columns), "; ")
        return T("Removed from {table}: {values}", table=spec.title, values=old)
    changes = (change(c.title, c.words(one.old[c.key]), c.words(new.get(c.key))) for c in columns)
    return joined((spec.title, sentences(*changes)), " · ")


def _corrections(project: Project, face: Face, dug: Place) -> Iterator[Event]:
    site, owner = project.site, Owner(project.site, face)
    own_rows = {site.inputs[LOG.key].id_of(one.row) for one in face.entries}
    for one in reversed(list(amendments(project.journal))):
        record = one.record
        at = None if record.metres is None else Place(record.line, record.metres, record.metres)
        if one.row in own_rows or owner.owns(record) or (at and not record.face and site.meet(at, dug)):
            where = site.alignment.show(at) if at else ""
            yield Event(record.time, T("Correction"), where, record.by, partial(_correction, one), (record.time, -1))


def events_at(project: Project, site: Site, face: Face) -> list[Event]:
    """The latest first."""
    if not (dug := dug_by(site, face)):
        return []
    dug = Place(dug.line, dug.start - _AHEAD * (face.side <= 0), dug.end + _AHEAD * (face.side >= 0))
    decided = [_decided(*pair) for pair in states_on_record(project, face, DECISION, NOTICE)]
    events = [*_entries(site, face, dug), *_releases(site, dug), *_corrections(project, face, dug), *decided[::-1]]
    return sorted(events, key=lambda one: one.order)[::-1]


def timeline_table(events: Sequence[Event]) -> ResultTable:
    fields = [
        Field(T("When"), lambda row: events[row].time),
        Field(T("Kind"), lambda row: events[row].kind),
        Field(T("Chainage"), lambda row: events[row].chainage),
        Field(T("Who"), lambda row: events[row].by),
        Field(T("What"), lambda row: events[row].tell()),
    ]
    return ResultTable("", fields, len(events))
