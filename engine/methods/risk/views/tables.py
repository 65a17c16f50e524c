"""The matrix, its classes and its levels, as the tab and the report show them."""

from collections.abc import Mapping

from engine.base.i18n import T, Words, joined
from engine.methods.common.signs import Decision
from engine.methods.risk.inputs.matrix import Axis, Matrix
from engine.methods.risk.inputs.tables import LEVEL, LEVELS, LIKELIHOODS, LOSSES
from engine.presentation.blocks import ResultTable, Value
from engine.presentation.severity import Grade
from engine.tables.spec import TableSpec
from engine.tables.table import Table

_AT_FACE = {Decision.STOP: T("stop"), Decision.NOT_CLEARED: T("not cleared"), Decision.PROCEED: T("work goes on")}


def matrix_table(title: Words, matrix: Matrix, counts: Mapping[tuple[int, int], int] | None = None) -> ResultTable:
    """The greatest likelihood on top. With `counts`, each cell that holds risks says how many."""

    def cell(down: int, across: int) -> Grade:
        level = matrix.level(down, across)
        if counts is None:
            return Grade("", level.name, level.severity)
        count = counts.get((down, across))
        return Grade("", T("{level}: {count}", level=level.name, count=count) if count else "", level.severity)

    losses = range(len(matrix.loss))
    rows: list[list[Value]] = [
        [matrix.likelihood.name(down), *(cell(down, across) for across in losses)]
        for down in reversed(range(len(matrix.likelihood)))
    ]
    return ResultTable.of(title, [T("Likelihood / loss"), *map(matrix.loss.name, losses)], rows, even=True)


def _class_table(spec: TableSpec, axis: Axis) -> list[ResultTable]:
    keys = dict.fromkeys(key for record in axis.records for key in record)
    columns = [one for one in spec.all_columns(Table(dict.fromkeys(keys, ())))[1:] if one.key in keys]
    rows = [
        [axis.name(index), *(column.words(axis.records[index].get(column.key)) for column in columns)]
        for index in reversed(range(len(axis)))
    ]
    return [ResultTable.of(spec.title, [spec.columns[0].name, *(one.name for one in columns)], rows)] if columns else []


def class_tables(matrix: Matrix) -> list[ResultTable]:
    return [*_class_table(LIKELIHOODS, matrix.likelihood), *_class_table(LOSSES, matrix.loss)]


def level_table(matrix: Matrix) -> ResultTable:
    """A level with a name of the site's own is also given on the one scale."""
    rows: list[list[Value]] = []
    for level in reversed(matrix.levels):
        name = level.name if level.name == level.severity.words else joined((level.name, level.severity.words), " = ")
        rows.append([Grade("", name, level.severity), level.acceptance, level.requires, _AT_FACE[level.at_face]])
    headers = [LEVEL.name, *(LEVELS.by_key[key].name for key in ("acceptance", "requires", "at_face"))]
    return ResultTable.of(LEVELS.title, headers, rows)
