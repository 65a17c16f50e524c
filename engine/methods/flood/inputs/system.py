"""Checks the indicators, grades and settings against one another, and turns them into a model."""

import math
import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from engine.base.i18n import T, Words
from engine.base.problems import Problem, has_errors
from engine.methods.flood.inputs.defaults import SEVERITIES
from engine.methods.flood.inputs.tables import (
    GRADE_TABLE,
    INDICATOR_TABLE,
    LIMIT_KEYS,
    SETTINGS,
    indicator_column,
    limit_count,
)
from engine.methods.flood.maths.grading import Model, Scale
from engine.presentation.severity import NUMERALS, Grade
from engine.tables.columns import Cell, NumberColumn, number
from engine.tables.spec import FROM, SECTION, TO, TUBE
from engine.tables.table import Inputs, Table

_Record = Mapping[str, Cell]


@dataclass(frozen=True)
class System:
    model: Model
    columns: tuple[NumberColumn, ...]
    errors: tuple[float, ...]  # relative
    grades: tuple[Grade, ...]
    descriptions: tuple[Words, ...]
    measures: tuple[Words, ...]
    he: float

    @property
    def limits(self) -> list[tuple[float, float]]:
        """The closed range of each indicator's valid values."""
        return [(sys.float_info.min if c.valid.low_excluded else c.valid.low, c.valid.high) for c in self.columns]


def usual_grade_count(indicators: Table) -> int:
    counts = Counter(limit_count(record) + 1 for _, record in indicators.records())
    return counts.most_common(1)[0][0] if counts else 0


def read_system(inputs: Inputs) -> tuple[System | None, list[Problem]]:
    indicators, grades, settings = inputs["indicators"], inputs["grades"], inputs["settings"]
    problems = [*INDICATOR_TABLE.check(indicators), *GRADE_TABLE.check(grades), *SETTINGS.check(settings)]
    if not has_errors(problems):
        problems += _check_system(indicators, grades)
    if has_errors(problems):
        return None, problems
    records = [record for _, record in indicators.records()]
    weights = [number(record, "weight", 1) for record in records]
    setting = SETTINGS.settings(settings)
    model = Model(
        tuple(map(_scale, records)),
        tuple(weight / sum(weights) for weight in weights),
        number(setting, "theta", math.nan),
        setting["ends"] == "threshold",
    )
    names, descriptions, measures = (
        tuple(column.words(record[column.key]) for _, record in grades.records()) for column in GRADE_TABLE.columns
    )
    system = System(
        model,
        tuple(map(indicator_column, records)),
        tuple(number(record, "error", 0) / 100 for record in records),
        tuple(map(Grade, NUMERALS, names, SEVERITIES[model.grade_count])),
        descriptions,
        measures,
        number(setting, "he", math.nan),
    )
    return system, problems


def _scale(record: _Record) -> Scale:
    thresholds = tuple(number(record, key, math.nan) for key in LIMIT_KEYS[: limit_count(record)])
    return Scale(thresholds, record.get("scale") == "logarithmic")


def _check_system(indicators: Table, grades: Table) -> Iterator[Problem]:
    records = dict(indicators.records())
    if not records:
        yield INDICATOR_TABLE.problem(None, None, T("There is no indicator. Enter at least one."))
        return
    count = usual_grade_count(indicators)
    taken = {name for column in (SECTION, FROM, TO, TUBE) for name in column.own_names}
    for row, record in records.items():
        names = indicator_column(record).own_names
        if names & taken:
            message = T("another column already has the name “{name}”.", name=indicator_column(record).name)
            yield INDICATOR_TABLE.problem(row, "name", message)
        taken |= names
        if fault := _limit_fault(record, count):
            yield INDICATOR_TABLE.problem(row, *fault)
    yield from INDICATOR_TABLE.all_or_none(indicators, "weight")
    weighted = {row: number(record, "weight", 0) for row, record in records.items() if "weight" in record}
    if weighted and not any(weighted.values()):
        yield INDICATOR_TABLE.problem(min(weighted), "weight", T("at least one weight must be above 0."))
    if (rows := len(grades.filled_rows())) != count:
        message = T("The limits make {count} grades, but this table has {rows} rows.", count=count, rows=rows)
        yield GRADE_TABLE.problem(None, None, message)


def _limit_fault(record: _Record, grade_count: int) -> tuple[str, Words] | None:
    scale, valid = _scale(record), indicator_column(record).valid
    limits = dict(zip(LIMIT_KEYS, scale.thresholds, strict=False))
    if len(limits) != grade_count - 1:
        message = T("every indicator needs the same number of limits, here {count}.", count=grade_count - 1)
        return LIMIT_KEYS[min(len(limits), grade_count - 1)], message
    for key, limit in limits.items():
        if math.isnan(limit):
            return key, T("the cell is empty. Enter a value.")
        if not valid.holds(limit):
            return key, T("a limit must be a valid value of its indicator: {range}.", range=valid.words)
    for (_, severer), (key, safer) in pairwise(limits.items()):
        if math.isclose(severer, safer) or (severer > safer) != scale.rising:
            return key, T("the limits must all fall or all rise, and no two may be equal.")
    if record.get("direction") == ("falling" if scale.rising else "rising"):
        return "direction", T("the limits run the other way. The first is that of grade I, the most dangerous.")
    return None
