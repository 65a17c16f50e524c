"""Gives a chainage to the entries of a site's log that have only an advance, or that say the face stood still."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from engine.base.i18n import T
from engine.base.problems import Level
from engine.sheets.origin import Found, locate
from engine.site.alignment import Alignment
from engine.site.faces import listed_faces
from engine.site.log_table import ADVANCE, CARRIED, CHAINAGE, DATE, DIRECTION, DUG_TO, LOG, NAME
from engine.site.places import Place
from engine.site.tables import SIDES
from engine.tables.columns import Cell
from engine.tables.dates import date_of
from engine.tables.numbers import fold
from engine.tables.spec import TUBE
from engine.tables.table import Inputs, Table


def _chainages(alignment: Alignment, log: Table, rows: Sequence[int], listed_side: int) -> Iterator[tuple[int, Cell]]:
    """Of one face's rows, the oldest first. Only the sheet counts, so that importing it again gives the same."""
    written = {
        row: alignment.place(log.cell(row, DUG_TO.key) or cell, None, log.cell(row, TUBE.key))
        for row in rows
        if (cell := log.cell(row, CHAINAGE.key))
    }
    known = [place.start for place in written.values() if place]
    said = next((SIDES[cell] for row in rows if (cell := str(log.cell(row, DIRECTION.key))) in SIDES), 0)
    side = said or listed_side or ((known[-1] > known[0]) - (known[-1] < known[0]) if known else 0)
    last: Place | None = None
    for row in rows:
        advance = log.cell(row, ADVANCE.key)
        stood_still = advance == 0 or (advance is None and not any(log.cell(row, one.key) for one in CARRIED))
        if row in written:
            last = written[row]
        elif last and (stood_still or (side and isinstance(advance, float) and advance > 0)):
            metres = last.start if stood_still else alignment.moved(last.line, last.start, side * float(advance or 0))
            last = Place(last.line, metres, metres)
            yield row, alignment.chainage(last.line, metres)
        else:
            last = None


def fill_chainages(inputs: Inputs, found: Found) -> None:
    if not (log := found.tables.get(LOG.key)) or None not in log.column(CHAINAGE.key):
        return
    alignment, faces = Alignment(inputs["lines"], inputs["breaks"]), defaultdict[tuple[str, Cell], list[int]](list)
    sides = {fold(face.name): face.side for face in listed_faces(inputs["faces"], alignment) if face.name}
    dates = {row: date for row in log.filled_rows() if (date := date_of(log.cell(row, DATE.key)))}
    for row in sorted(dates, key=dates.__getitem__):
        faces[fold(str(log.cell(row, NAME.key) or "")), log.cell(row, TUBE.key)].append(row)
    filled = {
        row: cell
        for (name, _), rows in faces.items()
        if _is_one_face(alignment, log, rows)
        for row, cell in _chainages(alignment, log, rows, sides.get(name, 0))
    }
    if filled:
        found.tables[LOG.key] = log.with_cells({CHAINAGE.key: filled})
        message = T("in {count} rows it was worked out from the entry before and the advance.", count=len(filled))
        found.problems.extend(locate([LOG.problem(min(filled), CHAINAGE.key, message, Level.NOTE)], found.origins))


def _is_one_face(alignment: Alignment, log: Table, rows: Sequence[int]) -> bool:
    return len({place.line for row in rows if (place := alignment.place(log.cell(row, CHAINAGE.key)))}) == 1
