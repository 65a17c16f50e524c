"""Entries of one shift at one chainage that do not say the same of the ground."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from engine.base.i18n import T, joined
from engine.base.problems import Level, Problem
from engine.site.faces import Face
from engine.site.log_entries import LogEntry
from engine.site.log_table import CARRIED, INVERT, LINING, LOG, RECORDED_BY
from engine.site.stretches import of_one_shift
from engine.tables.table import Table

_SAME_PLACE = 1  # m


def are_rivals(log: Table, one: LogEntry, other: LogEntry) -> bool:
    looks = ((entry.date, str(log.cell(entry.row, RECORDED_BY.key) or "")) for entry in (one, other))
    return abs(one.metres - other.metres) < _SAME_PLACE and of_one_shift(*looks)


def between(log: Table, one: LogEntry, other: LogEntry) -> Problem | None:
    if not are_rivals(log, one, other):
        return None
    pairs = (
        (column, log.cell(one.row, column.key), log.cell(other.row, column.key))
        for column in (*CARRIED, INVERT, LINING)
    )
    values = [
        joined((column.name, joined(map(column.words, cells), " / ")), " ")
        for column, *cells in pairs
        if None not in cells and cells[0] != cells[1]
    ]
    message = T(
        "Face log, rows {one} and {other} are of one shift and place, but differ: {values}. The worse counts until "
        "one is corrected.",
        one=one.row + 1,
        other=other.row + 1,
        values=joined(values, "; "),
    )
    return LOG.problem(other.row, None, message, Level.WARNING) if values else None


def disagreements(log: Table, faces: Sequence[Face], latest: int = 0) -> Iterator[Problem]:
    """Among so many of each face's latest entries, or all."""
    return filter(None, (between(log, *pair) for face in faces for pair in pairwise(face.entries[-latest:])))
