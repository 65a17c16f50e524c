"""Tells which columns under a header hold readings, and of which point."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.methods.monitoring.inputs.header import Header
from engine.methods.monitoring.inputs.phrases import SETTLEMENT, UNUSED, VAGUE, Phrase, read_header
from engine.methods.monitoring.inputs.tables import CONVERGENCE, DATE, DISPLACEMENT, INCREMENT, POINT, RAW
from engine.methods.monitoring.inputs.titles import Title
from engine.sheets.finder import holds_number
from engine.sheets.sheet import Sheet, column_letters

_SAMPLE_ROWS = 60
_LIKE_A_POINT = re.compile(r"[A-Z]{1,4}[\d#-]*(?:[A-Z]{1,4}[\d#-]*)?|[\d#-]+|.*(?:测[点线]|[Pp]oint|拱|墙).*")


@dataclass(frozen=True)
class ValueColumn:
    index: int
    said: Phrase
    series: str = ""  # tells it from the other points of its row


def measure_column(sheet: Sheet, header: Header, body: range) -> int | None:
    """One that says, row by row, whether the numbers are totals, increments or rates."""
    for index in sorted(header.paths.keys() - header.days.keys()):
        cells = [cell for row in body[:_SAMPLE_ROWS] if (cell := sheet.cell(row, index)) is not None]
        measures = [read_header((cell,)).measure for cell in cells if isinstance(cell, str) and not cell[-1].isdigit()]
        told = [measure for measure in measures if measure in (DISPLACEMENT.key, INCREMENT.key, RAW.key)]
        if told and 4 * sum(map(bool, measures)) >= 3 * len(cells) and "备注" not in header.paths[index]:
            return index
    return None


def _candidates(sheet: Sheet, header: Header, body: range, title: Title) -> list[ValueColumn]:
    taken, found = {index for index, _ in header.labels.values()}, []
    for index in sorted(header.days or header.paths.keys() - taken):
        said = read_header(header.paths[index])
        has_numbers = holds_number([sheet.cell(row, index) for row in body[:_SAMPLE_ROWS]])
        is_point = title.of_monitoring and POINT.key not in header.labels and _LIKE_A_POINT.fullmatch(said.name)
        is_named = said.measure is not None and (has_numbers or said.measure != VAGUE)
        if said.measure != UNUSED and (header.days or is_named or (is_point and has_numbers)):
            found.append(ValueColumn(index, said))
    return found


def _without_vague(columns: Sequence[ValueColumn], header: Header) -> list[ValueColumn]:
    """Beside its total, a plain “settlement” is most likely the increment."""

    def point(one: ValueColumn) -> tuple[object, ...]:
        return header.days.get(one.index), one.said.name, one.said.kind == CONVERGENCE

    totals = {point(one) for one in columns if one.said.measure == DISPLACEMENT.key}
    return [one for one in columns if one.said.measure != VAGUE or point(one) not in totals]


def value_columns(sheet: Sheet, header: Header, body: range, title: Title) -> list[ValueColumn]:
    """Empty unless the table is plainly one of readings: a date and a level alone may be of anything."""
    columns = _without_vague(_candidates(sheet, header, body, title), header)
    has_point, has_date = POINT.key in header.labels or title.point, DATE.key in header.labels or title.date
    moves = any(one.said.measure != RAW.key for one in columns)
    is_named = has_point and not header.has_corner
    if not (is_named or (title.of_monitoring and moves) or any(one.said.kind for one in columns)):
        return []
    if not (header.days or has_date):
        return []
    slots = Counter((header.days.get(one.index), one.said.measure) for one in columns)
    kinds = {one.said.kind == CONVERGENCE for one in columns if one.said.kind}
    if len(kinds) < 2 and max(slots.values(), default=0) < 2 and (header.days or all(c.said.measure for c in columns)):
        kind = next((one.said for one in columns if one.said.kind not in (None, SETTLEMENT)), Phrase())
        name = next((one.said.name for one in columns if not has_point and one.said.name), "")
        return [
            replace(one, said=replace(one.said, kind=kind.kind, kind_as_written=kind.kind_as_written), series=name)
            for one in columns
        ]
    seen, named = set[tuple[object, ...]](), []
    for one in columns:
        series = one.said.name or ("" if has_point and one.said.kind != SETTLEMENT else one.said.kind_as_written)
        slot = header.days.get(one.index), series, one.said.kind, one.said.chainage, one.said.measure
        named.append(replace(one, series=f"{series} {column_letters(one.index)}".strip() if slot in seen else series))
        seen.add(slot)
    return named
