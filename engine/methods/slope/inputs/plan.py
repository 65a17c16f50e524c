"""Checks the soil classes and the intervals, and turns them into the plan of a study."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from engine.base.i18n import T
from engine.base.problems import Problem, has_errors
from engine.methods.slope.inputs.model import TO_METRES, Model, means_of
from engine.methods.slope.inputs.section import Rows
from engine.methods.slope.inputs.settings import SETTINGS
from engine.methods.slope.inputs.soil_tables import INTERVALS, PAIRS, PARAMETER, SOILS, SPREADS
from engine.methods.slope.inputs.tables import SOIL, STRENGTHS
from engine.methods.slope.maths.sampling import THETA_R, THETA_S, Hydraulics
from engine.methods.slope.maths.study import Plan, SoilClass
from engine.tables.columns import Cell, number
from engine.tables.table import Inputs
from engine.uncertainty.arrays import Array
from engine.uncertainty.random_sets import RandomSet

MAX_BOXES = 400


def read_plan(inputs: Inputs, model: Model) -> tuple[Plan | None, list[Problem]]:
    """None, and no problem, if no study is asked for."""
    case, setting, intervals = model.case, model.setting, list(inputs["intervals"].records())
    soils = [(row, record) for row, record in inputs["soils"].records() if record.get("samples")]
    if not intervals and not (soils and case.storm):
        return None, []
    problems = INTERVALS.check(inputs["intervals"])
    studied = setting["studied"] or model.layer_names[0]
    if studied not in model.layer_names:
        problems.append(SETTINGS.problem(0, "studied", T("“{name}” is not under Layers.", name=studied)))
    if has_errors(problems):
        return None, problems
    layer = model.layer_names.index(str(studied))
    own = [record for _, record in inputs["layers"].records()][layer]
    if not soils:  # with no sample counts, the layer is of its own class
        of_its_class = [(row, r) for row, r in inputs["soils"].records() if r[SOIL.key] == own.get(SOIL.key)]
        soils = of_its_class or [(0, {})]
    problems += _check_intervals(intervals, [record.get(SOIL.key) for _, record in soils])
    problems += [problem for row, record in soils if case.storm for problem in _check_hydraulics(row, record)]
    if has_errors(problems):
        return None, problems
    total = sum(number(record, "samples", 0) or 1 for _, record in soils)
    classes = []
    for _, record in soils:
        sources = [(row, r) for row, r in intervals if r.get(SOIL.key) in (None, record.get(SOIL.key))]
        sets = _sets(sources, own, str(setting["rule"]), problems)
        hydraulics = (
            Hydraulics(means_of(record), _spreads(record) * TO_METRES, _correlation(record)) if case.storm else None
        )
        name = str(record.get(SOIL.key) or studied)
        classes.append(SoilClass(name, (number(record, "samples", 0) or 1) / total, hydraulics, sets))
    problems = list(dict.fromkeys(problems))
    if has_errors(problems):
        return None, problems
    return Plan(layer, classes, int(number(setting, "runs")), int(number(setting, "seed"))), problems


def _ends(rows: Rows) -> list[tuple[float, float]]:
    return [(number(record, "min"), number(record, "max")) for _, record in rows]


def _sets(sources: Rows, layer: Mapping[str, Cell], rule: str, problems: list[Problem]) -> tuple[RandomSet, ...]:
    weights = _ends([(row, record) for row, record in sources if record[PARAMETER.key] == "weight"])
    sets = []
    for column in STRENGTHS:
        rows = [(row, record) for row, record in sources if record[PARAMETER.key] == column.key]
        value = number(layer, column.key, number(layer, "weight"))
        given = RandomSet.of(_ends(rows) or [(value, value)])
        if weights and not rows and column.key not in layer:  # a blank γs is γ, so it may be anything that γ may
            given = RandomSet.of([(np.min(weights), np.max(weights))])
        if (combined := given.combined(rule)) is None:
            rows_apart = {
                "first": rows[int(given.high.argmin())][0] + 1,
                "second": rows[int(given.low.argmax())][0] + 1,
            }
            message = T(
                "the intervals in rows {first} and {second} have nothing in common. Combine by averaging or union.",
                **rows_apart,
            )
            problems.append(INTERVALS.problem(rows_apart["second"] - 1, "min", message))
        sets.append(combined or given)
    if math.prod(len(one.mass) for one in sets) > MAX_BOXES:
        problems.append(
            INTERVALS.problem(
                None, None, T("The sources make more than {count} combinations. Use fewer.", count=MAX_BOXES)
            )
        )
    return tuple(sets)


def _check_intervals(intervals: Rows, classes: list[Cell]) -> Iterator[Problem]:
    columns = {column.key: column for column in STRENGTHS}
    for row, record in intervals:
        for key in ("min", "max"):
            if fault := columns[str(record[PARAMETER.key])].fault(record[key]):
                yield INTERVALS.problem(row, key, *fault)
        if number(record, "max") < number(record, "min"):
            yield INTERVALS.problem(row, "max", T("it must not be less than {other}.", other=T("Min")))
        if SOIL.key in record and record[SOIL.key] not in classes:
            yield INTERVALS.problem(
                row, SOIL.key, T("“{name}” has no soil samples under Soil classes.", name=SOIL.words(record[SOIL.key]))
            )


def _spreads(record: Mapping[str, Cell]) -> Array:
    return np.array([number(record, column.key) for column in SPREADS])


def _correlation(record: Mapping[str, Cell]) -> Array:
    matrix = np.eye(len(SPREADS))
    for (i, j), column in PAIRS.items():
        matrix[i, j] = matrix[j, i] = number(record, column.key, 0)
    return matrix


def _check_hydraulics(row: int, record: Mapping[str, Cell]) -> Iterator[Problem]:
    means, spreads = means_of(record), _spreads(record)
    for index, column in enumerate(SPREADS):
        if math.isnan(spreads[index]):
            yield SOILS.problem(
                row,
                column.key,
                T("the study needs this spread, and none is built in. Enter one, or 0 if it does not vary."),
            )
        elif (
            index in (THETA_R, THETA_S)
            and spreads[index]
            and spreads[index] ** 2 >= means[index] * (1 - means[index]) / 2
        ):
            yield SOILS.problem(row, column.key, T("it is too large for a water content with that mean."))
    matrix = _correlation(record)
    values, vectors = np.linalg.eigh(matrix)
    if values[0] < -1e-9:
        blame = np.outer(vectors[:, 0], vectors[:, 0]) * matrix
        message = T(
            "these correlations cannot all hold at once: they are not a valid matrix. This one is most at odds."
        )
        yield SOILS.problem(row, PAIRS[min(PAIRS, key=lambda pair: blame[pair])].key, message)
