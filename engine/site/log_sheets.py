"""Works out the chainages that a site's log gives only as distances: the face's, the invert's and the lining's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from engine.base.i18n import T
from engine.base.problems import Level
from engine.sheets.origin import Found, locate
from engine.site.alignment import Alignment
from engine.site.faces import listed_faces
from engine.site.log_table import ADVANCE, CARRIED, CHAINAGE, DATE, DIRECTION, DUG_TO, LAGS, LOG, NAME
from engine.site.places import Place
from engine.site.tables import SIDES
from engine.tables.columns import Cell
from engine.tables.dates import date_of
from engine.tables.numbers import fold
from engine.tables.spec import TUBE
from engine.tables.table import Inputs, Table


def _written(alignment: Alignment, log: Table, rows: Sequence[int]) -> dict[int, Place | None]:
    return {
        row: alignment.place(log.cell(row, DUG_TO.key) or cell, None, log.cell(row, TUBE.key))
        for row in rows
        if (cell := log.cell(row, CHAINAGE.key))
    }


def _side(alignment: Alignment, log: Table, rows: Sequence[int], listed_side: int) -> int:
    known = [place.start for place in _written(alignment, log, rows).values() if place]
    said = next((SIDES[cell] for row in rows if (cell := str(log.cell(row, DIRECTION.key))) in SIDES), 0)
    return said or listed_side or ((known[-1] > known[0]) - (known[-1] < known[0]) if known else 0)


def _chainages(alignment: Alignment, log: Table, rows: Sequence[int], side: int) -> Iterator[tuple[int, Cell]]:
    """Of one face's rows, the oldest first. Only the sheet counts, so that importing it again gives the same."""
    written = _written(alignment, log, rows)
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


def _reached(alignment: Alignment, log: Table, row: int, lag: Cell, side: int) -> Cell:
    """What cannot be worked out stays words, which hold the face until they are mended."""
    at = _written(alignment, log, [row]).get(row)
    if at and side and isinstance(lag, float) and lag >= 0:
        return alignment.chainage(at.line, round(max(alignment.moved(at.line, at.start, -side * lag), 0), 2))
    return str(T("{distance} m behind", distance=ADVANCE.words(lag)))


def fill_chainages(inputs: Inputs, found: Found) -> None:
    if not (log := found.tables.get(LOG.key)):
        return
    alignment = Alignment(inputs["lines"], inputs["breaks"])
    faces = defaultdict[tuple[str, Cell], list[int]](list)  # the rows, by name and tube
    listed = {fold(face.name): face.side for face in listed_faces(inputs["faces"], alignment) if face.name}
    dates = {row: date for row in log.filled_rows() if (date := date_of(log.cell(row, DATE.key)))}
    for row in sorted(dates, key=dates.__getitem__):
        faces[fold(str(log.cell(row, NAME.key) or "")), log.cell(row, TUBE.key)].append(row)
    filled, sides = dict[int, Cell](), dict[int, int]()
    for (name, _), rows in faces.items():
        if _is_one_face(alignment, log, rows):
            side = _side(alignment, log, rows, listed.get(name, 0))
            sides |= dict.fromkeys(rows, side)
            filled.update(_chainages(alignment, log, rows, side))
    if filled:
        log = log.with_cells({CHAINAGE.key: filled})
        message = T("in {count} rows it was worked out from the entry before and the advance.", count=len(filled))
        found.problems.extend(locate([LOG.problem(min(filled), CHAINAGE.key, message, Level.NOTE)], found.origins))
    for key, column in LAGS.items():
        lags = {
            row: lag for row, lag in enumerate(log.column(column.key)) if lag is not None and not log.cell(row, key)
        }
        reached = {row: _reached(alignment, log, row, lag, sides.get(row, 0)) for row, lag in lags.items()}
        log = log.with_cells({key: reached}) if reached else log
    found.tables[LOG.key] = log


def _is_one_face(alignment: Alignment, log: Table, rows: Sequence[int]) -> bool:
    return len({place.line for row in rows if (place := alignment.place(log.cell(row, CHAINAGE.key)))}) == 1
