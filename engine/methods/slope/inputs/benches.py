"""A listed slope's benches, however its row gives them, and rows that are only benches of one slope."""

import math
import re
from collections.abc import Iterator, Mapping

from engine.base.i18n import T, sentences
from engine.base.problems import Level, Problem
from engine.methods.slope.inputs.list_table import FACES, HEIGHT, LIFT, NAME, SLOPES
from engine.methods.slope.inputs.shape_columns import ONE_ROW
from engine.tables.columns import Cell, number
from engine.tables.numbers import plain
from engine.tables.spec import FROM, TUBE
from engine.tables.table import Table

_LEAST_TOP = 0.25  # of a face's height; less than that is cut with the face below, and gets no berm
_ORDINAL = re.compile(r"[(_-]?(?:第?[一二三四五六七八九十\d]+级(?:边?坡|台阶)?|(?:bench|lift|tier)\d+)\)?")
_Record = Mapping[str, Cell]


def berms_of(record: _Record) -> int:
    """Of a row with no faulty cell."""
    if "benches" in record or FACES.key in record:
        return int(number(record, "benches", number(record, FACES.key) - 1))
    if LIFT.key in record:
        return max(math.ceil(number(record, HEIGHT.key) / number(record, LIFT.key) - _LEAST_TOP) - 1, 0)
    return 0


def check_benches(row: int, record: _Record) -> Iterator[Problem]:
    """Of a row with a height and no faulty cell."""
    berms = berms_of(record)
    if number(record, FACES.key, berms + 1) != berms + 1:
        yield SLOPES.problem(row, FACES.key, T("it must be one more than Benches. Clear one of the two."))
    elif berms * number(record, LIFT.key, 0) >= number(record, HEIGHT.key) or not FACES.valid.holds(berms + 1):
        yield SLOPES.problem(row, LIFT.key, sentences(T("it does not agree with the slope's height."), ONE_ROW))
    elif record.get("benches") and "bench_width" not in record:
        yield SLOPES.problem(row, "bench_width", T("the cell is empty. Enter a value."))
    elif berms and "bench_width" not in record:
        yield SLOPES.problem(row, "bench_width", T("it is blank, so the slope was checked as one face."), Level.WARNING)
    elif not berms and "bench_width" in record:
        message = T("there are no benches, so it has no effect. Give the number of faces or the bench height.")
        yield SLOPES.problem(row, "bench_width", message, Level.WARNING)


def parts_of_one_slope(table: Table) -> Iterator[Problem]:
    """Each face of a high slope may stand alone where the whole does not, so none of the rows is assessed."""
    groups: dict[tuple[str, ...], list[int]] = {}
    above: tuple[str, ...] = ("", "", "")
    for row, record in table.records():
        name, start, tube = (
            "".join(plain(str(record.get(column.key, ""))).casefold().split()) for column in (NAME, FROM, TUBE)
        )
        if name or start:  # or else it goes on from the row above, as under a cell that was not merged
            above = _ORDINAL.sub("", name), start, tube
        if HEIGHT.key in record:
            groups.setdefault(above, []).append(row)
    message = sentences(
        T("several rows share this name and place."), ONE_ROW, T("If they are separate slopes, name each its own way.")
    )
    return (SLOPES.problem(row, NAME.key, message) for rows in groups.values() if len(rows) > 1 for row in rows)
