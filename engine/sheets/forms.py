"""Turns the lines of a Setting, Value table into a form."""

from engine.base.i18n import T, joined
from engine.base.problems import FileError, FileProblem, Level
from engine.sheets.origin import Origin
from engine.tables.columns import Cell
from engine.tables.headers import match_header
from engine.tables.spec import TableSpec
from engine.tables.table import Table


def as_form(spec: TableSpec, lines: Table, origin: Origin, problems: list[FileProblem]) -> tuple[Table, Origin]:
    cells: dict[str, tuple[Cell, ...]] = dict(spec.blank_form().columns)
    rows: dict[str, int] = {}
    for row, line in lines.records():
        place, name = origin.locate(row, "name"), str(line.get("name", ""))
        matches = match_header(name, spec.columns)
        if not matches:
            known = joined(column.name for column in spec.columns)
            message = T("“{name}” is not known, and was not used. Known: {known}.", name=name, known=known)
            problems.append(FileProblem(*place, message, Level.WARNING))
            continue
        column, heading = matches[0]
        if rows.setdefault(column.key, row) != row:
            raise FileError(FileProblem(*place, T("“{name}” is used twice. Give each row its own.", name=name)))
        if fault := column.heading_fault(heading):
            problem = FileProblem(*place, joined((column.name, fault[0]), ": "), fault[1])
            if problem.level is Level.ERROR:
                raise FileError(problem)
            problems.append(problem)
        cells[column.key] = (column.accept(line.get("value"), heading),)
    return Table(cells), Origin(origin.runs, rows)
