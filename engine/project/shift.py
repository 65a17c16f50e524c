"""What an engineer enters at a face: today's entry, a correction of one, and a release."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.base.clock import now, today
from engine.base.i18n import T, Words
from engine.base.problems import Level, Problem
from engine.project.project import Project
from engine.project.topics import TUNNEL
from engine.site.alignment import Unplaced
from engine.site.faces import Face
from engine.site.ground_table import FACE, SOURCE
from engine.site.log_table import (
    CARRIED,
    CHAINAGE,
    DATE,
    DIRECTION,
    INCIDENT,
    INCIDENT_AT,
    INVERT,
    LINING,
    LOG,
    NAME,
    RECORDED_BY,
    ROCK_CLASS,
)
from engine.site.places import Place
from engine.site.releases import RELEASES, refusals
from engine.site.scope import places_in
from engine.site.site import Site
from engine.site.tables import FACES, SIDES
from engine.tables.chainage import parse_chainage
from engine.tables.columns import Cell, number
from engine.tables.dates import date_of, show_date
from engine.tables.identity import with_identities
from engine.tables.numbers import parse_number, plain
from engine.tables.spec import TUBE, TableSpec
from engine.tables.table import Table

Cells = Mapping[str, Cell]
_MINUTE = datetime.timedelta(minutes=1)
_LONGEST_ADVANCE = 100  # m; a greater number is a chainage


def _last_sketch(site: Site, at: Place) -> int | None:
    table, alignment = site.inputs["ground"], site.alignment
    near = [
        row
        for row, place in enumerate(places_in(alignment, table))
        if place and table.cell(row, SOURCE.key) == FACE and alignment.share(place.line, at.line)
        if alignment.distance(place, at) <= number(site.rules, "look_reach")
    ]
    return max(near, key=lambda row: str(table.cell(row, DATE.key) or ""), default=None)


def as_it_was_left(site: Site, face: Face) -> dict[str, Cell]:
    """By the last look, in the log or among the sketches, and never by the design: nobody has seen that."""
    log, rows = site.inputs[LOG.key], [entry.row for entry in reversed(face.entries)]
    logged = next((row for row in rows if any(log.cell(row, column.key) for column in CARRIED)), None)
    sketched = _last_sketch(site, face.place) if face.place else None
    looks = [(table, row) for table, row in ((log, logged), (site.inputs["ground"], sketched)) if row is not None]
    cells: dict[str, Cell] = {}
    if looks:
        table, last = max(looks, key=lambda look: str(look[0].cell(look[1], DATE.key) or ""))
        cells = {column.key: table.cell(last, column.key) for column in (*CARRIED, RECORDED_BY)}
    for key in (INVERT.key, LINING.key):
        cells[key] = next((cell for row in rows if (cell := log.cell(row, key))), None)
    return cells


def moved_on(site: Site, text: str, start: Place | None, side: int) -> Place | Words:
    """Where a chainage, or an advance from `start`, leads; or why it leads nowhere."""
    advance = parse_number(plain(text).removeprefix("+").removesuffix("m").strip()) if text.strip() else 0
    if advance is None or advance >= _LONGEST_ADVANCE:
        if text.strip().startswith("+") or not parse_chainage(text):
            return T("“{text}” is neither an advance, such as 2.4, nor a chainage, such as ZK12+380.", text=text)
        found = site.alignment.locate(text)
        if isinstance(found, Unplaced):
            return found.reason
        return replace(found, line=found.line or (start.line if start else ""))
    if start is None or (advance and not side):
        return T("Give the whole chainage. An advance needs an earlier one, and the face's direction.")
    if advance < 0:
        return T("An advance is counted in the face's direction, so give it with no minus.")
    metres = round(site.alignment.moved(start.line, start.start, side * advance), 2)
    return Place(start.line, metres, metres)


def next_moment(site: Site) -> str:
    """Now; or a minute after the last entry or release, so that the record shows which came first."""
    moment = now()
    lately = (date_of(cell) for key in (LOG.key, RELEASES.key) for cell in site.inputs[key].column(DATE.key)[-20:])
    last = max((one for one in lately if one and moment <= one < moment + 30 * _MINUTE), default=None)
    return show_date(last + _MINUTE if last and (last + _MINUTE).date() == moment.date() else moment)


def read_cells(spec: TableSpec, typed: Mapping[str, str]) -> tuple[dict[str, Cell], list[Problem]]:
    """A form takes no cell that a table would only warn of: it can be mended at once."""
    cells = {key: spec.by_key[key].accept(text) for key, text in typed.items()}
    faults = ((key, spec.by_key[key].fault(cell)) for key, cell in cells.items())
    problems = [
        spec.problem(0, key, fault[0])
        for key, fault in faults
        if fault and (fault[1] is Level.ERROR or isinstance(cells[key], str))
    ]
    if (date := date_of(cells.get(DATE.key))) and date.date() > today():
        problems.append(spec.problem(0, DATE.key, T("it is in the future. Mend it.")))
    return cells, problems


def _is_in_the_other_tube(site: Site, face: Face, place: Place) -> bool:
    if not face.place or place.line == face.place.line:
        return False
    return site.alignment.is_tube(place.line) and site.alignment.is_tube(face.place.line)


def read_entry(
    site: Site, face: Face, typed: Mapping[str, str], before: Cells
) -> tuple[dict[str, Cell], list[Problem]]:
    """`before` holds the chainages from which advances count."""
    places = (CHAINAGE.key, INVERT.key, LINING.key, INCIDENT_AT.key)
    texts = {key: text for key, text in typed.items() if key not in places}
    cells, problems = read_cells(LOG, texts | {DATE.key: typed.get(DATE.key, "").strip() or next_moment(site)})
    heading = face.side or SIDES.get(str(cells.get(DIRECTION.key)), 0)
    for key in (key for key in places if typed.get(key, "").strip() or key == CHAINAGE.key):
        start = site.alignment.place(before.get(key)) if key != INCIDENT_AT.key else None
        start = start and replace(start, line=start.line or (face.place.line if face.place else ""))
        found = moved_on(site, typed.get(key, ""), start, heading)
        if not isinstance(found, Place):
            problems.append(LOG.problem(0, key, found))
        elif key == CHAINAGE.key and _is_in_the_other_tube(site, face, found):
            problems.append(LOG.problem(0, key, T("it is in the other tube.")))
        else:
            cells[key], _, tube = site.alignment.cells(found)
            cells |= {TUBE.key: tube} if key == CHAINAGE.key else {}
    if not (typed.get(CHAINAGE.key, "").strip() or cells.get(INCIDENT.key)):
        problems.insert(0, LOG.problem(0, CHAINAGE.key, T("give the advance, or 0 if the face has not moved.")))
    needed = [RECORDED_BY.key, *([] if cells.get(INCIDENT.key) else [ROCK_CLASS.key])]
    needed += [INCIDENT.key] if cells.get(INCIDENT_AT.key) else []
    problems += [LOG.problem(0, key, T("the cell is empty. Enter a value.")) for key in needed if not cells.get(key)]
    direction = next((word for word, side in SIDES.items() if side == heading), None)
    return {**dict.fromkeys(places), **cells, NAME.key: face.name or None, DIRECTION.key: direction}, problems


def read_release(site: Site, typed: Mapping[str, str]) -> tuple[dict[str, Cell], list[Problem]]:
    cells, problems = read_cells(RELEASES, {**typed, DATE.key: typed.get(DATE.key, "").strip() or next_moment(site)})
    problems += [RELEASES.problem(0, *refusal) for refusal in refusals(cells)]
    found = site.alignment.locate(*(cells.get(key) for key in ("from", "to", TUBE.key)))
    if isinstance(found, Unplaced) and not problems:
        problems.append(RELEASES.problem(0, "to" if found.at_end else "from", found.reason))
    return cells, problems


def read_face(site: Site, typed: Mapping[str, str]) -> tuple[dict[str, Cell], list[Problem]]:
    cells, problems = read_cells(FACES, typed)
    if isinstance(found := site.alignment.locate(cells.get("chainage")), Unplaced) and not problems:
        problems.append(FACES.problem(0, "chainage", found.reason))
    if not cells.get("direction"):
        problems.append(FACES.problem(0, "direction", T("the cell is empty. Enter a value.")))
    return cells, problems


def with_rows(project: Project, spec: TableSpec, rows: Sequence[Cells]) -> Project:
    table, keys = project.site.inputs[spec.key], dict.fromkeys(k for row in rows for k in row if row[k] is not None)
    added = Table({key: tuple(row.get(key) for row in rows) for key in keys})
    added = with_identities(Table(), added) if spec.key in TUNNEL.identified else added
    return project.with_table(TUNNEL, spec.key, table.trimmed().followed_by(added))


def with_entry_corrected(project: Project, row: int, cells: Cells) -> Project:
    """The chainage first: a row whose place and contents all change at once would count as another."""
    for part in ({key: cells[key] for key in cells.keys() & {CHAINAGE.key}}, cells):
        log = project.site.inputs[LOG.key]
        project = project.with_table(TUNNEL, LOG.key, log.with_cells({key: {row: cell} for key, cell in part.items()}))
    return project
