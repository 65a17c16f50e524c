"""Finds the line of the register that each of the user's stored entries is about."""

from collections.abc import Sequence

from engine.clearance.entries import Entry
from engine.project.register_table import END, HAZARD, LINE, NAME, ROW, START, STRETCH
from engine.site.alignment import Alignment
from engine.site.places import Place
from engine.tables.columns import Cell
from engine.tables.table import Table


def filing_cells(entry: Entry) -> dict[str, Cell]:
    place = entry.place
    where = (place.line, float(place.start), float(place.end)) if place else (None,) * 3
    about: dict[str, Cell] = {HAZARD: entry.kind.key, ROW: entry.identity, NAME: entry.own_name}
    return about | {STRETCH: 1.0 if entry.is_stretch else None} | dict(zip((LINE, START, END), where, strict=True))


def stored_place(stored: Table, row: int) -> Place | None:
    start, end = stored.cell(row, START), stored.cell(row, END)
    placed = isinstance(start, float) and isinstance(end, float)
    return Place(str(stored.cell(row, LINE) or ""), float(start or 0), float(end or 0)) if placed else None


def file_entries(alignment: Alignment, entries: Sequence[Entry], stored: Table) -> dict[int, int]:
    """The stored row of each line that has one: by the row's identity, and failing that by what has succeeded it."""
    filed: dict[int, int] = {}
    if not stored:
        return filed
    lines = {(e.kind.key, e.identity): line for line, e in enumerate(entries) if e.identity and not e.is_stretch}
    left = []
    for row, record in stored.records():
        line = None if STRETCH in record else lines.get((str(record.get(HAZARD)), str(record.get(ROW))))
        if line is None or filed.setdefault(line, row) != row:
            left.append(row)

    def may_take(row: int, line: int) -> bool:
        """Of two entries on one stretch, that which was made on more of it."""
        if line not in filed or not entries[line].is_stretch:
            return line not in filed
        own, other = (_overlap(stored_place(stored, one), entries[line].place) for one in (row, filed[line]))
        return own > other

    for row in reversed(left):  # the latest first
        free = {
            line: e for line, e in enumerate(entries) if e.kind.key == stored.cell(row, HAZARD) and may_take(row, line)
        }
        filed |= dict.fromkeys(_heirs(alignment, free, stored, row), row)
    return filed


def _overlap(one: Place | None, other: Place | None) -> float:
    return min(one.end, other.end) - max(one.start, other.start) if one and other else 0


def _heirs(alignment: Alignment, entries: dict[int, Entry], stored: Table, row: int) -> list[int]:
    name, place = stored.cell(row, NAME), stored_place(stored, row)

    def is_there(entry: Entry) -> bool:
        return bool(
            place and entry.place and alignment.share(place.line, entry.place.line) and place.overlaps(entry.place)
        )

    stretches = {line: entry for line, entry in entries.items() if entry.is_stretch}
    on_its_place = [line for line, entry in stretches.items() if is_there(entry)]
    if stored.cell(row, STRETCH):
        moved = [
            line for line, entry in stretches.items() if entry.identity and entry.identity == stored.cell(row, ROW)
        ]
        return on_its_place or moved
    namesakes = {line: e for line, e in entries.items() if not e.is_stretch and e.own_name == name}
    same = sorted(
        (line for line, entry in namesakes.items() if entry.place == place), key=lambda line: entries[line].row
    )
    corrected = [line for line, entry in namesakes.items() if name and (is_there(entry) or not (place and entry.place))]
    return same[:1] or (corrected if len(corrected) == 1 else on_its_place)
